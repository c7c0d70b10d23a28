//! Evaluating the syntax tree on V × V Boolean matrices.
//!
//! A sequence is a product and a choice is a sum. Closures and powers come from squaring.

use super::packed::{Packed, count_ones};
use crate::alphabet::{Alphabet, LabelTest};
use crate::graph::{Direction, Graph, NodeId};
use crate::limits::memory_limit;
use crate::matrix::{BoolMatrix, Multiply};
use crate::meter::Unmetered;
use crate::query::expand::Symbol;
use crate::query::{Expr, Query};
use crate::tuned::support::budget::Budget;
use crate::tuned::support::listing::{Listing, Taker};
use crate::tuned::support::machine::ones_of;

/// The packed product handles about this many triples of nodes in a nanosecond.
const TRIPLES_PER_NANOSECOND: u128 = 6000;
/// Adding up rows handles about this many of their bits in a nanosecond.
const BITS_PER_NANOSECOND: u128 = 256;
/// The nanoseconds that even the smallest product takes.
const LEAST_PRODUCT: u128 = 200;

/// About how many nanoseconds of one thread [`answers`] takes. `None` if it may not fit in memory.
pub(crate) fn cost(graph: &Graph, query: &Query) -> Option<u64> {
    let side = graph.node_count() as u128;
    let bytes = 8 * side * side.div_ceil(64) + 64;
    if bytes * (query.exprs.len() as u128 + 4) > u128::from(memory_limit() / 2) {
        return None;
    }
    let product = product_cost(side, side * side);
    let cost_of = |expr: &Expr| match *expr {
        Expr::Label(ref name) => {
            graph.label(name).map_or(0, |label| graph.arcs_with(label).len()) as u128
        }
        Expr::Negated(_) => 4 * graph.arc_count() as u128,
        Expr::Sequence(ref parts) => product * (parts.len() as u128 - 1),
        Expr::Repeat { min, max, .. } => {
            let power = |exponent: u32| exponent.max(1).ilog2() + exponent.max(1).count_ones() - 1;
            let rest = max.map_or((side + 1).ilog2() / 2, |max| power(max - min));
            product * u128::from(power(min) + rest + u32::from(min > 0 && max != Some(min)))
        }
        Expr::Epsilon | Expr::Inverse(_) | Expr::Choice(_) => 0,
    };
    query.exprs.iter().map(|expr| cost_of(expr) + bytes / 4).sum::<u128>().try_into().ok()
}

/// For a left factor with this many ones. A sparse one adds up rows.
fn product_cost(side: u128, ones: u128) -> u128 {
    let (bytes, width) = (8 * side * side.div_ceil(64), side.next_multiple_of(512));
    let by_rows = ones * (2 + width / BITS_PER_NANOSECOND);
    (side * side * width / TRIPLES_PER_NANOSECOND).min(by_rows) + bytes / 2 + LEAST_PRODUCT
}

/// The matrix that has a one for each answer. `None` if it gives up, which it can between products.
pub(crate) fn answers(
    graph: &Graph,
    query: &Query,
    packed: Packed,
    budget: &mut Budget,
) -> Option<BoolMatrix> {
    let mut algebra =
        Algebra { graph, alphabet: Alphabet::new(query, &graph.labels, Unmetered), packed, budget };
    // The tree is in postorder, so an expression's operands are the top of the stack.
    let mut stack: Vec<BoolMatrix> = Vec::new();
    for (id, (expr, direction)) in query.exprs.iter().zip(directions(query)).enumerate() {
        algebra.budget.prepay_memory(graph.node_count() * graph.node_count().div_ceil(8))?;
        let mut operands = |count: usize| stack.split_off(stack.len() - count).into_iter();
        let matrix = match *expr {
            Expr::Inverse(_) => continue,
            Expr::Epsilon => Some(with_diagonal(algebra.zeros())),
            Expr::Label(_) | Expr::Negated(_) => {
                algebra.arcs(Symbol::of_leaf(query, id, direction))
            }
            Expr::Sequence(ref parts) if direction == Direction::Forward => {
                algebra.product(operands(parts.len()))
            }
            Expr::Sequence(ref parts) => algebra.product(operands(parts.len()).rev()),
            Expr::Choice(ref branches) => operands(branches.len()).reduce(sum),
            Expr::Repeat { min, max, .. } => {
                operands(1).next().and_then(|body| algebra.repeat(body, min, max))
            }
        };
        stack.push(matrix?);
    }
    stack.pop()
}

impl Listing for BoolMatrix {
    type Scratch = Vec<NodeId>;

    fn scratch(&self) -> Vec<NodeId> {
        Vec::new()
    }

