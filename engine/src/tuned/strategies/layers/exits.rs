//! The arcs on which nodes leave a state by one move, in the order of those nodes.

use std::borrow::Cow;
use std::ops::Range;

use crate::graph::{Adjacency, Direction, LabelId, NodeId, Pair};
use crate::tuned::nfa::{Move, Nfa, Read, State};
use crate::tuned::support::budget::Budget;
use crate::tuned::support::cache::{MISSES_AT_ONCE, arcs_per_look_up, look_ahead};
use crate::tuned::support::machine::Machine;
use crate::tuned::support::node_set::{NodeBits, NodeSet};
use crate::tuned::support::shape::{SAMPLE, holds_for_most, sample};

/// The work of looking up the arcs of a node that is in the cache, and of copying one of them.
const LOOK_UP_WORK: u64 = 12;
const COPY_WORK: u64 = 2;
/// Each part is a list to search, so there are only enough to keep the threads busy.
const PARTS_PER_WORKER: usize = 3;
/// Arcs are sifted this many at a time.
const SIEVE: usize = 256;
/// At a node with no more arcs, sifting them is quicker than a search.
const FEW: usize = 8;

#[derive(Default)]
pub(super) struct Exits<'n> {
    pub next: State,
    /// Each as its near and its far end.
    pub arcs: Cow<'n, [Pair]>,
    /// Whether the arcs of nodes that are not wanted were too few to take out.
    pub has_others: bool,
}

impl<'n> Exits<'n> {
    /// Those of the `wanted` nodes, or with `None` of all. Threads make them in several parts, in order.
    #[inline(always)]
    pub fn new(
        nfa: &'n Nfa,
        Move { read, next }: Move,
        wanted: Option<&NodeSet>,
        machine: Machine,
        budget: &mut Budget,
    ) -> Option<Vec<Self>> {
        let (graph, count) = (nfa.graph, nfa.graph.node_count());
        let look_ups = wanted.map_or(usize::MAX, |wanted| arcs_per_look_up(graph) * wanted.len());
        let nodes = match read {
            Read::Label(Direction::Forward, label)
                if wanted.is_none_or(|wanted| has_most(wanted, graph.with_label(label))) =>
            {
                let arcs = graph.with_label(label).into();
                return Some(vec![Self { next, arcs, has_others: wanted.is_some() }]);
            }
            Read::Label(direction, label) if graph.with_label(label).len() < look_ups => {
                let arcs = graph.with_label(label);
                if let (Direction::Forward, Some(wanted)) = (direction, wanted) {
                    return Self::in_parts(
                        (arcs, 1),
                        next,
                        machine,
                        budget,
                        #[inline(always)]
                        |arcs, budget| sifted(arcs, wanted, budget),
                    );
                }
                // The label's list is in the order of the far ends, but shows whom to look up.
                budget.prepay(arcs.len() as u64)?;
                let is_wanted = |node| wanted.is_none_or(|wanted| wanted.contains(node));
                NodeBits::of(count, arcs, |arc| (is_wanted(arc.1), arc.1), machine).nodes()
            }
            _ => wanted.map_or_else(|| (0..count as u32).map(NodeId).collect(), NodeSet::nodes),
        };
        Self::in_parts(
            (&nodes, LOOK_UP_WORK),
            next,
            machine,
            budget,
            #[inline(always)]
            |nodes, budget| looked_up(nfa, read, nodes, budget),
        )
    }

    /// Shares out `items`, which take this much work each.
    fn in_parts<T: Sync>(
        (items, work): (&[T], u64),
        next: State,
        machine: Machine,
        budget: &mut Budget,
        arcs_of: impl Fn(&[T], &mut Budget) -> Option<Vec<Pair>> + Sync,
    ) -> Option<Vec<Self>> {
        let workers = machine.workers(work * items.len() as u64);
        let parts = if workers > 1 { PARTS_PER_WORKER * workers } else { 1 };
        let tasks = items.chunks(items.len().div_ceil(parts).max(1));
        let mut all = Vec::from_iter(tasks.clone().map(|_| Self { next, ..Self::default() }));
        budget.share(workers, tasks.zip(&mut all), |tasks, budget| {
            for (items, part) in tasks {
                part.arcs = Cow::Owned(machine.instructions.run(
                    #[inline(always)]
                    || arcs_of(items, budget),
                )?);
            }
            Some(())
        })?;
        Some(all)
    }

    /// The arcs of these nodes.
    #[inline(always)]
    pub fn of(&self, nodes: &Range<NodeId>) -> &[Pair] {
        let (Some(first), Some(last)) = (self.arcs.first(), self.arcs.last()) else { return &[] };
        if last.0 < nodes.start || nodes.end <= first.0 {
            return &[];
        }
        let rest = &self.arcs[self.arcs.partition_point(|arc| arc.0 < nodes.start)..];
        &rest[..rest.partition_point(|arc| arc.0 < nodes.end)]
    }

