//! Queries without closures, as sparse matrix products from the last step to the first.
//!
//! It declines a query with a closure, and one whose sets grow so long that a circuit does better.

mod exits;
mod funnel;
mod lists;
mod products;
mod sets;
mod wanted;

use funnel::{Funnel, Step};
use lists::Sources;
use products::Layers;
use wanted::topological_order;

use super::job::Job;
use crate::limits::memory_limit;
use crate::tuned::nfa::State;
use crate::tuned::support::budget::Budget;
use crate::tuned::support::listing::total;
use crate::tuned::support::output::Attempt;

pub(crate) fn answer(job: Job, budget: &mut Budget) -> Attempt {
    let Job { nfa, output, .. } = job;
    let fits = nfa.product_len() as u64 <= memory_limit() / 32;
    let order = topological_order(nfa).filter(|_| fits && nfa.start != nfa.accept)?;
    if let Some(first) = output.is_count().then(|| Step::first(nfa)).flatten() {
        return output.set_count(count_by_funnel(job, &order, first, budget)?);
    }
    let layers = Layers::new(job, &order, None, budget)?;
    let sources = Sources::new(&layers);
    if output.is_count() {
        return output.set_count(total(&sources.sizes(budget)?));
    }
    job.deliver(&sources, |budget| sources.sizes(budget), budget)
}

fn count_by_funnel(job: Job, order: &[State], first: Step, budget: &mut Budget) -> Option<u64> {
    let Funnel { mut count, forking, crowd } = job.machine.instructions.run(
        #[inline(always)]
        || Funnel::new(job.nfa, first, job.machine, budget),
    )?;
    if forking.is_empty() && crowd.nodes.len() == 0 {
        return Some(count);
    }
    let (nodes, mut seeds) = (crowd.nodes.nodes(), vec![(job.nfa.start, forking)]);
    seeds.extend((!nodes.is_empty()).then(|| (first.next, crowd.nodes.into_bits())));
    let layers = Layers::new(job, order, Some(seeds), budget)?;
    for (node, sources) in nodes.into_iter().zip(crowd.sources) {
        count += u64::from(sources) * u64::from(layers.size_at(first.next, node));
    }
    Some(count + total(&Sources::new(&layers).sizes(budget)?))
}
