//! The sources of the layers, with the number and the list of the targets of each.

use std::ops::Range;
use std::sync::OnceLock;

use super::products::{Layers, Scratch};
use crate::graph::NodeId;
use crate::tuned::support::budget::Budget;
use crate::tuned::support::listing::{Listing, Taker};

/// The unions that are made for their sizes are kept for listing, up to this many targets in all,
const MOST_KEPT: usize = 4 << 20;
/// and as long as making them again would be more work than this for each target.
const KEEPING_WORK: u64 = 2;

/// The sources, in batches.
pub(super) struct Sources<'l> {
    layers: &'l Layers<'l>,
    batches: Vec<Batch>,
    workers: usize,
}

struct Batch {
    nodes: Range<NodeId>,
    /// The lists of its first few sources that fork, each after its length.
    kept: OnceLock<Vec<NodeId>>,
}

impl<'l> Sources<'l> {
    pub fn new(layers: &'l Layers<'l>) -> Self {
        let (batches, workers) = layers.batches(layers.nfa.start);
        let batches = batches.into_iter().map(|nodes| Batch { nodes, kept: OnceLock::new() });
        Self { layers, batches: batches.collect(), workers }
    }

    /// The number of answers of each batch.
    pub fn sizes(&self, budget: &mut Budget) -> Option<Vec<u64>> {
        let (layers, mut sizes) = (self.layers, vec![0; self.batches.len()]);
        let room = if layers.sets.is_listed { MOST_KEPT / self.workers } else { 0 };
        budget.share(self.workers, self.batches.iter().zip(&mut sizes), |tasks, budget| {
            let mut counter =
                Counter { scratch: self.scratch(), count: 0, room, unions: Vec::new() };
            for (batch, size) in tasks {
                let before = counter.count;
                layers.machine.instructions.run(
                    #[inline(always)]
                    || counter.add(layers, batch, budget),
                )?;
                *size = counter.count - before;
            }
            Some(())
        })?;
        Some(sizes)
    }
}

/// One thread's count of answers.
struct Counter<'l> {
    scratch: Scratch<'l>,
    count: u64,
    /// How many more targets it may keep, and those of the present batch.
    room: usize,
    unions: Vec<NodeId>,
}

impl Counter<'_> {
    #[inline(always)]
    fn add(&mut self, layers: &Layers, batch: &Batch, budget: &mut Budget) -> Option<()> {
        let Self { scratch: Scratch { ways, uniter }, room, unions, .. } = self;
        let (ways, finding) = layers.ways(layers.nfa.start, &batch.nodes, ways);
        let (mut count, mut spent) = (self.count, 0);
        for ways in ways.chunk_by(|a, b| a.near == b.near) {
            if let [only] = ways {
                count += u64::from(layers.sets.len(only.set));
                continue;
            }
            if unions.len() < *room {
                let list = uniter.sorted(ways);
                unions.push(NodeId(list.len() as u32));
                unions.extend_from_slice(list);
                count += list.len() as u64;
            } else {
                count += u64::from(uniter.size(ways));
            }
            let work = uniter.take_work();
            spent += work;
            budget.prove_answers(count);
            budget.spend(work)?;
        }
        if !unions.is_empty() {
            let pays = spent >= KEEPING_WORK * unions.len() as u64;
            *room = if pays { room.saturating_sub(unions.len()) } else { 0 };
            batch.kept.get_or_init(|| unions.clone());
            unions.clear();
        }
        self.count = count;
        budget.prove_answers(count);
        budget.spend(finding)
    }
}

impl<'l> Listing for Sources<'l> {
    type Scratch = Scratch<'l>;

    fn scratch(&self) -> Scratch<'l> {
        self.layers.scratch(self.layers.nfa.start)
    }

    fn group_count(&self) -> usize {
        self.batches.len()
    }

    #[inline(always)]
    fn list(&self, group: usize, scratch: &mut Scratch, taker: &mut impl Taker) -> Option<()> {
        let (layers, batch, Scratch { ways, uniter }) =
            (self.layers, &self.batches[group], scratch);
        let (ways, finding) = layers.ways(layers.nfa.start, &batch.nodes, ways);
        let mut kept = batch.kept.get().map_or(&[][..], Vec::as_slice);
        for ways in ways.chunk_by(|a, b| a.near == b.near) {
            let (source, list) = match (ways, kept) {
                ([only], _) => (only.near, Some(layers.sets.list(&only.set))),
                (_, [len, rest @ ..]) => {
                    let list;
                    (list, kept) = rest.split_at(len.index());
                    (ways[0].near, Some(list))
                }
                (_, []) => (ways[0].near, None),
            };
            match list {
                _ if !taker.wants(source) => {}
                Some(list) => taker.take(source, list)?,
                None => {
                    taker.take(source, uniter.sorted(ways))?;
                    taker.spend(uniter.take_work())?;
                }
            }
        }
        taker.spend(finding)
    }
}
