//! Guesses at the shape of a label's arcs, from a few of them.

use crate::graph::{Adjacency, Direction, LabelId, Pair};

/// How many arcs stand for a list.
pub(crate) const SAMPLE: usize = 24;

/// Evenly spread places in `arcs`.
pub(crate) fn sample(arcs: &[Pair]) -> impl ExactSizeIterator<Item = usize> + use<> {
    (0..arcs.len()).step_by(arcs.len() / SAMPLE + 1)
}

/// Whether `holds` is true of at least half the places of a sample.
pub(crate) fn holds_for_most(arcs: &[Pair], holds: impl Fn(usize) -> bool) -> bool {
    2 * sample(arcs).filter(|&at| holds(at)).count() >= sample(arcs).len()
}

/// Whether most arcs of `label` are the only one to leave their node in `direction`.
pub(crate) fn is_mostly_single(graph: &Adjacency, label: LabelId, direction: Direction) -> bool {
    let arcs = graph.with_label(label);
    holds_for_most(arcs, |at| match direction {
        Direction::Forward => [at.wrapping_sub(1), at + 1]
            .iter()
            .all(|&beside| arcs.get(beside).is_none_or(|other| other.0 != arcs[at].0)),
        Direction::Backward => graph.labelled_quickly(arcs[at].1, label, direction).len() == 1,
    })
}
