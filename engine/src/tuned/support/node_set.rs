//! A set of nodes that numbers its members in order.
//!
//! In a graph with several kinds of node, a label touches few of them. Arrays indexed by these
//! numbers stay in the cache, where arrays indexed by node would be large and mostly empty.

use super::machine::{Machine, ones_of, share, task_len};
use crate::graph::NodeId;

/// A write to the word just written has to wait for it, so a list is read at this many places in turn.
const STREAMS: usize = 4;
/// Another thread's own bits take about a nanosecond to make and to add for this many nodes.
const NODES_PER_NANOSECOND: usize = 4;

/// The set while it is being filled: a bit for each node.
#[derive(Clone, Default)]
pub(crate) struct NodeBits(Vec<u64>);

impl NodeBits {
    pub fn new(nodes: usize) -> Self {
        Self(vec![0; nodes.div_ceil(64)])
    }

    /// As [`Self::add`], to an empty set in a graph of this many nodes.
    pub fn of<T: Sync>(
        nodes: usize,
        items: &[T],
        member: impl Fn(&T) -> (bool, NodeId) + Sync,
        machine: Machine,
    ) -> Self {
        let mut set = Self::new(nodes);
        set.add([items].into_iter(), member, machine);
        set
    }

    /// Inserts the node that `member` gives for each item of `lists`, if it says so.
    pub fn add<'l, T: Sync + 'l>(
        &mut self,
        lists: impl Iterator<Item = &'l [T]> + Clone + Send,
        member: impl Fn(&T) -> (bool, NodeId) + Sync,
        machine: Machine,
    ) {
        let fill = |set: &mut Self, items: &[T]| {
            let len = items.len() / STREAMS;
            let streams: [_; STREAMS] = std::array::from_fn(|at| &items[at * len..][..len]);
            let mut insert = |item| {
                let (is_member, node) = member(item);
                set.insert_if(is_member, node);
            };
            (0..len).for_each(|at| streams.iter().for_each(|stream| insert(&stream[at])));
            items[STREAMS * len..].iter().for_each(insert);
        };
        let (nodes, items) = (64 * self.0.len(), lists.clone().map(<[T]>::len).sum::<usize>());
        let workers = machine.workers(items as u64).min(items / (nodes / NODES_PER_NANOSECOND + 1));
        if workers <= 1 {
            return lists.for_each(|items| fill(self, items));
        }
        let tasks = lists.flat_map(|list| list.chunks(task_len(items, workers)));
        for part in share(workers, tasks, |tasks| {
            let mut part = Self::new(nodes);
            tasks.for_each(|items| fill(&mut part, items));
            part
        }) {
            self.0.iter_mut().zip(part.0).for_each(|(word, more)| *word |= more);
        }
    }

    #[inline(always)]
    pub fn insert(&mut self, node: NodeId) {
        self.0[node.index() / 64] |= 1 << (node.index() % 64);
    }

    /// Without a branch, for conditions and nodes that follow no pattern.
    #[inline(always)]
    pub fn insert_if(&mut self, is_member: bool, node: NodeId) {
        self.0[node.index() / 64] |= u64::from(is_member) << (node.index() % 64);
    }

    /// For nodes that come in runs, whose bits are gathered a word at a time.
    #[inline(always)]
    pub fn extend(&mut self, nodes: impl Iterator<Item = NodeId>) {
        let (words, mut index, mut bits) = (&mut self.0[..], 0, 0);
        for node in nodes {
            if node.index() / 64 != index {
                words[index] |= bits;
                (index, bits) = (node.index() / 64, 0);
            }
            bits |= 1 << (node.index() % 64);
        }
        if bits != 0 {
            words[index] |= bits;
        }
    }

    #[inline(always)]
    pub fn contains(&self, node: NodeId) -> bool {
        self.0[node.index() / 64] >> (node.index() % 64) & 1 == 1
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    /// In order.
    #[inline(always)]
    pub fn nodes(&self) -> Vec<NodeId> {
        let mut nodes =
            Vec::with_capacity(self.0.iter().map(|word| word.count_ones() as usize).sum());
        for (index, &word) in self.0.iter().enumerate() {
            nodes.extend(ones_of(word).map(|bit| NodeId((64 * index + bit) as u32)));
        }
        nodes
    }

    #[inline(always)]
    pub fn numbered(self) -> NodeSet {
        let mut len = 0;
        let before = self.0.iter().map(|word| {
            len += word.count_ones();
            len - word.count_ones()
        });
        NodeSet { before: before.collect(), len: len as usize, bits: self }
    }
}

#[derive(Clone, Default)]
pub(crate) struct NodeSet {
    bits: NodeBits,
    /// For each word, the members in those before it.
    before: Vec<u32>,
    len: usize,
}

impl NodeSet {
    pub fn len(&self) -> usize {
        self.len
    }

    /// In order, so that each is at its number.
    pub fn nodes(&self) -> Vec<NodeId> {
        self.bits.nodes()
    }

    pub fn into_bits(self) -> NodeBits {
        self.bits
    }

    #[inline(always)]
    pub fn contains(&self, node: NodeId) -> bool {
        self.bits.contains(node)
    }

    /// How many members come before `node`.
    #[inline(always)]
    pub fn number(&self, node: NodeId) -> usize {
        let lower = self.bits.0[node.index() / 64] & ((1 << (node.index() % 64)) - 1);
        (self.before[node.index() / 64] + lower.count_ones()) as usize
    }
}
