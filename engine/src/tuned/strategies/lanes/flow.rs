//! Carrying the sources' bits through the product until nothing changes.

use std::ops::{BitAnd, BitOr, Not, Shl};

use crate::graph::{Direction, NodeId, Pair};
use crate::tuned::nfa::{Move, Nfa, Read, State};
use crate::tuned::support::budget::Budget;
use crate::tuned::support::cache::{ARCS_AHEAD, arcs_per_look_up, look_ahead};
use crate::tuned::support::machine::{ones_of, prefetch};
use crate::tuned::support::node_set::NodeBits;

/// The work of carrying a word along one arc, and of looking up the arcs of one node.
const ARC_WORK: u64 = 2;
const LOOK_UP_WORK: u64 = 24;
/// Going through a list of arcs, the processor waits for this many cache misses at once.
const MISSES_IN_A_SCAN: u64 = 32;
/// Past this much work for each arc of the product, a circuit would have been built already.
const MOST_WORK_PER_ARC: u64 = 40;
/// Changed nodes are listed as they come until they are one in this many. Then their bits are read.
const NODES_PER_LISTED: usize = 64;

/// A word with one bit for each source.
pub(super) trait Lanes:
    Copy
    + Default
    + Eq
    + Sync
    + From<bool>
    + Into<u64>
    + Shl<usize, Output = Self>
    + Not<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
{
    const COUNT: usize = 8 * size_of::<Self>();
}

impl Lanes for u16 {}
impl Lanes for u32 {}
impl Lanes for u64 {}

pub(super) struct Flow<'n, L> {
    nfa: &'n Nfa<'n>,
    /// For each node of the product, the sources that reach it.
    words: Vec<L>,
    /// For each state.
    changed: Vec<Changed>,
    /// The nodes and the bits that have reached the accepting state.
    targets: NodeBits,
    pub answers: u64,
}

/// The nodes whose word has changed since it was last carried on.
#[derive(Default)]
struct Changed {
    /// Empty at a state that no move leaves.
    bits: Vec<u64>,
    /// The same nodes, unless it is full.
    list: Vec<NodeId>,
    room: usize,
}

