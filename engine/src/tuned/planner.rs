//! The choice of strategy. It depends on the sizes of the input, and never changes an answer.
//!
//! A fixed end and Test get one search. With both ends free, the plans are asked in turn, and each
//! may decline: matrices, if their cost is the least; lanes from few sources; layers; lanes from few
//! targets; the circuit. Sizes can mislead, so
//! a search from each source runs alongside as far as the plans fail to prove their worth (see
//! `support/race.rs`). It also answers if they all decline. Witness races two searches.

use std::sync::Arc;

use super::forced::{Forced, Way};
use super::nfa::{Nfa, Read, Recent};
use super::strategies::search::{self, BothEnds, EachSource, Flood, Search};
use super::strategies::{Job, Strategy, circuit, lanes, layers, matrices};
use super::support::budget::{Bill, Budget};
use super::support::clock::{Clock, Halt};
use super::support::machine::Machine;
use super::support::output::{Attempt, Output, Sink};
use super::support::race::{Race, Rival};
use super::support::shape::is_mostly_single;
use super::support::sorter::Sorter;
use crate::graph::{Direction, Graph, NodeId, Pair};
use crate::limits::TooLarge;
use crate::query::Query;

/// An end of a query is rare if it has this many times fewer arcs than the other. The lists by
/// label serve forward steps better, so a smaller difference is not worth reading backward for.
const RARER_END: u64 = 8;
/// The work of building an automaton, for each of its moves.
const MOVE_BUILDING_WORK: u64 = 100;
/// The backward automaton is not built unless the query starts on this many arcs for each move,
const REVERSAL_ARCS_PER_MOVE: u64 = 16;
/// and on this many more.
const REVERSAL_ARCS: u64 = 1000;
/// An automaton with more states is long. Lanes and layers keep an array of the nodes for each
/// state, and a long query's circuit is much larger than the graph.
const SHORT_QUERY_STATES: usize = 16;
/// The circuit of a product with no more nodes is built in milliseconds, so it is always tried.
const SMALL_PRODUCT: usize = 1 << 20;
/// The least work of Theorem 5.7 at a node that starts no path: eight steps of two nanoseconds.
const PAPER_START_WORK: u64 = 16;
/// The same for Theorem 5.4, which has no marks to clear.
const PAPER_WITNESS_START_WORK: u64 = 8;

/// A graph, what may be used on it, and the scratch space that is kept between queries.
#[derive(Debug)]
pub(crate) struct Planner<'g> {
    graph: &'g Graph,
    pub machine: Machine,
    pub clock: Clock,
    forced: Forced,
    recent: Recent<'g>,
    searches: [Search; 2],
    sorter: Sorter,
    /// The far ends that the last search found.
    ends: Vec<NodeId>,
    /// What answered the last query, and the work of all that was tried.
    pub last: Option<(Strategy, u64)>,
}

impl<'g> Planner<'g> {
    pub fn new(graph: &'g Graph, machine: Machine, forced: Forced) -> Self {
        Self {
            graph,
            machine,
            clock: Clock::default(),
            forced,
            recent: Recent::default(),
            searches: Default::default(),
            sorter: Sorter::default(),
            ends: Vec::new(),
            last: None,
        }
    }

    /// Answers a query with both ends free.
    pub fn answer(&mut self, query: &Query, sink: Sink) -> Result<(), Halt> {
        let (nfa, output) = (&*self.start(query, Direction::Forward)?, &Output::new(sink));
        let job = Job {
            graph: self.graph,
            query,
            nfa,
            machine: self.machine,
            forced: self.forced,
            output,
        };
        let floor = PAPER_START_WORK * self.graph.node_count() as u64 + nfa.least_first_arcs();
        let race = self.race(floor, output.may_stop_early());
        let mut rival = EachSource::new(job, &mut self.searches[0], &mut self.sorter);
        let (planned, work) = race.run(&mut rival, |budget| try_plans(job, budget))?;
        let strategy = match planned {
            Some(outcome) => outcome?,
            None => rival.finish(self.clock).map(|()| Strategy::Search)?,
        };
        self.last = Some((strategy, work + rival.work()));
        Ok(())
    }

