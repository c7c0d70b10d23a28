//! The backward pass: the set of targets of each wanted node, from the sets of later states.
//!
//! Nodes are taken in batches. All the arcs of a batch are first turned into the sets that they lead
//! to, in one loop without a branch, so that the cache misses overlap. A node with one way on then
//! shares that set, and only the others need a union. The sets of the sources are never stored.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering::Relaxed};

use super::exits::{batches, may_fork};
use super::funnel::Step;
use super::sets::{Pool, Set, Sets, Uniter, Way};
use super::wanted::{Layer, Seeds, reach};
use crate::graph::NodeId;
use crate::tuned::nfa::{Nfa, State};
use crate::tuned::strategies::job::Job;
use crate::tuned::support::budget::Budget;
use crate::tuned::support::machine::{Line, Machine, task_len};
use crate::tuned::support::union::Store;

/// The work of turning one arc into a way on.
const WAY_WORK: u64 = 3;
/// The work for a way, each time that two lists of them are merged.
const MERGING_WORK: u64 = 2;
/// Unions of sets with more items than this, plus two for each pass of a sweep, are left to a circuit.
const LONG_SET: usize = 24;
/// Sets may always take this many nanoseconds, however few the sources.
const LEAST_ALLOWANCE: u64 = 1 << 20;
/// The ways of this many arcs stay in the cache, and finding their ends takes little.
const BATCH: usize = 4096;
/// A batch searches the list of each move, so it has at least this many arcs for each.
const ARCS_PER_MOVE: usize = 32;

pub(super) struct Layers<'n> {
    pub nfa: &'n Nfa<'n>,
    pub machine: Machine,
    pub sets: Sets,
    layers: Vec<Layer<'n>>,
    /// For each state but the first and the last, the set of each wanted node, and one to spare.
    rows: Vec<Vec<Set>>,
    /// The mean weight of the sets that were made last.
    mean_weight: u64,
}

/// What may be spent on one layer.
#[derive(Clone, Copy)]
struct Room {
    words: usize,
    nanoseconds: u64,
}

/// One thread's space for the nodes of one state.
pub(super) struct Scratch<'l> {
    pub ways: Vec<Way>,
    pub uniter: Uniter<'l>,
}

impl<'n> Layers<'n> {
    /// The sets that all sources need, or else those that `seeds` do. `order` is topological.
    /// `None` if they grow so long that a circuit does better.
    pub fn new(
        Job { nfa, machine, output, .. }: Job<'n, '_>,
        order: &[State],
        seeds: Option<Seeds>,
        budget: &mut Budget,
    ) -> Option<Self> {
        let arcs = nfa.arcs_of(&nfa.moves.items);
        // Sets are not worth more than a search from each source would cost.
        let first_arcs = nfa.arcs_of(nfa.moves.get(nfa.start as usize));
        let nanoseconds = first_arcs.saturating_mul(arcs).saturating_add(LEAST_ALLOWANCE);
        let mut room = Room { words: Store::room(arcs).min(1 << 30), nanoseconds };
        let mut layers = machine.instructions.run(
            #[inline(always)]
            || reach(nfa, order, seeds, machine, budget),
        )?;
        let targets = std::mem::take(&mut layers[nfa.accept as usize].nodes);
        let sets = Sets::new(targets, nfa.graph.node_count(), !output.is_count());
        let rows = vec![Vec::new(); layers.len()];
        let mut this = Self { nfa, machine, sets, layers, rows, mean_weight: 0 };
        for &state in order.iter().rev().filter(|&&state| state != nfa.accept) {
            let is_heavy =
                this.mean_weight as usize > LONG_SET + 2 * nfa.graph.node_count() / Line::BITS;
            if is_heavy && may_fork(&this.layers[state as usize].exits) {
                return None;
            }
            if state == nfa.start {
                break;
            }
            let (rows, pools) = this.rows(state, room, budget)?;
            room.words = room.words.checked_sub(pools.iter().map(Pool::words).sum())?;
            this.sets.add(pools);
            let weight = rows.iter().map(|&set| this.sets.weight(set)).sum::<usize>() / rows.len();
            (this.rows[state as usize], this.mean_weight) = (rows, weight as u64);
            this.layers[state as usize].exits.clear();
        }
        Some(this)
    }

    /// The batches of the nodes of `state`, and how many threads they are worth.
    pub fn batches(&self, state: State) -> (Vec<Range<NodeId>>, usize) {
        let exits = &self.layers[state as usize].exits;
        let arcs: usize = exits.iter().map(|exits| exits.arcs.len()).sum();
        let workers = self.machine.workers(arcs as u64 * (WAY_WORK + self.mean_weight));
        let len = if workers > 1 { task_len(arcs, workers).min(BATCH) } else { BATCH };
        let least = if self.machine.always_splits { 1 } else { ARCS_PER_MOVE * exits.len() };
        (batches(self.nfa.graph, exits, len.max(least)), workers)
    }

