//! What every strategy is given.

use crate::graph::{Direction, Graph};
use crate::query::Query;
use crate::tuned::forced::Forced;
use crate::tuned::nfa::Nfa;
use crate::tuned::support::budget::Budget;
use crate::tuned::support::grouped::{Grouped, TURNING_WORK};
use crate::tuned::support::listing::{Listing, Size, check_pairs, collect, total};
use crate::tuned::support::machine::Machine;
use crate::tuned::support::output::{Attempt, Output};

/// One query with both ends free.
#[derive(Clone, Copy)]
pub(crate) struct Job<'j, 'o> {
    pub graph: &'j Graph,
    pub query: &'j Query,
    /// It may read backward.
    pub nfa: &'j Nfa<'j>,
    pub machine: Machine,
    pub forced: Forced,
    pub output: &'j Output<'o>,
}

impl Job<'_, '_> {
    /// Whether the sizes of a listing will be asked for.
    pub fn needs_sizes(self) -> bool {
        self.nfa.direction == Direction::Backward || !self.output.is_stream()
    }

    /// Answers that are found backward have to be held and turned round. So they must not outnumber the
    /// arcs that the query starts on, and must fit in memory three times.
    pub fn can_deliver(self, count: u64) -> bool {
        self.nfa.direction == Direction::Forward
            || count <= self.nfa.last_arc_count().min(u32::MAX.into())
                && check_pairs(3 * count).is_ok()
    }

    /// Hands over the answers of `listing`, which has them as the automaton reads them.
    pub fn deliver<S: Size>(
        self,
        listing: &impl Listing,
        sizes: impl FnOnce(&mut Budget) -> Option<Vec<S>>,
        budget: &mut Budget,
    ) -> Attempt {
        let Self { nfa, machine, output, .. } = self;
        if nfa.direction == Direction::Forward {
            return output.receive(listing, sizes, machine, budget);
        }
        let sizes = sizes(budget)?;
        let count = total(&sizes);
        self.can_deliver(count).then_some(())?;
        let pairs = collect(listing, &sizes, machine, budget)?;
        budget.prepay(TURNING_WORK * count)?;
        let turned = Grouped::turned(&pairs, self.graph.node_count(), machine);
        drop(pairs);
        output.receive(&turned, |_| Some(turned.sizes()), machine, budget)
    }
}
