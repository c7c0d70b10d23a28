//! Any query, by condensing the product into a circuit of unions in which sources share their sets.
//!
//! The circuit's rows are tried first, and given up for a sweep once they look set to take longer.
//! A count first takes out the pairs that pass through a pivot. The strategy declines if the circuit
//! does not fit in memory.

mod condense;
mod gates;
mod kept;
mod pivot;
mod roots;
mod rows;
mod runs;
mod sweep;

use condense::{Condensed, condense};
use gates::{Circuit, Root};
use roots::Roots;
use rows::Rows;

use super::job::Job;
use crate::graph::Direction;
use crate::tuned::forced::{Forced, Way};
use crate::tuned::nfa::Nfa;
use crate::tuned::support::budget::{Bill, Budget, PAPER_ARC, PAPER_NODE};
use crate::tuned::support::listing::check_pairs;
use crate::tuned::support::machine::{Line, Machine};
use crate::tuned::support::output::Attempt;
use crate::tuned::support::union::{Store, Targets};

/// A node of the product costs as much as this many of its arcs.
const ARCS_PER_NODE: u64 = 5;
/// The nanoseconds that condensing takes for an arc of the product.
const CONDENSE_ARC: u64 = 6;
/// Rows take at least this many nanoseconds a gate or wire, so a cheaper sweep is taken at once.
const LEAST_ROW_COST: u64 = 12;
/// Much of the work on rows is on one thread, so they race a sweep on at most this many.
const RACED_WORKERS: usize = 2;
/// Transposing a circuit costs about as much as this many passes of a sweep.
const TRANSPOSING_PASSES: usize = 10;

/// The work of a few plain passes over a circuit, for each gate and wire, as in transposing it or
/// looking for a pivot.
const PASS_WORK: u64 = 4;
/// A circuit with no more gates and wires for each node of the graph needs no proof of its worth:
/// the paper's algorithm spends as much on starting at each node as the first rows take.
const SMALL_SIZE_PER_NODE: u64 = 2;
/// When rows have taken this much work for each gate and wire, a pivot is worth looking for,
const ROW_PATIENCE: u64 = 16;
/// and in a large circuit after this much in all. Its rows would first fill much new memory, while
/// looking takes a fraction of what condensing did.
const MOST_PATIENCE: u64 = 16_000_000;

/// About how many nanoseconds it takes if all of the product is condensed, and then swept.
pub(crate) fn greatest_cost(nfa: &Nfa) -> u64 {
    let arcs = nfa.arcs_of(&nfa.moves.items);
    let passes = (nfa.graph.node_count() / Line::BITS) as u64;
    let size = arcs + ARCS_PER_NODE * arcs.min(nfa.product_len() as u64);
    size.saturating_mul(CONDENSE_ARC + passes / 2)
}

pub(crate) fn answer(job: Job, budget: &mut Budget) -> Attempt {
    if job.output.is_count() {
        job.output.set_count(count(job, budget)?)
    } else {
        list(job, budget)
    }
}

/// The number of answers (v, v). It declines unless the query is a closure such as `x+`, for which
/// they are the targets that lie on a cycle.
pub(crate) fn count_loops(nfa: &Nfa, machine: Machine, budget: &mut Budget) -> Option<u64> {
    let Condensed { circuit, has_cycle, .. } =
        nfa.is_closure().then(|| condense(nfa, machine, budget, |_| ()))??;
    let on_cycles = (0..has_cycle.len()).filter(|&gate| has_cycle[gate]);
    Some(on_cycles.map(|gate| circuit.own_targets(gate).len() as u64).sum())
}

fn count(Job { nfa, machine, forced, .. }: Job, budget: &mut Budget) -> Option<u64> {
    let (mut roots, mut corrections) = (0, 0);
    let tally =
        |root: Root| (roots, corrections) = (roots + 1, corrections + i64::from(root.correction));
    let Condensed { circuit, .. } = condense(nfa, machine, budget, tally)?;
    prove_worth(nfa, &circuit, budget);
    let only_themselves = if nfa.matches_empty { nfa.graph.node_count() - roots } else { 0 };
    let (mut count, mut circuits) = (only_themselves as u64, vec![circuit]);
    while let Some(circuit) = circuits.pop() {
        count += Evaluation { circuit: &circuit, machine, forced }.count(&mut circuits, budget)?;
        budget.prove_answers(count.saturating_add_signed(corrections));
    }
    Some(count.wrapping_add_signed(corrections))
}

