//! Pairs grouped by one of their ends, in memory that grows with the pairs and hardly with the graph.

use std::borrow::Cow;

use super::listing::{Listing, Taker};
use super::machine::Machine;
use super::node_set::{NodeBits, NodeSet};
use crate::graph::{NodeId, Pair};
use crate::lists::Lists;
use crate::meter::Unmetered;

/// The work of turning one pair round.
pub(crate) const TURNING_WORK: u64 = 8;

/// Fewer than 2³² pairs, sorted, with a way to those of each first node.
pub(crate) struct Grouped<'p> {
    pairs: Cow<'p, [Pair]>,
    firsts: NodeSet,
    /// Where the pairs of each of `firsts` start, and then where the last end. Empty if each has one.
    starts: Vec<u32>,
}

impl<'p> Grouped<'p> {
    /// `pairs` are sorted, and of a graph of this many nodes.
    #[inline(always)]
    pub fn new(pairs: &'p [Pair], nodes: usize) -> Self {
        let mut firsts = NodeBits::new(nodes);
        firsts.extend(pairs.iter().map(|pair| pair.0));
        let (firsts, mut starts) = (firsts.numbered(), Vec::new());
        if firsts.len() < pairs.len() {
            starts = vec![0; firsts.len() + 1];
            let (mut len, mut last) = (0, NodeId(u32::MAX));
            for (position, &(first, _)) in (0..).zip(pairs) {
                starts[len] = position;
                len += usize::from(std::mem::replace(&mut last, first) != first);
            }
            starts[len] = pairs.len() as u32;
        }
        Self { pairs: pairs.into(), firsts, starts }
    }

    /// As [`Self::new`], with each pair turned round.
    #[inline(always)]
    pub fn turned(pairs: &[Pair], nodes: usize, machine: Machine) -> Self {
        let firsts = NodeBits::of(nodes, pairs, |pair| (true, pair.1), machine).numbered();
        let entries = pairs.iter().map(|&(from, to)| (firsts.number(to), (to, from)));
        let Lists { starts, items } = Lists::group(firsts.len(), entries, Unmetered);
        Self { pairs: items.into(), firsts, starts }
    }

    /// The pairs that start at `first`.
    #[inline(always)]
    pub fn of(&self, first: NodeId) -> &[Pair] {
        self.run(self.firsts.number(first), usize::from(self.firsts.contains(first)))
    }

    /// The pairs of this many first nodes, from that of this number on.
    #[inline(always)]
    fn run(&self, number: usize, count: usize) -> &[Pair] {
        match self.starts[..] {
            [] => &self.pairs[number..][..count],
            ref starts => &self.pairs[starts[number] as usize..starts[number + count] as usize],
        }
    }

    pub fn sizes(&self) -> Vec<u32> {
        (0..self.firsts.len()).map(|number| self.run(number, 1).len() as u32).collect()
    }
}

impl Listing for Grouped<'_> {
    type Scratch = Vec<NodeId>;

    fn scratch(&self) -> Vec<NodeId> {
        Vec::new()
    }

    fn group_count(&self) -> usize {
        self.firsts.len()
    }

    #[inline(always)]
    fn list(&self, number: usize, list: &mut Vec<NodeId>, taker: &mut impl Taker) -> Option<()> {
        let pairs = self.run(number, 1);
        if !taker.wants(pairs[0].0) {
            return Some(());
        }
        list.clear();
        list.extend(pairs.iter().map(|pair| pair.1));
        taker.take(pairs[0].0, list)
    }
}