    pub fn witness(&mut self, query: &Query) -> Result<Option<Pair>, Halt> {
        let (graph, forced) = (self.graph, self.forced);
        let forward = self.start(query, Direction::Forward)?;
        let race = self.race(PAPER_WITNESS_START_WORK * graph.node_count() as u64, false);
        let [deep, wide] = &mut self.searches;
        let mut flood = Flood::new(wide, &forward, forced.prefers_table());
        let (dived, work) = race.run(&mut flood, |budget| {
            let backward =
                read_backward(graph, query, &forward, || ends_rarely(&forward), forced, budget);
            let nfa = backward.as_ref().unwrap_or(&forward);
            let found = search::dive(deep.reset(nfa, forced.prefers_table(), 1), nfa, budget)?;
            let turn = |(near, far)| if backward.is_some() { (far, near) } else { (near, far) };
            Some(found.map(|pair| pair.map(turn)))
        })?;
        self.last = Some((Strategy::Search, work + flood.work()));
        Ok(dived.unwrap_or(Ok(flood.found))?)
    }

    /// The other ends of the paths that leave `start` in `direction`: all of them in order, or with
    /// a `limit` at least that many in any order.
    pub fn far_ends(
        &mut self,
        query: &Query,
        (start, direction): (NodeId, Direction),
        limit: Option<u64>,
    ) -> Result<&[NodeId], Halt> {
        let nfa = self.start(query, direction)?;
        let search = self.searches[0].reset(&nfa, self.forced.prefers_table(), 1);
        self.ends.clear();
        search::targets_of(
            search,
            &nfa,
            start,
            (limit.unwrap_or(u64::MAX), self.clock),
            &mut self.ends,
        )?;
        if limit.is_none() {
            self.sorter.sort_nodes(&mut self.ends, self.graph.node_count());
        }
        self.last = Some((Strategy::Search, search.work));
        Ok(&self.ends)
    }

    pub fn test(&mut self, query: &Query, pair: Pair) -> Result<bool, Halt> {
        let nfa = self.start(query, Direction::Forward)?;
        Ok(self.count_connected(&nfa, std::iter::once(pair), 1)? == 1)
    }

    /// The number of answers (v, v). It may stop at `limit`.
    pub fn count_loops(&mut self, query: &Query, limit: u64) -> Result<u64, Halt> {
        let nfa = self.start(query, Direction::Forward)?;
        if nfa.matches_empty {
            self.last = Some((Strategy::Search, 0));
            return Ok(self.graph.node_count() as u64);
        }
        let mut work = 0;
        if self.forced.allows(Way::Rows) {
            let mut account = |bill: Bill| {
                work += bill.work;
                self.clock.check().ok()
            };
            if let Some(count) = circuit::count_loops(
                &nfa,
                self.machine,
                &mut Budget::new(Clock::TICK, &mut account),
            ) {
                self.last = Some((Strategy::Circuit, work));
                return Ok(count);
            }
        }
        self.count_connected(&nfa, nfa.sources().into_iter().map(|node| (node, node)), limit)
    }

    /// How many of `pairs` are answers, up to `limit`.
    fn count_connected(
        &mut self,
        nfa: &Nfa,
        mut pairs: impl Iterator<Item = Pair>,
        limit: u64,
    ) -> Result<u64, Halt> {
        let prefers_table = self.forced.prefers_table();
        let searches = self.searches.each_mut().map(|search| search.reset(nfa, prefers_table, 2));
        let (mut both_ends, mut count) = (BothEnds::new(searches, nfa, self.clock), 0);
        while count < limit
            && let Some(pair) = pairs.next()
        {
            count += u64::from(both_ends.connects(pair)?);
        }
        self.last = Some((Strategy::Search, both_ends.work()));
        Ok(count)
    }

    /// Begins a new query with its automaton.
    fn start(&mut self, query: &Query, direction: Direction) -> Result<Arc<Nfa<'g>>, TooLarge> {
        self.last = None;
        let build = || Nfa::new(self.graph, query, direction, self.forced.keeps_epsilon);
        self.recent.get(query, direction, build)
    }

    fn race(&self, floor: u64, may_stop_early: bool) -> Race {
        Race { pace: self.forced.pace, clock: self.clock, floor, may_stop_early }
    }
}

