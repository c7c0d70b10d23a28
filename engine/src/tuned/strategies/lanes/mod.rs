//! Queries with few sources or few targets: one search that carries a bit for each of them.
//!
//! It declines if there are more than a word holds, or if the bits arrive at the same nodes so far
//! apart that a circuit does better.

mod ends;
mod flow;
mod lists;

use flow::{Flow, Lanes};
use lists::{FewSources, FewTargets, Lane};

use super::job::Job;
use crate::graph::{Direction, NodeId};
use crate::limits::memory_limit;
use crate::tuned::nfa::Nfa;
use crate::tuned::support::budget::Budget;
use crate::tuned::support::output::Attempt;

/// The automaton may read backward, and then the few are the targets.
pub(crate) fn answer(job: Job, budget: &mut Budget) -> Attempt {
    // A list would have to merge in every other node.
    if job.nfa.matches_empty && !job.output.is_count() {
        return None;
    }
    let few = ends::few_sources(job.nfa, u64::COUNT, budget)?;
    let bytes = job.nfa.product_len() * few.len().max(u16::COUNT).next_power_of_two() / 8;
    (bytes as u64 <= memory_limit() / 2).then_some(())?;
    // Large tables are what takes the time, so two threads each get words of half the width.
    let may_halve = few.len() > u16::COUNT || job.machine.always_splits;
    let workers = job.machine.workers(job.nfa.first_arc_count()).min(1 + usize::from(may_halve));
    let width = few.len().div_ceil(workers).max(1);
    let carry = match width {
        ..=16 => carry::<u16>,
        17..=32 => carry::<u32>,
        _ => carry::<u64>,
    };
    let (nfa, may_decline, is_count) = (job.nfa, job.forced.way.is_none(), job.output.is_count());
    let parts = budget.share(workers, few.chunks(width).enumerate(), |groups, budget| {
        let part = |(number, group)| {
            carry(nfa, group, (!is_count).then_some(number * width), may_decline, budget)
        };
        groups.map(part).collect::<Option<Vec<_>>>()
    })?;
    let (mut count, mut lanes, mut sources) = (0, Vec::new(), Vec::new());
    for part in parts.into_iter().flatten() {
        match part {
            Part::Count(answers) => count += answers,
            Part::Targets(more) => lanes.extend(more),
            Part::Sources(more) if sources.is_empty() => sources = more,
            Part::Sources(more) => sources.extend(more),
        }
    }
    if is_count {
        let others = u64::from(nfa.matches_empty) * (job.graph.node_count() - few.len()) as u64;
        job.output.set_count(others + count)
    } else if nfa.direction == Direction::Forward {
        lanes.sort_unstable_by_key(|lane| lane.source);
        let listing = FewSources(lanes);
        job.output.receive(&listing, |_| Some(listing.sizes()), job.machine, budget)
    } else {
        let listing = FewTargets::new(sources, &few);
        job.output.receive(&listing, |_| Some(listing.sizes()), job.machine, budget)
    }
}

/// The answers of some of the lanes.
enum Part {
    Count(u64),
    /// The few are sources.
    Targets(Vec<Lane>),
    /// The few are targets. In order, each source with the lanes that reach it.
    Sources(Vec<(NodeId, u64)>),
}

/// The answers of `group`. They are only counted, unless its first lane is given.
fn carry<L: Lanes>(
    nfa: &Nfa,
    group: &[NodeId],
    first_lane: Option<usize>,
    may_decline: bool,
    budget: &mut Budget,
) -> Option<Part> {
    let flow = Flow::<L>::new(nfa, group, may_decline, budget)?;
    Some(match (first_lane, nfa.direction) {
        (None, _) => Part::Count(flow.answers),
        (Some(_), Direction::Forward) => {
            budget.prepay(flow.answers)?;
            Part::Targets(Lane::all(group, flow.targets(), |node| flow.accepted(node)))
        }
        (Some(first), Direction::Backward) => {
            let with_lanes = |node| (node, flow.accepted(node) << first);
            Part::Sources(flow.targets().into_iter().map(with_lanes).collect())
        }
    })
}
