//! Listing the answers that the words at the accepting state stand for.

use std::sync::Arc;

use crate::graph::NodeId;
use crate::tuned::support::listing::{Listing, Taker};
use crate::tuned::support::machine::ones_of;
use crate::tuned::support::sorter::Ones;
use crate::tuned::support::union::{Targets, Word};

/// A source, with a bit for each node that it or the lanes beside it reach.
pub(super) struct Lane {
    pub source: NodeId,
    bits: Vec<u64>,
    reached: Arc<Targets>,
}

impl Lane {
    /// The lanes of `few`. `word_of` tells which of them reach each of `targets`.
    pub fn all(few: &[NodeId], targets: Vec<NodeId>, word_of: impl Fn(NodeId) -> u64) -> Vec<Self> {
        let mut lanes = vec![Vec::with_capacity(targets.len().div_ceil(64)); few.len()];
        for targets in targets.chunks(64) {
            let mut words = [0; 64];
            for (bit, &target) in targets.iter().enumerate() {
                ones_of(word_of(target)).for_each(|lane| words[lane] |= 1 << bit);
            }
            lanes.iter_mut().zip(words).for_each(|(bits, word)| bits.push(word));
        }
        let reached = Arc::new(Targets::new(targets));
        let lane = |(&source, bits)| Self { source, bits, reached: reached.clone() };
        few.iter().zip(lanes).map(lane).collect()
    }
}

/// In the order of their sources.
pub(super) struct FewSources(pub Vec<Lane>);

impl FewSources {
    pub fn sizes(&self) -> Vec<u32> {
        self.0.iter().map(|lane| lane.bits.iter().map(|word| word.count_ones()).sum()).collect()
    }
}

impl Listing for FewSources {
    type Scratch = Ones<NodeId>;

    fn scratch(&self) -> Ones<NodeId> {
        Ones::default()
    }

    fn group_count(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn list(&self, lane: usize, list: &mut Ones<NodeId>, taker: &mut impl Taker) -> Option<()> {
        let Lane { source, bits, reached } = &self.0[lane];
        if !taker.wants(*source) {
            return Some(());
        }
        list.clear();
        let words = (0..).zip(bits).filter(|(_, bits)| **bits != 0);
        reached.name(words.map(|(index, &bits)| Word { index, bits }), list);
        taker.take(*source, list.items())?;
        taker.spend(bits.len() as u64)
    }
}

/// Sources, each with a bit for those of a few targets that it has.
pub(super) struct FewTargets<'f> {
    /// In order.
    sources: Vec<(NodeId, u64)>,
    /// The node of each lane, in order.
    few: &'f [NodeId],
}

impl<'f> FewTargets<'f> {
    /// `sources` is one sorted list, or two end to end.
    pub fn new(mut sources: Vec<(NodeId, u64)>, few: &'f [NodeId]) -> Self {
        sources.sort_by_key(|&(node, _)| node);
        sources.dedup_by(|later, earlier| {
            earlier.1 |= if later.0 == earlier.0 { later.1 } else { 0 };
            later.0 == earlier.0
        });
        Self { sources, few }
    }

    pub fn sizes(&self) -> Vec<u32> {
        self.sources.iter().map(|&(_, word)| word.count_ones()).collect()
    }
}

impl Listing for FewTargets<'_> {
    type Scratch = Ones<NodeId>;

    fn scratch(&self) -> Ones<NodeId> {
        Ones::default()
    }

    fn group_count(&self) -> usize {
        self.sources.len()
    }

    #[inline(always)]
    fn list(&self, number: usize, list: &mut Ones<NodeId>, taker: &mut impl Taker) -> Option<()> {
        let (source, word) = self.sources[number];
        if !taker.wants(source) {
            return Some(());
        }
        list.clear();
        list.add(word, |lane| self.few.get(lane).copied().unwrap_or_default());
        taker.take(source, list.items())
    }
}
