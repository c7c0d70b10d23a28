//! What cache misses add to counted work.
//!
//! Jumping about in a large graph takes several times as long as the same steps in a small one, or
//! in order. Without this, a plan that jumps would outspend a rival that does not.

use super::machine::prefetch;
use crate::graph::{Adjacency, Direction, NodeId};

/// Coming to a node that is not in the cache costs one unit for every so many nodes and arcs of the
/// graph, as less and less of it fits,
const ITEMS_PER_UNIT: usize = 8000;
/// up to this many, which is the wait for main memory.
const GREATEST_MISS: u64 = 100;
/// With [`look_ahead`], this many misses overlap.
pub(crate) const MISSES_AT_ONCE: u64 = 4;
/// In a pass over arcs, what is fetched for the arc this many places on arrives in time.
pub(crate) const ARCS_AHEAD: usize = 32;
/// The nodes whose arcs are fetched together.
const BLOCK: u32 = 16;
/// The blocks that are remembered: enough for the hubs and the runs that a search keeps coming to.
const BLOCKS: usize = 256;

pub(crate) fn miss_work(graph: &Adjacency) -> u64 {
    (((graph.node_count() + graph.arc_count()) / ITEMS_PER_UNIT) as u64).min(GREATEST_MISS)
}

/// Going through this many arcs of a label's list costs as much as looking up the arcs of one node,
/// with [`look_ahead`].
pub(crate) fn arcs_per_look_up(graph: &Adjacency) -> usize {
    const IN_CACHE: usize = 16;
    IN_CACHE + (miss_work(graph) / MISSES_AT_ONCE) as usize
}

/// Starts fetching the arcs of some of `nodes`, which are about to be looked up in turn.
#[inline(always)]
pub(crate) fn look_ahead(graph: &Adjacency, direction: Direction, nodes: &[NodeId]) {
    const AHEAD: usize = 12;
    if let Some(later) = nodes.get(2 * AHEAD) {
        let lists = graph.lists(direction);
        prefetch(&lists.starts[later.index()]);
        let arcs = lists.range(nodes[AHEAD].index());
        for at in [arcs.start, arcs.start + 7, arcs.start.midpoint(arcs.end)] {
            prefetch(lists.items.as_ptr().wrapping_add(at));
        }
    }
}

/// A model of the cache, which is the same on every machine.
#[derive(Debug)]
pub(crate) struct Cache {
    blocks: [u32; BLOCKS],
    miss_work: u64,
}

impl Default for Cache {
    fn default() -> Self {
        Self { blocks: [u32::MAX; BLOCKS], miss_work: 0 }
    }
}

impl Cache {
    pub fn new(graph: &Adjacency) -> Self {
        Self { miss_work: miss_work(graph), ..Self::default() }
    }

    /// The extra work of coming to `node` now.
    #[inline(always)]
    pub fn visit(&mut self, node: NodeId) -> u64 {
        let block = node.0 / BLOCK;
        let held = std::mem::replace(&mut self.blocks[block as usize % BLOCKS], block);
        u64::from(held != block) * self.miss_work
    }
}
