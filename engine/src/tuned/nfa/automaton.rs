//! The automaton, and the arcs of its product with the graph.

use std::borrow::Cow;

use crate::graph::{Adjacency, Direction, LabelId, NodeId, Pair};
use crate::lists::Lists;
use crate::tuned::support::cache::miss_work;
use crate::tuned::support::node_set::NodeBits;

pub(crate) type State = u32;

/// Past this many moves from one state, they are not tried one by one.
pub(crate) const MANY_MOVES: usize = 8;
/// Trying one move at a node costs about as much as looking this many arcs up among the moves.
const ARCS_PER_MOVE: usize = 4;
/// With more first arcs a node than this, nearly every node is a source, so none is ruled out.
const DENSE_DEGREE: u64 = 8;
/// The work of passing over the arcs of one excluded label at a node.
const SKIPPING_WORK: u64 = 4;

/// What a move reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Read {
    Label(Direction, LabelId),
    /// An arc whose label is not on this list of `Nfa::excluded`.
    Except(Direction, u32),
    #[default]
    Nothing,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Move {
    pub read: Read,
    pub next: State,
}

/// An automaton with one accepting state, so that each target is one node of the product.
#[derive(Debug)]
pub(crate) struct Nfa<'g> {
    pub graph: &'g Adjacency,
    /// For each state, sorted by what they read.
    pub moves: Lists<Move>,
    /// Each list is sorted.
    pub(super) excluded: Lists<LabelId>,
    pub start: State,
    pub accept: State,
    pub matches_empty: bool,
    /// Backward if it reads each path from its target to its source.
    pub direction: Direction,
}

