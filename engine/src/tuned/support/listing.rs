//! Listing answers in order, from any strategy that can give the targets of one source.

use std::mem::MaybeUninit;

use super::budget::Budget;
use super::machine::{Machine, task_len};
use super::pages::expect_to_fill;
use crate::graph::{NodeId, Pair};
use crate::limits::{TooLarge, check_memory};

/// The work of handing over one target, and that of turning to one source.
const TARGET_WORK: u64 = 2;
const SOURCE_WORK: u64 = 4;

/// Groups of sources in order, numbered from zero, whose targets any thread can list.
/// A thread asks for rising numbers, inside `Instructions::run`.
pub(crate) trait Listing: Sync {
    /// One thread's space.
    type Scratch;

    fn scratch(&self) -> Self::Scratch;

    fn group_count(&self) -> usize;

    /// Hands over the sources of one group, in order. `None` as soon as `taker` returns that.
    fn list(&self, group: usize, scratch: &mut Self::Scratch, taker: &mut impl Taker)
    -> Option<()>;
}

/// Whoever gets the answers of a [`Listing`]. `None` tells it to stop.
pub(crate) trait Taker {
    /// Whether the targets of `source` are worth finding.
    fn wants(&self, source: NodeId) -> bool;

    /// Takes those of a wanted source, sorted. There may be none.
    fn take(&mut self, source: NodeId, targets: &[NodeId]) -> Option<()>;

    /// Notes the work of finding targets, beyond writing them down.
    fn spend(&mut self, work: u64) -> Option<()>;
}

/// The number of answers of a group.
pub(crate) trait Size: Copy + Into<u64> + Sync {}

impl Size for u32 {}
impl Size for u64 {}

/// The work of handing over a source with this many targets.
#[inline(always)]
pub(crate) fn handing_work(targets: usize) -> u64 {
    SOURCE_WORK + TARGET_WORK * targets as u64
}

/// All the answers, given how many each group has. Their room must have been checked.
pub(crate) fn collect(
    listing: &impl Listing,
    sizes: &[impl Size],
    machine: Machine,
    budget: &mut Budget,
) -> Option<Vec<Pair>> {
    let count = total(sizes);
    budget.prove_answers(count);
    let mut pairs: Vec<Pair> = Vec::with_capacity(count as usize);
    let mut rest = &mut pairs.spare_capacity_mut()[..count as usize];
    expect_to_fill(rest);

    let workers = machine.workers(TARGET_WORK * count + SOURCE_WORK * sizes.len() as u64);
    let (mut next, wanted) = (0, task_len(count as usize, workers));
    let tasks = std::iter::from_fn(|| {
        let (first, mut len) = (next, 0);
        while next < sizes.len() && len < wanted {
            (len, next) = (len + sizes[next].into() as usize, next + 1);
        }
        (len > 0).then_some((first..next, rest.split_off_mut(..len)?))
    });
    budget.settle()?;
    let written = budget.share(workers, tasks, |tasks, budget| {
        let (mut scratch, mut written) = (listing.scratch(), 0);
        for (groups, slots) in tasks {
            written += machine.instructions.run(
                #[inline(always)]
                || {
                    let (len, mut writer) = (slots.len(), Writer { slots, budget });
                    for group in groups.filter(|&group| sizes[group].into() > 0) {
                        listing.list(group, &mut scratch, &mut writer)?;
                    }
                    Some(len - writer.slots.len())
                },
            )?;
        }
        Some(written)
    })?;
    assert_eq!(written.iter().sum::<usize>(), count as usize, "the sizes are exact");
    // SAFETY: The tasks had disjoint parts of the first `count` slots, and have written that many.
    // Zeroing them first would be a pass of one thread over all the answers.
    #[allow(unsafe_code)]
    unsafe {
        pairs.set_len(count as usize);
    }
    Some(pairs)
}

/// Fills slots from the front.
struct Writer<'w, 'b> {
    /// Those that are still empty.
    slots: &'w mut [MaybeUninit<Pair>],
    budget: &'w mut Budget<'b>,
}

impl Taker for Writer<'_, '_> {
    #[inline(always)]
    fn wants(&self, _: NodeId) -> bool {
        true
    }

    #[inline(always)]
    fn take(&mut self, source: NodeId, targets: &[NodeId]) -> Option<()> {
        let (slots, rest) = std::mem::take(&mut self.slots).split_at_mut(targets.len());
        self.slots = rest;
        match (slots, targets) {
            // Most lists are this short, and starting a loop on vectors would take longer.
            ([slot], &[target]) => *slot = MaybeUninit::new((source, target)),
            (slots, _) => {
                for (slot, &target) in slots.iter_mut().zip(targets) {
                    slot.write((source, target));
                }
            }
        }
        self.budget.spend(handing_work(targets.len()))
    }

    #[inline(always)]
    fn spend(&mut self, work: u64) -> Option<()> {
        self.budget.spend(work)
    }
}

pub(crate) fn total(sizes: &[impl Size]) -> u64 {
    sizes.iter().map(|&size| size.into()).sum()
}

pub(crate) fn check_pairs(count: u64) -> Result<(), TooLarge> {
    check_memory("holding all the answers", u128::from(count) * size_of::<Pair>() as u128)
}
