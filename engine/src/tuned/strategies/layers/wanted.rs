//! The forward pass over an automaton without cycles: the nodes at which sources reach each state.

use super::exits::Exits;
use crate::graph::Direction;
use crate::limits::memory_limit;
use crate::tuned::nfa::{Nfa, State};
use crate::tuned::support::budget::{Budget, PAPER_ARC, PAPER_NODE};
use crate::tuned::support::machine::Machine;
use crate::tuned::support::node_set::{NodeBits, NodeSet};

/// The nodes that are wanted at one state, and their arcs.
#[derive(Default)]
pub(super) struct Layer<'n> {
    /// Empty at a start at which all are wanted.
    pub nodes: NodeSet,
    /// Move by move.
    pub exits: Vec<Exits<'n>>,
}

/// For some states, the nodes at which the pass starts.
pub(super) type Seeds = Vec<(State, NodeBits)>;

/// The states that the start reaches, itself first. `None` if they hold a cycle.
pub(crate) fn topological_order(nfa: &Nfa) -> Option<Vec<State>> {
    let mut entering = vec![0; nfa.state_count()];
    nfa.moves.items.iter().for_each(|step| entering[step.next as usize] += 1);
    let (mut order, mut done) = (vec![nfa.start], 0);
    if entering[nfa.start as usize] > 0 {
        return None;
    }
    while let Some(&state) = order.get(done) {
        for step in nfa.moves.get(state as usize) {
            entering[step.next as usize] -= 1;
            order.extend((entering[step.next as usize] == 0).then_some(step.next));
        }
        done += 1;
    }
    entering.iter().all(|&moves| moves == 0).then_some(order)
}

/// The layer of each state, as far as all sources reach it, or else `seeds`. `None` if the arcs would
/// take too much memory.
#[inline(always)]
pub(super) fn reach<'n>(
    nfa: &'n Nfa,
    order: &[State],
    seeds: Option<Seeds>,
    machine: Machine,
    budget: &mut Budget,
) -> Option<Vec<Layer<'n>>> {
    let (nodes, mut room) = (nfa.graph.node_count(), memory_limit() as usize / 4);
    budget.prepay_memory(nfa.product_len() / 4)?;
    let (wants_all, mut evidence) = (seeds.is_none(), 0);
    let unreached =
        |state| if state == nfa.start { NodeBits::default() } else { NodeBits::new(nodes) };
    let mut reached = Vec::from_iter((0..nfa.state_count() as State).map(unreached));
    seeds.into_iter().flatten().for_each(|(state, seeds)| reached[state as usize] = seeds);
    let mut layers = Vec::from_iter(reached.iter().map(|_| Layer::default()));
    for &state in order {
        let here = std::mem::take(&mut reached[state as usize]).numbered();
        let wanted = (state != nfa.start || !wants_all).then_some(&here);
        let (mut all, mut counted) = (Vec::new(), 0);
        for &step in nfa.moves.get(state as usize) {
            all.extend(Exits::new(nfa, step, wanted, machine, budget)?);
            let bytes: usize = all[counted..].iter().map(Exits::bytes).sum();
            (room, counted) = (room.checked_sub(bytes)?, all.len());
        }
        for moves in all.chunk_by(|a, b| (a.next, a.has_others) == (b.next, b.has_others)) {
            let (lists, has_others) =
                (moves.iter().map(|exits| &exits.arcs[..]), moves[0].has_others);
            let arcs = lists.clone().map(<[_]>::len).sum::<usize>() as u64;
            budget.prepay(arcs)?;
            let there = &mut reached[moves[0].next as usize];
            match has_others {
                true => there.add(lists, |&(near, far)| (here.contains(near), far), machine),
                false => there.add(lists, |&(_, far)| (true, far), machine),
            }
            evidence += if has_others { 0 } else { PAPER_ARC * arcs };
        }
        evidence += if state == nfa.start { 0 } else { PAPER_NODE * here.len() as u64 };
        // Only the answers are the same from both ends.
        if nfa.direction == Direction::Forward {
            budget.prove(evidence);
        }
        layers[state as usize] = Layer { nodes: here, exits: all };
    }
    budget.prove_answers(layers[nfa.accept as usize].nodes.len() as u64);
    Some(layers)
}
