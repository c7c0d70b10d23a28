//! A faster way to the arcs of a label, for searches that ask for it at many nodes.
//!
//! The lists by node are far apart in memory and mix all labels. The list of one label is compact,
//! but needs an index of where each node's run starts. That is built once it would have paid.

use std::cell::{Cell, OnceCell};
use std::ops::Range;

use crate::graph::{Adjacency, Direction, LabelId, NodeId, Pair};
use crate::tuned::nfa::{MANY_MOVES, Move, Nfa, Read, State};
use crate::tuned::support::cache::miss_work;
use crate::tuned::support::grouped::Grouped;
use crate::tuned::support::machine::Machine;

/// An index takes up to twelve bytes an arc, so only the first few labels get one.
const MOST_INDEXES: usize = 8;
/// The work that one look-up without an index loses, besides its cache misses.
const LOST_WORK: u64 = 128;
/// In building an index, an arc is one unit of work, and so are this many nodes.
const NODES_PER_UNIT: usize = 8;
/// The work for an arc that is turned round.
const TURNED_ARC_WORK: usize = 16;
/// Arcs are turned round only if the lists by node have this many times as many to hide them.
const SPARSE: usize = 16;

pub(crate) struct Runs<'n> {
    nfa: &'n Nfa<'n>,
    pub machine: Machine,
    indexes: Vec<Index<'n>>,
    /// For each move, its next state and the number of its index, past the last if it has none.
    moves: Vec<(State, u8)>,
    /// Work that the caller is to take and pay for: building indexes, and passing over excluded labels.
    pub work: Cell<u64>,
}

struct Index<'n> {
    direction: Direction,
    label: LabelId,
    grouped: OnceCell<Grouped<'n>>,
    /// How many more look-ups to make without it.
    patience: Cell<u64>,
}

impl Index<'_> {
    /// `None` if it cannot pay.
    fn new(graph: &Adjacency, direction: Direction, label: LabelId) -> Option<Self> {
        let is_sparse = SPARSE * graph.with_label(label).len() < graph.arc_count();
        (direction == Direction::Forward || is_sparse).then_some(())?;
        let index = Self { direction, label, grouped: OnceCell::new(), patience: Cell::new(0) };
        index.patience.set(index.building_work(graph) / (LOST_WORK + 2 * miss_work(graph)));
        Some(index)
    }

    fn building_work(&self, graph: &Adjacency) -> u64 {
        let per_arc = if self.direction == Direction::Forward { 1 } else { TURNED_ARC_WORK };
        (graph.node_count() / NODES_PER_UNIT + per_arc * graph.with_label(self.label).len()) as u64
    }
}

impl<'n> Runs<'n> {
    pub fn new(nfa: &'n Nfa, machine: Machine) -> Self {
        let mut indexes: Vec<Index> = Vec::new();
        let mut index_of = |read| {
            let Read::Label(direction, label) = read else { return None };
            let is_same = |index: &Index| (index.direction, index.label) == (direction, label);
            indexes.iter().position(is_same).or_else(|| {
                (indexes.len() < MOST_INDEXES).then_some(())?;
                indexes.push(Index::new(nfa.graph, direction, label)?);
                Some(indexes.len() - 1)
            })
        };
        let indexed = |step: &Move| (step.next, index_of(step.read).unwrap_or(MOST_INDEXES) as u8);
        let moves = nfa.moves.items.iter().map(indexed).collect();
        Self { nfa, machine, indexes, moves, work: Cell::new(0) }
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
        let skipping = self.nfa.cross(read, node, |far| successors.push((next, far)));
        self.work.update(|work| work + skipping);
    }

    #[inline(never)]
    fn make_all_moves(&self, state: State, node: NodeId, successors: &mut Vec<(State, NodeId)>) {
        let skipping = self.nfa.successors(state, node, |next, far| successors.push((next, far)));
        self.work.update(|work| work + skipping);
    }

    #[inline(never)]
    fn build_if_due<'i>(&self, index: &'i Index<'n>) -> Option<&'i Grouped<'n>> {
        if let Some(patience) = index.patience.get().checked_sub(1) {
            index.patience.set(patience);
            return None;
        }
        let graph = self.nfa.graph;
        let (arcs, nodes) = (graph.with_label(index.label), graph.node_count());
        self.work.update(|work| work + index.building_work(graph));
        let grouped = self.machine.instructions.run(
            #[inline(always)]
            || match index.direction {
                Direction::Forward => Grouped::new(arcs, nodes),
                Direction::Backward => Grouped::turned(arcs, nodes, self.machine),
            },
        );
        Some(index.grouped.get_or_init(|| grouped))
    }
}