    fn group_count(&self) -> usize {
        self.rows()
    }

    fn list(&self, row: usize, targets: &mut Vec<NodeId>, taker: &mut impl Taker) -> Option<()> {
        let (source, stride) = (NodeId(row as u32), self.words_per_row());
        if !taker.wants(source) {
            return Some(());
        }
        targets.clear();
        for (index, &word) in self.words[row * stride..][..stride].iter().enumerate() {
            targets.extend(ones_of(word).map(|bit| NodeId((64 * index + bit) as u32)));
        }
        taker.take(source, targets)?;
        taker.spend(stride as u64)
    }
}

/// The direction in which each expression is read, with the inverses pushed down.
fn directions(query: &Query) -> Vec<Direction> {
    let mut directions = vec![Direction::Forward; query.exprs.len()];
    for (id, expr) in query.exprs.iter().enumerate().rev() {
        let own = directions[id];
        match *expr {
            Expr::Inverse(body) => directions[body] = own.reversed(),
            Expr::Repeat { body, .. } => directions[body] = own,
            Expr::Sequence(ref children) | Expr::Choice(ref children) => {
                children.iter().for_each(|&child| directions[child] = own);
            }
            Expr::Epsilon | Expr::Label(_) | Expr::Negated(_) => {}
        }
    }
    directions
}

struct Algebra<'g, 'b> {
    graph: &'g Graph,
    alphabet: Alphabet,
    packed: Packed,
    budget: &'g mut Budget<'b>,
}

impl Algebra<'_, '_> {
    fn zeros(&self) -> BoolMatrix {
        BoolMatrix::new(self.graph.node_count(), self.graph.node_count())
    }

    fn times(&mut self, left: &BoolMatrix, right: &BoolMatrix) -> Option<BoolMatrix> {
        let ones = count_ones(&left.words, self.packed.machine);
        self.budget.prepay(product_cost(left.rows() as u128, ones.into()) as u64)?;
        Some(self.packed.multiply(left, right, Unmetered))
    }

    fn product(&mut self, mut factors: impl Iterator<Item = BoolMatrix>) -> Option<BoolMatrix> {
        let first = factors.next().unwrap_or_else(|| with_diagonal(self.zeros()));
        factors.try_fold(first, |left, right| self.times(&left, &right))
    }

    fn arcs(&mut self, symbols: impl Iterator<Item = Symbol>) -> Option<BoolMatrix> {
        let mut matrix = self.zeros();
        let stride = matrix.words_per_row();
        for step in symbols.map(|symbol| self.alphabet.step(symbol)) {
            if step.labels == LabelTest::Never {
                continue;
            }
            self.budget.prepay(step.arc_bound(&self.graph.adjacency) as u64)?;
            for (node, row) in self.graph.nodes().zip(matrix.words.chunks_mut(stride)) {
                self.alphabet.cross(&self.graph.adjacency, node, step, Unmetered, |_, far| {
                    row[far.index() / 64] |= 1 << (far.index() % 64);
                });
            }
        }
        Some(matrix)
    }

    fn repeat(&mut self, body: BoolMatrix, min: u32, max: Option<u32>) -> Option<BoolMatrix> {
        // No shortest path has more arcs than there are nodes.
        let further = max.map_or(u64::MAX, |max| (max - min).into());
        let further = if further >= body.rows() as u64 {
            (body.rows() as u64).next_power_of_two()
        } else {
            further
        };
        let mut factors = Vec::new();
        if further > 0 {
            factors.push(self.power(with_diagonal(body.clone()), further)?);
        }
        if min > 0 {
            factors.push(self.power(body, min.into())?);
        }
        self.product(factors.into_iter().rev())
    }

    /// `exponent` is positive.
    fn power(&mut self, mut base: BoolMatrix, mut exponent: u64) -> Option<BoolMatrix> {
        let mut odd_part: Option<BoolMatrix> = None;
        while exponent > 1 {
            let square = self.times(&base, &base)?;
            if square == base {
                break;
            }
            if exponent % 2 == 1 {
                odd_part = Some(self.product(odd_part.into_iter().chain([base]))?);
            }
            (base, exponent) = (square, exponent / 2);
        }
        self.product(odd_part.into_iter().chain([base]))
    }
}

fn sum(mut matrix: BoolMatrix, other: BoolMatrix) -> BoolMatrix {
    matrix.words.iter_mut().zip(other.words).for_each(|(word, other)| *word |= other);
    matrix
}

fn with_diagonal(mut matrix: BoolMatrix) -> BoolMatrix {
    (0..matrix.rows()).for_each(|node| matrix.set(node, node));
    matrix
}
