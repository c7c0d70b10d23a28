//! Listing the answers of a circuit.

use super::gates::{EMPTY, Root};
use super::kept::Kept;
use super::rows::{Rows, Walker};
use crate::graph::NodeId;
use crate::tuned::support::listing::{Listing, Taker};
use crate::tuned::support::sorter::{Ones, Sorter};
use crate::tuned::support::union::Targets;

/// A circuit with all that is needed to name its answers.
pub(crate) struct Roots<'c> {
    pub rows: Rows<'c>,
    /// In order.
    pub roots: &'c [Root],
    pub targets: Targets,
    pub nodes: usize,
}

/// The roots of a query that matches the empty word: `roots`, and one for every other node.
pub(crate) fn with_every_node(roots: &[Root], nodes: usize) -> Vec<Root> {
    let alone = |node| Root { source: NodeId(node), gate: EMPTY, correction: 1 };
    let mut all: Vec<Root> = (0..nodes as u32).map(alone).collect();
    roots.iter().for_each(|&root| all[root.source.index()] = root);
    all
}

pub(crate) struct Scratch {
    walker: Walker,
    sorter: Sorter,
    /// The lists of the gates that several sources use.
    kept: Kept,
    list: Ones<NodeId>,
}

impl Roots<'_> {
    /// The number of targets of each source. The rows must have been measured.
    pub fn sizes(&self) -> Vec<u32> {
        let size = |root: &Root| {
            self.rows.sizes[root.gate as usize].wrapping_add_signed(root.correction.into())
        };
        self.roots.iter().map(size).collect()
    }

    /// Puts the sorted set of `gate` in `scratch.list`, and keeps a copy if that pays.
    #[inline(always)]
    fn list_gate(&self, gate: usize, scratch: &mut Scratch) {
        let Scratch { walker, sorter, kept, list } = scratch;
        match self.rows.stored(gate) {
            Some(words) => self.targets.name(words.iter().copied(), list),
            None => self.targets.name(walker.union_of(&self.rows, gate).take_words(), list),
        }
        sorter.sort_nodes(list.items(), self.nodes);
        if self.rows.circuit.uses[gate] > 1 {
            kept.keep(gate, list.items());
        }
    }
}

impl Listing for Roots<'_> {
    type Scratch = Scratch;

    fn scratch(&self) -> Scratch {
        Scratch {
            walker: Walker::new(self.rows.circuit),
            sorter: Sorter::default(),
            kept: Kept::new(self.rows.circuit.gate_count(), self.nodes),
            list: Ones::default(),
        }
    }

    fn group_count(&self) -> usize {
        self.roots.len()
    }

    #[inline(always)]
    fn list(&self, number: usize, scratch: &mut Scratch, taker: &mut impl Taker) -> Option<()> {
        let Root { source, gate, correction } = self.roots[number];
        if !taker.wants(source) {
            return Some(());
        }
        scratch.list.clear();
        match scratch.kept.find(gate as usize) {
            None => self.list_gate(gate as usize, scratch),
            Some(span) if correction == 0 => return taker.take(source, scratch.kept.at(span)),
            Some(span) => scratch.list.extend(scratch.kept.at(span).iter().copied()),
        }
        if correction != 0 {
            scratch.list.toggle(source);
        }
        taker.take(source, scratch.list.items())?;
        taker.spend(scratch.walker.take_work())
    }
}
