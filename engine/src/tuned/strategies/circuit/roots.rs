//! Listing the answers of a circuit.

use std::ops::Range;

use super::gates::Root;
use super::kept::Kept;
use super::rows::{Rows, Walker};
use crate::graph::NodeId;
use crate::tuned::support::listing::{Listing, Taker};
use crate::tuned::support::sorter::{Ones, Sorter};
use crate::tuned::support::union::Targets;

/// Sources are listed in at most this many groups, which is enough to keep the threads evenly busy.
const GROUPS: usize = 4096;

/// A circuit with all that is needed to name its answers.
pub(crate) struct Roots<'c> {
    pub rows: Rows<'c>,
    /// In order.
    pub roots: &'c [Root],
    pub targets: Targets,
    pub nodes: usize,
    /// Whether each node without a root is its own target.
    pub matches_empty: bool,
}

pub(crate) struct Scratch {
    walker: Walker,
    sorter: Sorter,
    /// The lists of the gates that several sources use.
    kept: Kept,
    list: Ones<NodeId>,
}

impl Roots<'_> {
    /// The number of answers of each group. The rows must have been measured.
    pub fn sizes(&self) -> Vec<u64> {
        let size = |root: &Root| {
            self.rows.sizes[root.gate as usize].wrapping_add_signed(root.correction.into())
        };
        let answers = |(roots, nodes): (&[Root], Range<u32>)| {
            let alone = if self.matches_empty { nodes.len() - roots.len() } else { 0 };
            alone as u64 + roots.iter().map(size).map(u64::from).sum::<u64>()
        };
        (0..self.group_count()).map(|number| answers(self.group(number))).collect()
    }

    fn group_len(&self) -> usize {
        self.roots.len() / GROUPS + 1
    }

    /// The roots of a group, and the nodes from the last root before it to its own last. The last
    /// group is not full, and has all the nodes that are left.
    #[inline(always)]
    fn group(&self, number: usize) -> (&[Root], Range<u32>) {
        let (before, rest) = self.roots.split_at(number * self.group_len());
        let past = |roots: &[Root]| roots.last().map_or(0, |root| root.source.0 + 1);
        match rest.get(..self.group_len()) {
            Some(roots) => (roots, past(before)..past(roots)),
            None => (rest, past(before)..self.nodes as u32),
        }
    }

    /// Hands over `nodes`, which have no root.
    #[inline(always)]
    fn list_alone(&self, nodes: Range<u32>, taker: &mut impl Taker) -> Option<()> {
        if self.matches_empty {
            for node in nodes.map(NodeId) {
                if taker.wants(node) {
                    taker.take(node, &[node])?;
                }
            }
        }
        Some(())
    }

    #[inline(always)]
    fn list_root(&self, root: Root, scratch: &mut Scratch, taker: &mut impl Taker) -> Option<()> {
        let Root { source, gate, correction } = root;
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
        self.roots.len() / self.group_len() + 1
    }

    #[inline(always)]
    fn list(&self, number: usize, scratch: &mut Scratch, taker: &mut impl Taker) -> Option<()> {
        let (roots, mut nodes) = self.group(number);
        for &root in roots {
            self.list_alone(nodes.start..root.source.0, taker)?;
            self.list_root(root, scratch, taker)?;
            nodes.start = root.source.0 + 1;
        }
        self.list_alone(nodes, taker)
    }
}
