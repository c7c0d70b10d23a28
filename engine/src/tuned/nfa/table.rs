//! A table with an entry for each node of the product.

use std::hint::black_box;

use super::automaton::{Nfa, Read};
use crate::graph::Direction;
use crate::tuned::support::pages::expect_to_fill;

/// The size of a page of memory, in bytes.
pub(crate) const PAGE: usize = 4096;
/// With this many first arcs for each page of the table, a search comes to most pages that it can.
const ARCS_PER_PAGE: usize = 8;
/// This many of a move's arcs for each page of a state's entries show which pages it leads to.
const SAMPLES_PER_PAGE: usize = 32;
/// A move with an arc for this many nodes is taken to lead to all the pages of its state.
const NODES_PER_ARC: usize = 16;

impl Nfa<'_> {
    /// Zeros, state by state.
    ///
    /// A new page that is read and then written takes two faults. So if the search is likely to be
    /// large, the pages that its moves lead to are written first.
    pub fn blank_table<T: Copy + Default>(&self) -> Vec<T> {
        let (mut table, nodes) = (vec![T::default(); self.product_len()], self.graph.node_count());
        if self.first_arc_count() as usize <= ARCS_PER_PAGE * size_of_val(&table[..]) / PAGE {
            return table;
        }
        let samples = SAMPLES_PER_PAGE * (nodes * size_of::<T>()).div_ceil(PAGE);
        for step in &self.moves.items {
            let Read::Label(direction, label) = step.read else { continue };
            let arcs = self.graph.with_label(label);
            let entries = &mut table[step.next as usize * nodes..][..nodes];
            if arcs.len() > nodes / NODES_PER_ARC {
                expect_to_fill(entries);
            }
            for &(from, to) in arcs.iter().step_by(arcs.len() / samples + 1) {
                let far = if direction == Direction::Forward { to } else { from };
                entries[far.index()] = black_box(T::default());
            }
        }
        table
    }
}