    pub fn scratch(&self, state: State) -> Scratch<'_> {
        let are_targets =
            Step::from(self.nfa, state).is_some_and(|step| step.next == self.nfa.accept);
        Scratch { ways: Vec::new(), uniter: Uniter::new(&self.sets, are_targets) }
    }

    /// The sets of `state`, and the pools that hold the new ones.
    fn rows(&self, state: State, room: Room, budget: &mut Budget) -> Option<(Vec<Set>, Vec<Pool>)> {
        let (wanted, (batches, workers)) =
            (&self.layers[state as usize].nodes, self.batches(state));
        budget.prepay_memory(wanted.len() * size_of::<Set>() / 2)?;
        let mut rows = vec![Set::default(); wanted.len() + 1];
        let firsts = Vec::from_iter(batches.iter().map(|nodes| wanted.number(nodes.start)));
        let mut rest = &mut rows[..];
        let tasks = batches.iter().zip(firsts).rev();
        let tasks =
            tasks.map_while(|(nodes, first)| Some((nodes, first, rest.split_off_mut(first..)?)));
        let (numbers, words) = (AtomicU32::new(self.sets.next_pool()), AtomicUsize::new(0));
        let pools = budget.share(workers, tasks, |tasks, budget| {
            let Scratch { mut ways, mut uniter } = self.scratch(state);
            let (mut pool, mut spent) = (Pool::new(numbers.fetch_add(1, Relaxed)), 0);
            for (nodes, first, rows) in tasks {
                let before = pool.words();
                let most = room.words.checked_sub(words.load(Relaxed))? + before;
                self.machine.instructions.run(
                    #[inline(always)]
                    || {
                        let (ways, finding) = self.ways(state, nodes, &mut ways);
                        for ways in ways.chunk_by(|a, b| a.near == b.near) {
                            let row = &mut rows[wanted.number(ways[0].near) - first];
                            if let [only] = ways {
                                *row = only.set;
                                continue;
                            }
                            *row = uniter.keep(ways, &mut pool);
                            let work = uniter.take_work();
                            spent += work;
                            budget.spend(work)?;
                            (pool.words() <= most && spent <= room.nanoseconds).then_some(())?;
                        }
                        budget.spend(finding)
                    },
                )?;
                words.fetch_add(pool.words() - before, Relaxed);
            }
            Some(pool)
        })?;
        Some((rows, pools))
    }

    /// In order, the ways on from `nodes` at `state` that lead to some target. Also returns the work.
    #[inline(always)]
    pub fn ways<'w>(
        &self,
        state: State,
        nodes: &Range<NodeId>,
        ways: &'w mut Vec<Way>,
    ) -> (&'w [Way], u64) {
        let (layer, mut len, mut seen) = (&self.layers[state as usize], 0, 0);
        for exits in &layer.exits {
            let (arcs, next) = (exits.of(nodes), exits.next as usize);
            if ways.len() < len + arcs.len() {
                ways.resize(len + arcs.len(), Way::default());
            }
            let (ways, later, rows) =
                (&mut ways[..], &self.layers[next].nodes, &self.rows[next][..]);
            let accepts = exits.next == self.nfa.accept;
            let found = len..len + arcs.len();
            for (way, &(near, far)) in ways[found.clone()].iter_mut().zip(arcs) {
                let set = if accepts { self.sets.only(far) } else { rows[later.number(far)] };
                *way = Way { near, set };
            }
            // Sifting in the loop above would make each write wait for the cache miss before it.
            if !accepts || exits.has_others {
                for at in found {
                    let way = ways[at];
                    ways[len] = way;
                    len += usize::from(
                        !way.set.is_empty() & (!exits.has_others || layer.nodes.contains(way.near)),
                    );
                }
            } else {
                len = found.end;
            }
            seen += arcs.len() as u64;
        }
        let merges = self.nfa.moves.get(state as usize).len().next_power_of_two().ilog2();
        if merges > 0 {
            // The stable sort merges the runs that it finds.
            ways[..len].sort_by_key(|way| way.near);
        }
        (&ways[..len], WAY_WORK * seen + MERGING_WORK * u64::from(merges) * len as u64)
    }

    /// The number of targets of a node that is wanted at `state`.
    #[inline(always)]
    pub fn size_at(&self, state: State, node: NodeId) -> u32 {
        self.sets.len(self.rows[state as usize][self.layers[state as usize].nodes.number(node)])
    }
}