/// The first plan that answers. `None` if all decline, or if they are told to give up.
fn try_plans(job: Job, budget: &mut Budget) -> Option<Result<Strategy, TooLarge>> {
    let Job { graph, query, nfa, forced, .. } = job;
    if takes_matrices(job) {
        return Some(matrices::answer(job, budget)?.map(|()| Strategy::Matrices));
    }
    let is_short = nfa.state_count() <= SHORT_QUERY_STATES;
    let [tries_lanes, tries_layers] =
        [Way::Lanes, Way::Layers].map(|way| is_short && forced.allows(way));
    // Lanes start at an end with few nodes, unless the other end is rare, and so reaches less.
    let (first, last) = (nfa.first_arc_count(), nfa.last_arc_count());
    if tries_lanes
        && !(tries_layers && nfa.is_one_step())
        && (first <= RARER_END * last && !forced.reads_backward)
        && let Some(outcome) = lanes::answer(job, budget)
    {
        return Some(outcome.map(|()| Strategy::Lanes));
    }
    budget.settle()?;
    let pays = || ends_rarely(nfa) || job.output.is_count() && descends_a_tree(nfa);
    let backward = read_backward(graph, query, nfa, pays, forced, budget);
    let backward = backward.as_ref().map(|nfa| Job { nfa, ..job });
    // A count is the same from either end. A list that is too long to turn round starts again.
    let (job, turned) =
        if job.output.is_count() { (backward.unwrap_or(job), None) } else { (job, backward) };
    let attempt = |plan: fn(Job, &mut Budget) -> Attempt, budget: &mut Budget| {
        turned.into_iter().chain([job]).find_map(|job| plan(job, budget))
    };
    if tries_layers && let Some(outcome) = attempt(layers::answer, budget) {
        return Some(outcome.map(|()| Strategy::Layers));
    }
    budget.settle()?;
    // Few targets come after layers, whose rows hold them in one word too.
    if tries_lanes
        && (last <= RARER_END * first || forced.reads_backward)
        && let Some(outcome) = lanes::answer(Job { nfa: &nfa.transposed(), ..job }, budget)
    {
        return Some(outcome.map(|()| Strategy::Lanes));
    }
    budget.settle()?;
    let tries_circuit = match forced.way {
        Some(way) => !matches!(way, Way::Search | Way::HashedSearch),
        None => {
            is_short
                || nfa.product_len() <= SMALL_PRODUCT
                || !search::beats_sharing(job.nfa, budget)?
        }
    };
    Some(tries_circuit.then(|| attempt(circuit::answer, budget))??.map(|()| Strategy::Circuit))
}

fn takes_matrices(job: Job) -> bool {
    matrices::cost(job.graph, job.query).is_some_and(|cost| match job.forced.way {
        None => cost < circuit::greatest_cost(job.nfa),
        Some(_) => job.forced.uses_tables().is_some(),
    })
}

fn ends_rarely(nfa: &Nfa) -> bool {
    RARER_END * nfa.last_arc_count() < nfa.first_arc_count()
}

/// Whether the query is a closure whose paths fork often, but seldom join. Read backward, most of its sets
/// are another set and one node, whose size takes no union.
fn descends_a_tree(nfa: &Nfa) -> bool {
    let main =
        nfa.closed_step().and_then(|moves| moves.iter().max_by_key(|&step| nfa.arcs_of([step])));
    let Some(Read::Label(direction, label)) = main.map(|step| step.read) else { return false };
    !is_mostly_single(nfa.graph, label, direction)
        && is_mostly_single(nfa.graph, label, direction.reversed())
}

/// The backward automaton, if it `pays`, the query is not tiny, and the budget allows for it.
fn read_backward<'g>(
    graph: &'g Graph,
    query: &Query,
    forward: &Nfa,
    pays: impl FnOnce() -> bool,
    forced: Forced,
    budget: &mut Budget,
) -> Option<Nfa<'g>> {
    let moves = forward.moves.items.len() as u64;
    let pays =
        forward.first_arc_count() >= REVERSAL_ARCS_PER_MOVE * moves + REVERSAL_ARCS && pays();
    (pays || forced.reads_backward).then(|| budget.prepay(MOVE_BUILDING_WORK * moves))??;
    Nfa::new(graph, query, Direction::Backward, forced.keeps_epsilon).ok()
}
