//! One breadth-first search of the implicit product, which can be run a little at a time.

use std::collections::VecDeque;

use super::marks::Marks;
use crate::graph::NodeId;
use crate::limits::TooLarge;
use crate::tuned::nfa::{MANY_MOVES, Move, Nfa, Read, State};
use crate::tuned::support::cache::{Cache, miss_work};
use crate::tuned::support::machine::prefetch;

/// The work of queueing a node of the product and taking it off again, and of trying one move at
/// it. An arc is one unit. The paper's search does more for each.
const NODE_WORK: u64 = 14;
const MOVE_WORK: u64 = 8;
/// Taking this many nodes lasts about as long as a wait for main memory.
const AHEAD: usize = 4;

/// The scratch space of one search at a time.
#[derive(Debug, Default)]
pub(crate) struct Search {
    marks: Marks,
    queue: VecDeque<(State, NodeId)>,
    /// How many searches share the memory limit.
    shares: usize,
    cache: Cache,
    /// Since the last reset.
    pub work: u64,
}

/// The work of a search that comes to this many nodes and arcs of the product.
pub(crate) fn work_for(nfa: &Nfa, nodes: u64, arcs: u64) -> u64 {
    (NODE_WORK + MOVE_WORK + miss_work(nfa.graph)) * nodes + arcs
}

impl Search {
    /// Readies it for the product of `nfa`, as one of `shares` searches, with nothing seen.
    pub fn reset(&mut self, nfa: &Nfa, prefers_table: bool, shares: usize) -> &mut Self {
        self.marks.reset(nfa.product_len(), prefers_table);
        self.queue.clear();
        (self.shares, self.work, self.cache) = (shares, 0, Cache::new(nfa.graph));
        self
    }

    /// Forgets what was seen, and starts at `source`.
    #[inline(always)]
    pub fn restart(&mut self, nfa: &Nfa, source: NodeId) {
        self.marks.clear();
        self.queue.clear();
        self.reach(nfa, nfa.start, source);
    }

    #[inline(always)]
    pub fn reach(&mut self, nfa: &Nfa, state: State, node: NodeId) {
        if self.marks.insert(number(nfa, state, node)) {
            self.queue.push_back((state, node));
        }
    }

    pub fn queued(&self) -> usize {
        self.queue.len()
    }

    pub fn is_exhausted(&self) -> bool {
        self.queue.is_empty()
    }

    /// Takes the next node off the queue, reaches its successors, and returns it.
    #[inline(always)]
    fn step(&mut self, nfa: &Nfa) -> Result<Option<(State, NodeId)>, TooLarge> {
        let Some((state, node)) = self.take(nfa)? else { return Ok(None) };
        if let [Move { read: Read::Label(direction, label), next }] = *nfa.moves.get(state as usize)
        {
            // In a dense graph most arcs lead to nothing new, which a tighter loop can tell.
            let mut arcs = nfa.graph.labelled_quickly(node, label, direction);
            let first = number(nfa, next, NodeId(0));
            self.work += arcs.len() as u64;
            loop {
                let seen = self.marks.leading_members(arcs.iter().map(|arc| first + arc.1.index()));
                let [(_, far), rest @ ..] = &arcs[seen..] else { break };
                self.reach(nfa, next, *far);
                arcs = rest;
            }
        } else {
            self.work += nfa.successors(state, node, |next, far| {
                self.work += 1;
                self.reach(nfa, next, far);
            });
        }
        Ok(Some((state, node)))
    }

    /// Brings the node that was reached last to the front, which makes the next step depth-first.
    pub fn prefer_latest(&mut self) {
        self.queue.rotate_right(self.queue.len().min(1));
    }

    /// As [`Self::step`], but returns a target among the nodes that it reaches or takes.
    #[inline(always)]
    pub fn step_to_target(&mut self, nfa: &Nfa) -> Result<Option<NodeId>, TooLarge> {
        let older = self.queue.len().saturating_sub(1);
        let taken = self.step(nfa)?;
        let mut nodes = taken.iter().chain(self.queue.range(older..));
        Ok(nodes.find(|(state, _)| nfa.ends_at(*state)).map(|&(_, node)| node))
    }

    /// As [`Self::step`], but tells whether `other` has seen one of the successors.
    pub fn step_towards(&mut self, nfa: &Nfa, other: &Self) -> Result<bool, TooLarge> {
        let Some((state, node)) = self.take(nfa)? else { return Ok(false) };
        let mut has_met = false;
        self.work += nfa.successors(state, node, |next, far| {
            self.work += 1;
            has_met |= other.marks.contains(number(nfa, next, far));
            self.reach(nfa, next, far);
        });
        Ok(has_met)
    }

    /// About what its work will be after the next step. `None` if there is no such step.
    pub fn work_after_step(&self, nfa: &Nfa) -> Option<u64> {
        let &(state, node) = self.queue.front()?;
        Some(self.work + nfa.degree(state, node) as u64)
    }

    /// Searches on until it is exhausted or its work reaches `work`. Calls `found` once with each
    /// target.
    #[inline(always)]
    pub fn run_until(
        &mut self,
        nfa: &Nfa,
        work: u64,
        mut found: impl FnMut(NodeId),
    ) -> Result<(), TooLarge> {
        while self.work < work
            && let Some((state, node)) = self.step(nfa)?
        {
            if state == nfa.accept {
                found(node);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn take(&mut self, nfa: &Nfa) -> Result<Option<(State, NodeId)>, TooLarge> {
        let Some((state, node)) = self.queue.pop_front() else { return Ok(None) };
        self.marks.make_room(self.shares)?;
        let moves = nfa.moves.range(state as usize).len().min(MANY_MOVES);
        self.work += NODE_WORK + MOVE_WORK * moves as u64;
        if moves > 0 {
            self.work += self.cache.visit(node);
            self.look_ahead(nfa);
        }
        Ok(Some((state, node)))
    }

    /// Fetches the arcs of a node that is soon to be taken, and the place of those of a later one.
    #[inline(always)]
    fn look_ahead(&self, nfa: &Nfa) {
        let lists_at = |position: usize| {
            let &(state, node) = self.queue.get(position)?;
            match nfa.moves.get(state as usize).first()?.read {
                Read::Label(way, _) | Read::Except(way, _) => Some((nfa.graph.lists(way), node)),
                Read::Nothing => None,
            }
        };
        if let Some((lists, node)) = lists_at(AHEAD) {
            let arcs = lists.items.as_ptr().wrapping_add(lists.starts[node.index()] as usize);
            prefetch(arcs);
            prefetch(arcs.wrapping_add(7));
            if let Some((lists, node)) = lists_at(2 * AHEAD) {
                prefetch(&lists.starts[node.index()]);
            }
        }
    }
}

#[inline(always)]
fn number(nfa: &Nfa, state: State, node: NodeId) -> usize {
    state as usize * nfa.graph.node_count() + node.index()
}
