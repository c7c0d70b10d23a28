//! Where the answers of a query with free ends go. A plan and its rival share one.

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow;

use super::budget::Budget;
use super::listing::{Listing, Size, Taker, check_pairs, collect, handing_work, total};
use super::machine::Machine;
use crate::evaluate::check_room;
use crate::graph::{NodeId, Pair};
use crate::limits::TooLarge;

/// What a strategy makes of a query: `None` if it declines or gives up.
pub(crate) type Attempt = Option<Result<(), TooLarge>>;

pub(crate) enum Sink<'a> {
    /// Counting may stop at `limit`.
    Count {
        count: &'a mut u64,
        limit: u64,
    },
    Pairs(&'a mut Vec<Pair>),
    Stream(&'a mut dyn FnMut(NodeId, &[NodeId]) -> ControlFlow<()>),
}

pub(crate) struct Output<'a> {
    sink: RefCell<Sink<'a>>,
    /// The answers of the sources before this one have been taken. `u32::MAX` if no more are wanted.
    next: Cell<u32>,
}

impl<'a> Output<'a> {
    pub fn new(sink: Sink<'a>) -> Self {
        Self { sink: RefCell::new(sink), next: Cell::new(0) }
    }

    pub fn is_count(&self) -> bool {
        matches!(*self.sink.borrow(), Sink::Count { .. })
    }

    pub fn is_stream(&self) -> bool {
        matches!(*self.sink.borrow(), Sink::Stream(_))
    }

    pub fn may_stop_early(&self) -> bool {
        !matches!(*self.sink.borrow(), Sink::Count { limit: u64::MAX, .. } | Sink::Pairs(_))
    }

    pub fn wants(&self, source: NodeId) -> bool {
        source.0 >= self.next.get()
    }

    pub fn is_full(&self) -> bool {
        self.next.get() == u32::MAX
    }

    /// Whether a count would reach its limit with this many more answers.
    pub fn is_filled_by(&self, more: usize) -> bool {
        matches!(&*self.sink.borrow(), Sink::Count { count, limit } if **count + more as u64 >= *limit)
    }

    /// Takes the targets of the next source. They are sorted, unless they are only counted.
    #[inline]
    pub fn push(&self, source: NodeId, targets: &[NodeId]) -> Result<(), TooLarge> {
        let is_full = match &mut *self.sink.borrow_mut() {
            Sink::Count { count, limit } => {
                **count += targets.len() as u64;
                **count >= *limit
            }
            Sink::Pairs(pairs) => {
                check_room(pairs, targets.len())?;
                pairs.extend(targets.iter().map(|&target| (source, target)));
                false
            }
            Sink::Stream(visit) => !targets.is_empty() && visit(source, targets).is_break(),
        };
        self.next.set(if is_full { u32::MAX } else { source.0 + 1 });
        Ok(())
    }

    /// Adds to a count the answers of all the sources that are still wanted.
    pub fn add_count(&self, more: u64) {
        if let Sink::Count { count, .. } = &mut *self.sink.borrow_mut() {
            **count += more;
        }
    }

    /// Takes the number of all answers, in place of those counted so far.
    pub fn set_count(&self, all: u64) -> Attempt {
        if let Sink::Count { count, .. } = &mut *self.sink.borrow_mut() {
            **count = all;
        }
        Some(Ok(()))
    }

    /// Takes the answers of `listing`. `sizes` tells how many each group has.
    pub fn receive<S: Size>(
        &self,
        listing: &impl Listing,
        sizes: impl FnOnce(&mut Budget) -> Option<Vec<S>>,
        machine: Machine,
        budget: &mut Budget,
    ) -> Attempt {
        budget.start_delivering();
        if self.is_stream() {
            return machine.instructions.run(
                #[inline(always)]
                || self.stream(listing, budget),
            );
        }
        let sizes = sizes(budget)?;
        if let Err(refusal) = check_pairs(total(&sizes)) {
            return Some(Err(refusal));
        }
        let all = collect(listing, &sizes, machine, budget)?;
        if let Sink::Pairs(pairs) = &mut *self.sink.borrow_mut() {
            **pairs = all;
        }
        Some(Ok(()))
    }

    /// Goes on from wherever the rival has got to.
    #[inline(always)]
    fn stream(&self, listing: &impl Listing, budget: &mut Budget) -> Attempt {
        let mut scratch = listing.scratch();
        let mut streamer = Streamer { output: self, budget, answers: 0, ended: None };
        for group in 0..listing.group_count() {
            if listing.list(group, &mut scratch, &mut streamer).is_none() {
                return streamer.ended;
            }
        }
        Some(Ok(()))
    }
}

struct Streamer<'s, 'a, 'b> {
    output: &'s Output<'a>,
    budget: &'s mut Budget<'b>,
    answers: u64,
    /// The outcome, if it was the output that stopped the listing.
    ended: Attempt,
}

impl Taker for Streamer<'_, '_, '_> {
    #[inline(always)]
    fn wants(&self, source: NodeId) -> bool {
        self.output.wants(source)
    }

    #[inline(always)]
    fn take(&mut self, source: NodeId, targets: &[NodeId]) -> Option<()> {
        let pushed = self.output.push(source, targets);
        if pushed.is_err() || self.output.is_full() {
            self.ended = Some(pushed);
            return None;
        }
        self.answers += targets.len() as u64;
        self.budget.prove_answers(self.answers);
        self.budget.spend(handing_work(targets.len()))
    }

    #[inline(always)]
    fn spend(&mut self, work: u64) -> Option<()> {
        self.budget.spend(work)
    }
}