impl Nfa<'_> {
    pub fn state_count(&self) -> usize {
        self.moves.len()
    }

    /// The number of nodes of the product.
    pub fn product_len(&self) -> usize {
        self.state_count().saturating_mul(self.graph.node_count())
    }

    /// The same states with every move turned round. Only good for searching.
    pub fn transposed(&self) -> Self {
        let turned = self.moves.entries().map(|(from, &Move { read, next })| {
            (next as usize, Move { read: read.reversed(), next: from as State })
        });
        let mut moves = Lists::group(self.state_count(), turned, crate::Unmetered);
        for state in 0..moves.len() {
            let range = moves.range(state);
            moves.items[range].sort_unstable();
        }
        let (start, accept) = (self.accept, self.start);
        Self {
            moves,
            excluded: self.excluded.clone(),
            start,
            accept,
            direction: self.direction.reversed(),
            ..*self
        }
    }

    /// At most how many arcs of the product these moves make.
    pub fn arcs_of<'m>(&self, moves: impl IntoIterator<Item = &'m Move>) -> u64 {
        let arcs = |step: &Move| match step.read {
            Read::Label(_, label) => self.graph.with_label(label).len(),
            Read::Except(..) => self.graph.arc_count(),
            Read::Nothing => self.graph.node_count(),
        };
        moves.into_iter().map(|step| arcs(step) as u64).sum()
    }

    /// The moves that can read the first arc of a path.
    pub fn first_moves(&self) -> Vec<Move> {
        let (mut first, mut stack) = (Vec::new(), vec![self.start]);
        let mut is_seen = vec![false; self.state_count()];
        while let Some(state) = stack.pop() {
            if !std::mem::replace(&mut is_seen[state as usize], true) {
                for &step in self.moves.get(state as usize) {
                    match step.read {
                        Read::Nothing => stack.push(step.next),
                        _ => first.push(step),
                    }
                }
            }
        }
        first.sort_unstable();
        first
    }

    /// If every path starts with one or two forward labels into the same state: that state, and the arcs of
    /// those labels, grouped by source in order. Going through them beats asking each source.
    pub fn first_arcs(&self) -> Option<(State, Cow<'_, [Pair]>)> {
        let moves = self.first_moves();
        let next = moves.first()?.next;
        let arcs_of = |step: &Move| match step.read {
            Read::Label(Direction::Forward, label) if step.next == next => {
                Some(self.graph.with_label(label))
            }
            _ => None,
        };
        match moves.iter().map(arcs_of).collect::<Option<Vec<_>>>()?[..] {
            [arcs] => Some((next, Cow::Borrowed(arcs))),
            [left, right] => Some((next, Cow::Owned(merged(left, right)))),
            _ => None,
        }
    }

    /// At most how many arcs can start a path.
    pub fn first_arc_count(&self) -> u64 {
        self.arcs_of(&self.first_moves())
    }

    /// At least how many arcs can start a path.
    pub fn least_first_arcs(&self) -> u64 {
        self.arcs_of(self.first_moves().iter().filter(|step| matches!(step.read, Read::Label(..))))
    }

    /// Whether the paper's algorithm comes to as much of the product as a search from all sources does.
    /// Reading backward, that is known only for the closure of one step, whose every arc is a path.
    pub fn follows_paper(&self) -> bool {
        self.direction == Direction::Forward || self.closed_step().is_some()
    }

    /// The work that a plan adds for each node that it comes to, for cache misses. It adds none if the
    /// paper's algorithm has the same, and else one for the node's arcs and one for its own tables.
    pub fn detour_work(&self) -> u64 {
        if self.follows_paper() { 0 } else { 2 * miss_work(self.graph) }
    }

    /// Whether a path that has come to `state` matches, with no more than one ε-move.
    pub fn ends_at(&self, state: State) -> bool {
        let accepts = Move { read: Read::Nothing, next: self.accept };
        state == self.accept || self.moves.get(state as usize).last() == Some(&accepts)
    }

    /// The states that the start reaches, the nearest first.
    pub fn states_by_distance(&self) -> Vec<State> {
        let (mut order, mut is_seen, mut done) =
            (vec![self.start], vec![false; self.state_count()], 0);
        is_seen[self.start as usize] = true;
        while let Some(&state) = order.get(done) {
            let next = self.moves.get(state as usize).iter().map(|step| step.next);
            order
                .extend(next.filter(|&next| !std::mem::replace(&mut is_seen[next as usize], true)));
            done += 1;
        }
        order
    }

    /// Whether every move is a whole path.
    pub fn is_one_step(&self) -> bool {
        self.start != self.accept
            && self
                .moves
                .entries()
                .all(|(from, step)| (from as State, step.next) == (self.start, self.accept))
    }

    /// Whether the start has the moves of the accepting state, as in `x+` and `x*`.
    pub fn is_closure(&self) -> bool {
        self.moves.get(self.start as usize) == self.moves.get(self.accept as usize)
    }

    /// The moves of `x`, if the query is `x+` or `x*` and `x` reads one arc.
    pub fn closed_step(&self) -> Option<&[Move]> {
        let moves = self.moves.get(self.accept as usize);
        let loops = |step: &Move| step.next == self.accept && step.read != Read::Nothing;
        (!moves.is_empty() && moves.iter().all(loops) && self.is_closure()).then_some(moves)
    }

    /// About how many arcs leave (`state`, `node`) in the product.
    pub fn degree(&self, state: State, node: NodeId) -> usize {
        let moves = self.moves.get(state as usize);
        let all = |direction| self.graph.at(node, direction).len();
        if moves.len() > MANY_MOVES {
            return all(Direction::Forward) + all(Direction::Backward);
        }
        let degree = |step: &Move| match step.read {
            Read::Label(direction, label) => {
                self.graph.labelled_quickly(node, label, direction).len()
            }
            Read::Except(direction, _) => all(direction),
            Read::Nothing => 1,
        };
        moves.iter().map(degree).sum()
    }

    /// At most how many arcs can end a path.
    pub fn last_arc_count(&self) -> u64 {
        let accepts = Move { read: Read::Nothing, next: self.accept };
        let last =
            self.moves.items.iter().filter(|step| **step != accepts && self.ends_at(step.next));
        self.arcs_of(last)
    }

    /// In order, a superset of the nodes at which a path of one arc or more can start.
    pub fn sources(&self) -> Vec<NodeId> {
        let (nodes, mut moves) = (self.graph.node_count(), self.first_moves());
        moves.dedup_by_key(|step| step.read);
        let reads_labels = moves.iter().all(|step| matches!(step.read, Read::Label(..)));
        if !reads_labels || self.arcs_of(&moves) > DENSE_DEGREE * nodes as u64 {
            return (0..nodes as u32).map(NodeId).collect();
        }
        let mut is_source = NodeBits::new(nodes);
        for step in moves {
            let Read::Label(direction, label) = step.read else { continue };
            let arcs = self.graph.with_label(label).iter();
            is_source.extend(
                arcs.map(|&(from, to)| if direction == Direction::Forward { from } else { to }),
            );
        }
        is_source.nodes()
    }

    /// In order, a superset of the nodes that have answers.
    pub fn sources_of_answers(&self) -> Vec<NodeId> {
        match self.matches_empty {
            true => (0..self.graph.node_count() as u32).map(NodeId).collect(),
            false => self.sources(),
        }
    }

    /// Calls `visit` with the head of each arc that leaves (`state`, `node`) in the product.
    /// Returns the same work as [`Self::cross`].
    #[inline(always)]
    #[must_use]
    pub fn successors(
        &self,
        state: State,
        node: NodeId,
        mut visit: impl FnMut(State, NodeId),
    ) -> u64 {
        let (mut moves, mut skipping) = (self.moves.get(state as usize), 0);
        if moves.len() > MANY_MOVES {
            moves = self.match_arcs_to_moves(moves, node, &mut visit);
        }
        for &Move { read, next } in moves {
            skipping += self.cross(
                read,
                node,
                #[inline(always)]
                |far| visit(next, far),
            );
        }
        skipping
    }

    /// Calls `visit` with each node that reading `read` leads to from `node`. Returns the work of
    /// passing over excluded labels, which does not grow with their arcs.
    #[inline(always)]
    #[must_use]
    pub fn cross(&self, read: Read, node: NodeId, mut visit: impl FnMut(NodeId)) -> u64 {
        let mut skipping = 0;
        match read {
            Read::Label(direction, label) => {
                for &(_, far) in self.graph.labelled_quickly(node, label, direction) {
                    visit(far);
                }
            }
            Read::Except(direction, list) => {
                let excluded = self.excluded.get(list as usize);
                let mut arcs = self.graph.at(node, direction);
                while let [(label, far), rest @ ..] = arcs {
                    arcs = rest;
                    if excluded.binary_search(label).is_err() {
                        visit(*far);
                        continue;
                    }
                    skipping += SKIPPING_WORK;
                    if arcs.first().is_some_and(|arc| arc.0 == *label) {
                        arcs = &arcs[arcs.partition_point(|arc| arc.0 == *label)..];
                    }
                }
            }
            Read::Nothing => visit(node),
        }
        skipping
    }

    /// At a node with few arcs, looks each up among the many `moves` that read a label, rather
    /// than the other way round. Returns the moves that are still to be made.
    #[inline(always)]
    fn match_arcs_to_moves<'m>(
        &self,
        moves: &'m [Move],
        node: NodeId,
        visit: &mut impl FnMut(State, NodeId),
    ) -> &'m [Move] {
        let (labelled, others) =
            moves.split_at(moves.partition_point(|step| matches!(step.read, Read::Label(..))));
        let directions = [Direction::Forward, Direction::Backward];
        let is_read = |direction: &Direction| {
            let mut ends = labelled.first().into_iter().chain(labelled.last());
            ends.any(|step| matches!(step.read, Read::Label(own, _) if own == *direction))
        };
        let directions = directions.into_iter().filter(is_read);
        let arcs: usize = directions.clone().map(|way| self.graph.at(node, way).len()).sum();
        if arcs > ARCS_PER_MOVE * labelled.len() {
            return moves;
        }
        for direction in directions {
            for run in self.graph.at(node, direction).chunk_by(|a, b| a.0 == b.0) {
                let read = Read::Label(direction, run[0].0);
                let matching = &labelled[labelled.partition_point(|step| step.read < read)..];
                for step in matching.iter().take_while(|step| step.read == read) {
                    run.iter().for_each(|arc| visit(step.next, arc.1));
                }
            }
        }
        others
    }
}

/// Two lists of arcs as one, sorted by source.
fn merged(left: &[Pair], right: &[Pair]) -> Vec<Pair> {
    let (mut in_left, mut in_right) = (0, 0);
    let mut arcs = Vec::with_capacity(left.len() + right.len());
    while let (Some(first), Some(second)) = (left.get(in_left), right.get(in_right)) {
        let is_left = first.0 <= second.0;
        arcs.push(*std::hint::select_unpredictable(is_left, first, second));
        (in_left, in_right) = (in_left + usize::from(is_left), in_right + usize::from(!is_left));
    }
    arcs.extend(left[in_left..].iter().chain(&right[in_right..]));
    arcs
}

impl Read {
    pub(super) fn reversed(self) -> Self {
        match self {
            Self::Label(direction, label) => Self::Label(direction.reversed(), label),
            Self::Except(direction, list) => Self::Except(direction.reversed(), list),
            Self::Nothing => Self::Nothing,
        }
    }
}