fn list(job: Job, budget: &mut Budget) -> Attempt {
    let Job { nfa, machine, forced, .. } = job;
    let (nodes, mut roots) = (nfa.graph.node_count(), Vec::new());
    let Condensed { circuit, targets, .. } =
        condense(nfa, machine, budget, |root| roots.push(root))?;
    prove_worth(nfa, &circuit, budget);
    let evaluation = Evaluation { circuit: &circuit, machine, forced };
    let rows = if !job.needs_sizes() {
        Rows::for_listing(&circuit, evaluation.room(), machine, budget)?
    } else if let Some(rows) = evaluation.rows(true, budget) {
        rows
    } else {
        // Too many answers are refused in the time of a sweep.
        let count = evaluation.sweep(budget)?;
        job.can_deliver(count).then_some(())?;
        if let Err(refusal) = check_pairs(count) {
            return Some(Err(refusal));
        }
        evaluation.rows(false, budget)?
    };
    let (targets, matches_empty) = (Targets::new(targets), nfa.matches_empty);
    let roots = Roots { rows, roots: &roots, targets, nodes, matches_empty };
    job.deliver(&roots, |_| Some(roots.sizes()), budget)
}

/// Shows that searches from each source would have much to do, before the sets show it.
fn prove_worth(nfa: &Nfa, circuit: &Circuit, budget: &mut Budget) {
    let is_small = circuit.size() <= SMALL_SIZE_PER_NODE * nfa.graph.node_count() as u64;
    if is_small && nfa.direction == Direction::Forward {
        return;
    }
    // Only the answers are the same from both ends.
    budget.prove(circuit.heaviest_paths(match nfa.direction {
        Direction::Forward => [PAPER_NODE, PAPER_NODE, PAPER_ARC],
        Direction::Backward => [0, PAPER_NODE, 0],
    }));
}

/// The ways to evaluate one circuit.
struct Evaluation<'c> {
    circuit: &'c Circuit,
    machine: Machine,
    forced: Forced,
}

impl<'c> Evaluation<'c> {
    /// The number of answers, less those of the circuits that it adds to `rest`.
    fn count(&self, rest: &mut Vec<Circuit>, budget: &mut Budget) -> Option<u64> {
        let (circuit, is_forced) = (self.circuit, self.forced.way.is_some());
        let may_split = self.forced.allows(Way::Pivot);
        let mut split = may_split.then(|| pivot::at_giant_component(circuit, is_forced)).flatten();
        // Rows go first, and are broken off if they drag on and a pivot is found.
        let patience = if is_forced { 0 } else { MOST_PATIENCE.min(ROW_PATIENCE * circuit.size()) };
        let mut patience = may_split.then_some(patience);
        let instalment = budget.instalment();
        let mut account = |bill: Bill| {
            budget.pass_on(bill)?;
            patience = patience.map(|patience| patience.saturating_sub(bill.work));
            if split.is_none() && patience.take_if(|patience| *patience == 0).is_some() {
                budget.prepay(PASS_WORK * circuit.size())?;
                split = pivot::at_busiest_gate(circuit, is_forced);
            }
            split.is_none().then_some(())
        };
        let mut watched = Budget::new(instalment, &mut account);
        if watched.settle().is_some()
            && let Some(rows) = self.rows(true, &mut watched)
        {
            return Some(rows.count());
        }
        let Some(split) = split else { return self.sweep(budget) };
        budget.prove_answers(split.through_pivot);
        budget.spend(PASS_WORK * circuit.size())?;
        rest.extend(split.rest);
        Some(split.through_pivot)
    }

    fn room(&self) -> usize {
        match self.forced.way {
            Some(Way::FewRows) => 2,
            _ => Store::room(self.circuit.size()),
        }
    }

    /// The rows, unless `may_give_up` and a sweep is quicker, or the budget runs out.
    fn rows(&self, may_give_up: bool, budget: &mut Budget) -> Option<Rows<'c>> {
        let sweep_cost = sweep::cost(self.circuit, self.sweep_bits().0);
        let nanoseconds = match self.forced.way {
            _ if !may_give_up => u64::MAX,
            Some(Way::Sweep | Way::TransposedSweep) => return None,
            Some(_) => u64::MAX,
            None if sweep_cost < LEAST_ROW_COST * self.circuit.size() => return None,
            None => sweep_cost / self.machine.workers(sweep_cost).min(RACED_WORKERS) as u64,
        };
        Rows::new(self.circuit, self.room(), nanoseconds, self.machine, budget)
    }

    fn sweep(&self, budget: &mut Budget) -> Option<u64> {
        let transposes = match self.forced.way {
            Some(way) => way == Way::TransposedSweep,
            None => self.sweep_bits().1,
        };
        budget.prepay(u64::from(transposes) * PASS_WORK * self.circuit.size())?;
        let transposed = transposes.then(|| self.circuit.transposed());
        sweep::count(transposed.as_ref().unwrap_or(self.circuit), self.machine, budget)
    }

    /// How many bits a sweep has to carry, and whether those are the sources and not the targets.
    fn sweep_bits(&self) -> (usize, bool) {
        let sources = self.circuit.source_count();
        (self.circuit.target_count(), false).min((sources + TRANSPOSING_PASSES * Line::BITS, true))
    }
}