    /// The memory that it has taken.
    pub fn bytes(&self) -> usize {
        if let Cow::Owned(arcs) = &self.arcs { size_of_val(&arcs[..]) } else { 0 }
    }
}

/// Whether most of `arcs` seem to start at `wanted` nodes.
fn has_most(wanted: &NodeSet, arcs: &[Pair]) -> bool {
    holds_for_most(arcs, |at| wanted.contains(arcs[at].0))
}

/// Whether a sample of `exits` has a node with several.
pub(super) fn may_fork(exits: &[Exits]) -> bool {
    let degree =
        |node: NodeId| exits.iter().map(move |exits| exits.of(&(node..NodeId(node.0 + 1))).len());
    let mut arcs = exits.iter().flat_map(|exits| sample(&exits.arcs).map(|at| exits.arcs[at]));
    exits.len() > SAMPLE || arcs.any(|arc| degree(arc.0).sum::<usize>() > 1)
}

/// Those of `arcs` that start at `wanted` nodes.
#[inline(always)]
fn sifted(arcs: &[Pair], wanted: &NodeSet, budget: &mut Budget) -> Option<Vec<Pair>> {
    let (mut kept, mut sieve) =
        (Vec::with_capacity(wanted.len().min(arcs.len())), [Pair::default(); SIEVE]);
    for arcs in arcs.chunks(SIEVE) {
        let mut len = 0;
        for &arc in arcs {
            sieve[len % SIEVE] = arc;
            len += usize::from(wanted.contains(arc.0));
        }
        kept.extend_from_slice(&sieve[..len]);
        budget.spend(arcs.len() as u64 + COPY_WORK * len as u64)?;
    }
    Some(kept)
}

/// The arcs that `read` crosses from `nodes`.
#[inline(always)]
fn looked_up(nfa: &Nfa, read: Read, nodes: &[NodeId], budget: &mut Budget) -> Option<Vec<Pair>> {
    let node_work = LOOK_UP_WORK + nfa.detour_work() / MISSES_AT_ONCE;
    let mut arcs = Vec::with_capacity(nodes.len());
    for first in (0..nodes.len()).step_by(SIEVE / FEW) {
        let (some, before) = (first..nodes.len().min(first + SIEVE / FEW), arcs.len());
        match read {
            Read::Label(direction, label) => {
                append_labelled(nfa.graph, (direction, label), nodes, some.clone(), &mut arcs)
            }
            _ => {
                for &node in &nodes[some.clone()] {
                    budget.spend(nfa.cross(read, node, |far| arcs.push((node, far))))?;
                }
            }
        }
        budget.spend(node_work * some.len() as u64 + COPY_WORK * (arcs.len() - before) as u64)?;
    }
    Some(arcs)
}

/// Appends the arcs of one label at `some` of `nodes`, which are few enough for one sieve.
#[inline(always)]
fn append_labelled(
    graph: &Adjacency,
    (direction, label): (Direction, LabelId),
    nodes: &[NodeId],
    some: Range<usize>,
    arcs: &mut Vec<Pair>,
) {
    let (mut sieve, mut len) = ([Pair::default(); SIEVE], 0);
    // The processor fetches the arcs of nodes that follow each other by itself.
    let is_scattered = nodes[some.end - 1].index() - nodes[some.start].index() > 2 * some.len();
    let lists = graph.lists(direction);
    for at in some {
        if is_scattered {
            look_ahead(graph, direction, &nodes[at..]);
        }
        let (node, all) = (nodes[at], lists.get(nodes[at].index()));
        if all.len() <= FEW {
            for &(own, far) in all {
                sieve[len % SIEVE] = (node, far);
                len += usize::from(own == label);
            }
        } else {
            arcs.extend_from_slice(&sieve[..std::mem::take(&mut len)]);
            arcs.extend(
                graph.labelled_quickly(node, label, direction).iter().map(|arc| (node, arc.1)),
            );
        }
    }
    arcs.extend_from_slice(&sieve[..len]);
}

/// Cuts the nodes of `graph` into ranges that each have about `len` of the arcs of `exits`.
pub(super) fn batches(graph: &Adjacency, exits: &[Exits], len: usize) -> Vec<Range<NodeId>> {
    let lists = exits.len().max(1);
    let samples = exits.iter().flat_map(|exits| exits.arcs.iter().step_by(len.div_ceil(lists)));
    let mut samples = Vec::from_iter(samples.map(|arc| arc.0));
    samples.sort_unstable();
    let mut cuts = Vec::from_iter(samples.into_iter().step_by(lists));
    cuts.push(NodeId(graph.node_count() as u32));
    cuts.dedup();
    cuts.windows(2).map(|two| two[0]..two[1]).collect()
}
