//! A faster way to the arcs of a label, for searches that ask for it at many nodes.
//!
//! The lists by node are far apart in memory and mix all labels. The list of one label is compact,
//! but needs an index of where each node's run starts. That is built once it would have paid.

use std::cell::{Cell, OnceCell};
use std::ops::Range;

use crate::graph::{Direction, NodeId, Pair};
use crate::tuned::nfa::{MANY_MOVES, Move, Nfa, Read, State};
use crate::tuned::support::cache::miss_work;
use crate::tuned::support::grouped::Grouped;
use crate::tuned::support::machine::Machine;

/// An index takes up to twelve bytes an arc, so only the first few labels get one.
const MOST_INDEXES: usize = 8;
/// One look-up without an index loses as much as building it takes for this many arcs,
/// and more for each cache miss.
const ENTRIES_PER_LOOK_UP: usize = 128;
/// In an index, this many nodes cost as much as an arc, and an arc that is turned round as this many.
const NODES_PER_ENTRY: usize = 8;
const TURNED_ENTRIES: usize = 16;
/// Arcs are turned round only if the lists by node have this many times as many to hide them.
const SPARSE: usize = 16;

pub(crate) struct Runs<'n> {
    nfa: &'n Nfa<'n>,
    pub machine: Machine,
    indexes: Vec<Index<'n>>,
    /// For each move, its next state and the number of its index, past the last if it has none.
    moves: Vec<(State, u8)>,
}

struct Index<'n> {
    read: Read,
    arcs: &'n [Pair],
    direction: Direction,
    grouped: OnceCell<Grouped<'n>>,
    /// How many more look-ups to make without it.
    patience: Cell<usize>,
}

impl<'n> Runs<'n> {
    pub fn new(nfa: &'n Nfa, machine: Machine) -> Self {
        let mut indexes: Vec<Index> = Vec::new();
        let mut index_of = |read| {
            let known = indexes.iter().position(|index| index.read == read);
            match (known, read) {
                (Some(number), _) => number as u8,
                (None, Read::Label(direction, label))
                    if indexes.len() < MOST_INDEXES
                        && (direction == Direction::Forward
                            || SPARSE * nfa.graph.with_label(label).len()
                                < nfa.graph.arc_count()) =>
                {
                    let arcs = nfa.graph.with_label(label);
                    let entries = ENTRIES_PER_LOOK_UP + 2 * miss_work(nfa.graph) as usize;
                    let per_arc = if direction == Direction::Forward { 1 } else { TURNED_ENTRIES };
                    let cost = nfa.graph.node_count() / NODES_PER_ENTRY + per_arc * arcs.len();
                    let (grouped, patience) = (OnceCell::new(), Cell::new(cost / entries));
                    indexes.push(Index { read, arcs, direction, grouped, patience });
                    indexes.len() as u8 - 1
                }
                _ => u8::MAX,
            }
        };
        let moves = nfa.moves.items.iter().map(|step| (step.next, index_of(step.read))).collect();
        Self { nfa, machine, indexes, moves }
    }

    /// The numbers of the moves from `state` that [`Self::arcs_from`] is to be asked about. If they
    /// are too many to try one by one, their successors go to `others` instead.
    #[inline(always)]
    pub fn moves(
        &self,
        state: State,
        node: NodeId,
        others: &mut Vec<(State, NodeId)>,
    ) -> Range<usize> {
        let moves = self.nfa.moves.range(state as usize);
        if moves.len() <= MANY_MOVES {
            return moves;
        }
        self.make_all_moves(state, node, others);
        0..0
    }

    /// The state that a move leads to, and its arcs from `node`. If it has
    /// no index, the list is empty and its successors go to `others`.
    #[inline(always)]
    pub fn arcs_from(
        &self,
        number: usize,
        node: NodeId,
        others: &mut Vec<(State, NodeId)>,
    ) -> (State, &[Pair]) {
        let (next, index) = self.moves[number];
        if let Some(index) = self.indexes.get(usize::from(index))
            && let Some(grouped) = index.grouped.get().or_else(|| self.build_if_due(index))
        {
            return (next, grouped.of(node));
        }
        self.make_move(number, node, others);
        (next, &[])
    }

    #[inline(never)]
    fn make_move(&self, number: usize, node: NodeId, successors: &mut Vec<(State, NodeId)>) {
        let Move { read, next } = self.nfa.moves.items[number];
        self.nfa.cross(read, node, |far| successors.push((next, far)));
    }

    #[inline(never)]
    fn make_all_moves(&self, state: State, node: NodeId, successors: &mut Vec<(State, NodeId)>) {
        self.nfa.successors(state, node, |next, far| successors.push((next, far)));
    }

    #[inline(never)]
    fn build_if_due<'i>(&self, index: &'i Index<'n>) -> Option<&'i Grouped<'n>> {
        if let Some(patience) = index.patience.get().checked_sub(1) {
            index.patience.set(patience);
            return None;
        }
        let nodes = self.nfa.graph.node_count();
        let grouped = self.machine.instructions.run(
            #[inline(always)]
            || match index.direction {
                Direction::Forward => Grouped::new(index.arcs, nodes),
                Direction::Backward => Grouped::turned(index.arcs, nodes, self.machine),
            },
        );
        Some(index.grouped.get_or_init(|| grouped))
    }
}