impl<'n, L: Lanes> Flow<'n, L> {
    /// `None` if it gives up, or if `may_decline` and it has come to the same nodes too often.
    pub fn new(
        nfa: &'n Nfa,
        sources: &[NodeId],
        may_decline: bool,
        budget: &mut Budget,
    ) -> Option<Self> {
        let (nodes, words) = (nfa.graph.node_count(), nfa.blank_table());
        let changed = (0..nfa.state_count()).map(|state| Changed {
            bits: vec![0; if nfa.moves.get(state).is_empty() { 0 } else { nodes.div_ceil(64) }],
            list: Vec::new(),
            room: nodes / NODES_PER_LISTED + L::COUNT,
        });
        let mut flow = Self {
            nfa,
            words,
            changed: changed.collect(),
            targets: NodeBits::new(nodes),
            answers: 0,
        };
        for (lane, &source) in sources.iter().enumerate() {
            flow.carry(nfa.start, &[source], |&node| (node, node), |_, _| L::from(true) << lane);
        }
        let mut allowance = match may_decline {
            true => MOST_WORK_PER_ARC * nfa.arcs_of(&nfa.moves.items),
            false => u64::MAX,
        };
        let (order, mut here) = (nfa.states_by_distance(), Vec::new());
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &state in &order {
                if !flow.changed[state as usize].list.is_empty() {
                    has_changed = true;
                    allowance = allowance.checked_sub(flow.carry_on(state, &mut here, budget)?)?;
                }
            }
        }
        Some(flow)
    }

    /// In order.
    pub fn targets(&self) -> Vec<NodeId> {
        self.targets.nodes()
    }

    /// The sources that have `target`.
    pub fn accepted(&self, target: NodeId) -> u64 {
        self.words[self.nfa.accept as usize * self.nfa.graph.node_count() + target.index()].into()
    }

    /// Carries on the changed words of `state`, and returns the work. `here` is scratch space.
    fn carry_on(
        &mut self,
        state: State,
        here: &mut Vec<NodeId>,
        budget: &mut Budget,
    ) -> Option<u64> {
        let (nfa, detour, mut work) = (self.nfa, self.nfa.detour_work(), 0);
        let (moves, first) =
            (nfa.moves.get(state as usize), state as usize * nfa.graph.node_count());
        let changed = &mut self.changed[state as usize];
        let look_ups = arcs_per_look_up(nfa.graph) * changed.len() / ARC_WORK as usize;
        // Going through all the arcs of a label beats looking up those of many nodes.
        let scan = |step: &Move| match step.read {
            Read::Label(direction, label) => Some((direction, nfa.graph.with_label(label)))
                .filter(|(_, arcs)| arcs.len() < look_ups),
            _ => None,
        };
        changed.take(here, moves.iter().any(|step| scan(step).is_none()));
        let word_of = |words: &[L], node: NodeId| words[first + node.index()];
        for step in moves {
            if let Some((direction, arcs)) = scan(step) {
                work += ARC_WORK * arcs.len() as u64;
                budget.prepay((ARC_WORK + detour / MISSES_IN_A_SCAN) * arcs.len() as u64)?;
                match direction {
                    Direction::Forward => self.carry(step.next, arcs, |&arc| arc, word_of),
                    Direction::Backward => {
                        self.carry(step.next, arcs, |&(from, to)| (to, from), word_of)
                    }
                }
                continue;
            }
            for (at, &node) in here.iter().enumerate() {
                let (word, mut crossed) = (word_of(&self.words, node), 0);
                if let Read::Label(direction, label) = step.read {
                    look_ahead(nfa.graph, direction, &here[at..]);
                    let arcs = nfa.graph.labelled_quickly(node, label, direction);
                    self.carry(step.next, arcs, |arc| (node, arc.1), |_, _| word);
                    crossed = arcs.len() as u64;
                } else {
                    let skipping = nfa.cross(step.read, node, |far| {
                        self.carry(step.next, &[far], |&far| (node, far), |_, _| word);
                        crossed += 1;
                    });
                    budget.spend(skipping)?;
                }
                work += LOOK_UP_WORK + ARC_WORK * crossed;
                budget.spend(LOOK_UP_WORK + detour + ARC_WORK * crossed)?;
            }
        }
        budget.prove_answers(self.answers);
        Some(work)
    }

    /// For each of `arcs`, adds the word of its near end to that of its far end in state `next`.
    #[inline(always)]
    fn carry<A>(
        &mut self,
        next: State,
        arcs: &[A],
        ends: impl Fn(&A) -> Pair,
        word_of: impl Fn(&[L], NodeId) -> L,
    ) {
        let (first, accepts) =
            (next as usize * self.nfa.graph.node_count(), next == self.nfa.accept);
        let (words, changed) = (&mut self.words[..], &mut self.changed[next as usize]);
        for (at, (near, far)) in arcs.iter().map(&ends).enumerate() {
            if let Some((_, later)) = arcs.get(at + ARCS_AHEAD).map(&ends) {
                prefetch(words.as_ptr().wrapping_add(first + later.index()));
            }
            let (word, old) = (word_of(words, near), words[first + far.index()]);
            if word & !old != L::default() {
                words[first + far.index()] = old | word;
                changed.insert(far);
                if accepts {
                    self.targets.insert(far);
                    self.answers += u64::from((word & !old).into().count_ones());
                }
            }
        }
    }
}

impl Changed {
    #[inline(always)]
    fn insert(&mut self, node: NodeId) {
        let Some(word) = self.bits.get_mut(node.index() / 64) else { return };
        let bit = 1 << (node.index() % 64);
        if self.list.len() < self.room && *word & bit == 0 {
            self.list.push(node);
        }
        *word |= bit;
    }

    fn len(&self) -> usize {
        match self.list.len() < self.room {
            true => self.list.len(),
            false => self.bits.iter().map(|word| word.count_ones() as usize).sum(),
        }
    }

    /// Empties the set. If `is_wanted`, its nodes are put in `nodes`.
    fn take(&mut self, nodes: &mut Vec<NodeId>, is_wanted: bool) {
        nodes.clear();
        if self.list.len() < self.room {
            self.list.iter().for_each(|node| self.bits[node.index() / 64] = 0);
            return std::mem::swap(&mut self.list, nodes);
        }
        for (index, &word) in self.bits.iter().enumerate().filter(|_| is_wanted) {
            nodes.extend(ones_of(word).map(|bit| NodeId((64 * index + bit) as u32)));
        }
        self.bits.fill(0);
        self.list.clear();
    }
}
