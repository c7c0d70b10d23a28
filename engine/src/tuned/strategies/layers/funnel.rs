//! Counting without sets, for sources that have one first arc.
//!
//! Such a source has the targets of the node that it leads to, so it is only added to the number of
//! sources of that node. That needs neither the first arcs nor the last in the order of their near ends.

use crate::graph::{Adjacency, Direction, LabelId, NodeId, Pair};
use crate::tuned::nfa::{Move, Nfa, Read, State};
use crate::tuned::support::budget::{Budget, PAPER_NODE};
use crate::tuned::support::cache::{arcs_per_look_up, look_ahead};
use crate::tuned::support::machine::Machine;
use crate::tuned::support::node_set::{NodeBits, NodeSet};
use crate::tuned::support::shape::is_mostly_single;

/// The work for a first arc, which takes three passes.
const FIRST_ARC_WORK: u64 = 4;

/// The one move of a state.
#[derive(Clone, Copy)]
pub(super) struct Step {
    direction: Direction,
    label: LabelId,
    pub next: State,
}

impl Step {
    pub fn from(nfa: &Nfa, state: State) -> Option<Self> {
        match *nfa.moves.get(state as usize) {
            [Move { read: Read::Label(direction, label), next }] => {
                Some(Self { direction, label, next })
            }
            _ => None,
        }
    }

    /// The first step, if a funnel pays.
    pub fn first(nfa: &Nfa) -> Option<Self> {
        Self::from(nfa, nfa.start).filter(|first| {
            let saves_sorting = first.direction == Direction::Backward || first.last(nfa).is_some();
            first.next == nfa.accept
                || saves_sorting && is_mostly_single(nfa.graph, first.label, first.direction)
        })
    }

    /// The step after this, if it is the last.
    fn last(self, nfa: &Nfa) -> Option<Self> {
        Self::from(nfa, self.next).filter(|last| last.next == nfa.accept)
    }

    /// The near and the far end of `arc`.
    #[inline(always)]
    fn ends(self, &(from, to): &Pair) -> Pair {
        if self.direction == Direction::Forward { (from, to) } else { (to, from) }
    }
}

/// The answers that needed no union, and where the other sources have got to.
#[derive(Default)]
pub(super) struct Funnel {
    pub count: u64,
    /// The sources whose paths fork at once.
    pub forking: NodeBits,
    /// Where the others are after the first step, unless they are counted.
    pub crowd: Crowd,
}

/// How many sources have come to each of some nodes.
#[derive(Default)]
pub(super) struct Crowd {
    pub nodes: NodeSet,
    pub sources: Vec<u32>,
}

impl Funnel {
    #[inline(always)]
    pub fn new(nfa: &Nfa, first: Step, machine: Machine, budget: &mut Budget) -> Option<Self> {
        let (arcs, nodes) = (nfa.graph.with_label(first.label), nfa.graph.node_count());
        if first.next == nfa.accept {
            return Some(Self { count: arcs.len() as u64, ..Self::default() });
        }
        budget.prepay(FIRST_ARC_WORK * arcs.len() as u64)?;
        let forking = forks(arcs, first.direction, nodes);
        let crowd = match forking.is_empty() {
            true => Crowd::new(arcs, first, |_| true, nodes, machine),
            false => Crowd::new(arcs, first, |near| !forking.contains(near), nodes, machine),
        };
        if nfa.direction == Direction::Forward {
            budget.prove(PAPER_NODE * crowd.sources.iter().map(|&it| u64::from(it)).sum::<u64>());
        }
        let Some(last) = first.last(nfa) else { return Some(Self { count: 0, forking, crowd }) };
        let count = crowd.answers(nfa.graph, last, budget)?;
        budget.prove_answers(count);
        Some(Self { count, forking, crowd: Crowd::default() })
    }
}

impl Crowd {
    /// Moves each source that `goes_on` along its one arc.
    #[inline(always)]
    fn new(
        arcs: &[Pair],
        step: Step,
        goes_on: impl Fn(NodeId) -> bool + Sync,
        nodes: usize,
        machine: Machine,
    ) -> Self {
        let far_end = |arc: &Pair| (goes_on(step.ends(arc).0), step.ends(arc).1);
        let nodes = NodeBits::of(nodes, arcs, far_end, machine).numbered();
        let mut sources = vec![0; nodes.len() + 1];
        for (counts, far) in arcs.iter().map(far_end) {
            sources[nodes.number(far)] += u32::from(counts);
        }
        Self { nodes, sources }
    }

    /// The number of answers, if `last` is all that is left of the query.
    #[inline(always)]
    fn answers(&self, graph: &Adjacency, last: Step, budget: &mut Budget) -> Option<u64> {
        let (arcs, mut count) = (graph.with_label(last.label), 0);
        let look_ups = arcs_per_look_up(graph) * self.nodes.len();
        budget.prepay(arcs.len().min(look_ups) as u64)?;
        if arcs.len() < look_ups {
            for arc in arcs {
                let (near, _) = last.ends(arc);
                let sources = self.sources[self.nodes.number(near)];
                count += u64::from(self.nodes.contains(near)) * u64::from(sources);
            }
            return Some(count);
        }
        let nodes = self.nodes.nodes();
        for (at, (&node, &sources)) in nodes.iter().zip(&self.sources).enumerate() {
            look_ahead(graph, last.direction, &nodes[at..]);
            let targets = graph.labelled_quickly(node, last.label, last.direction);
            count += targets.len() as u64 * u64::from(sources);
        }
        Some(count)
    }
}

/// The nodes that several of `arcs` leave in `direction`.
#[inline(always)]
fn forks(arcs: &[Pair], direction: Direction, nodes: usize) -> NodeBits {
    let mut forks = NodeBits::new(nodes);
    if direction == Direction::Forward {
        forks.extend(arcs.windows(2).filter(|two| two[0].0 == two[1].0).map(|two| two[0].0));
        return forks;
    }
    let mut seen = NodeBits::new(nodes);
    for &(_, node) in arcs {
        forks.insert_if(seen.contains(node), node);
        seen.insert(node);
    }
    forks
}
