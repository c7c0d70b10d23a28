//! Guesses at the shape of a label's arcs, from a few of them.

use crate::graph::{Adjacency, Direction, LabelId};

const SAMPLE: usize = 16;

/// Whether most arcs of `label` are the only one to leave their node in `direction`.
pub(crate) fn is_mostly_single(graph: &Adjacency, label: LabelId, direction: Direction) -> bool {
    let arcs = graph.with_label(label);
    let sample = (0..arcs.len()).step_by(arcs.len() / SAMPLE + 1);
    let is_single = |&at: &usize| match direction {
        Direction::Forward => [at.wrapping_sub(1), at + 1]
            .iter()
            .all(|&beside| arcs.get(beside).is_none_or(|other| other.0 != arcs[at].0)),
        Direction::Backward => graph.labelled_quickly(arcs[at].1, label, direction).len() == 1,
    };
    2 * sample.clone().filter(is_single).count() >= sample.len()
}
