//! Sorted lists of targets that several sources share, kept so that each is made once.

use std::ops::Range;

use crate::graph::NodeId;

/// Lists are kept until they hold this many targets, and one for each node.
const LEAST_ROOM: usize = 4 << 20;

/// One thread's lists, each under a small number.
pub(crate) struct Kept {
    /// The start and the end of each in `targets`.
    spans: Vec<(u32, u32)>,
    targets: Vec<NodeId>,
    room: usize,
}

impl Kept {
    /// For numbers below `lists`, in a graph of this many nodes.
    pub fn new(lists: usize, nodes: usize) -> Self {
        Self {
            spans: vec![(0, 0); lists],
            targets: Vec::new(),
            room: LEAST_ROOM + nodes.min(1 << 30),
        }
    }

    /// Where the list is. An empty one is never kept.
    #[inline(always)]
    pub fn find(&self, number: usize) -> Option<Range<usize>> {
        let (start, end) = self.spans[number];
        (start < end).then_some(start as usize..end as usize)
    }

    #[inline(always)]
    pub fn at(&self, span: Range<usize>) -> &[NodeId] {
        &self.targets[span]
    }

    /// Does nothing if there is no room.
    #[inline(always)]
    pub fn keep(&mut self, number: usize, list: &[NodeId]) {
        let start = self.targets.len();
        if start + list.len() <= self.room {
            self.targets.extend_from_slice(list);
            self.spans[number] = (start as u32, self.targets.len() as u32);
        }
    }
}
