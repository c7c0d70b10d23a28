//! The two reductions that show O(D·q) to be tight.

use std::f64::consts::SQRT_2;
use std::num::NonZeroUsize;

use anyhow::Context;
use rpq_engine::enumerate::Algorithm;
use rpq_engine::{Graph, Query, decide};
use rpq_harness::Quantity::{Construction, FirstAnswer, Total};
use rpq_harness::{Experiment, Meter, Parameter, Run, Sizes, Sweep, body};
use rpq_reductions::Instance;
use rpq_reductions::ov_test::{GraphSide, OvTest};
use rpq_reductions::problems::{BitMatrix, Ov};
use rpq_reductions::triangle_boole::TriangleBoole;

use crate::parameters::N;
use crate::trials::{Case, reduced, second_algorithm};

#[derive(Clone, Copy)]
enum Solver {
    /// Theorem 5.4.
    Search,
    /// Theorem 6.1, up to its first output.
    Enumerator,
    Auto,
}

const PRODUCT: Parameter = Parameter::new("Dq", "size of the graph times that of the query");

pub const OV_DIMENSION: usize = 8;

pub fn ov_test() -> Experiment {
    let sizes = Sizes::root_two(32, 512, 1024).refined().and(&[12, 16, 20, 24, 28]).noisy_up_to(48);
    let sweep = |variant, label, solver: Solver| {
        let body = |case| body!(move |run| ov(run, solver, case, OV_DIMENSION));
        Sweep::new(variant, label, sizes, body(Case::Hardest)).control(body(Case::Control))
    };
    let in_blocks = |variant, label, side: GraphSide| {
        let body = |case| body!(move |run| blocks(run, side, case, run.size, 8));
        Sweep::new(
            variant,
            label,
            Sizes::doubling(16, 512, 1024).noisy_up_to(32),
            body(Case::Hardest),
        )
        .control(body(Case::Control))
        .claims([Total.grows(N, 2.0).because("n/8 blocks · D·q = n·n")])
    };
    // The size is √n, so that all blocks are equal.
    let root_blocks =
        body!(|run| blocks(run, GraphSide::B, Case::Hardest, run.size.pow(2), run.size));
    let growing = body!(|run| {
        ov(run, Solver::Search, Case::Hardest, (2.0 * (run.size as f64).log2()).round() as usize)
    });
    Experiment::new("ov-test", "Orthogonal Vectors to Test")
        .results(["5.5", "6.2(1)"])
        .statement(
            "One set of n vectors becomes a graph and the other a query, each of size O(n) for a \
             fixed dimension. Under the OV hypothesis, Test then needs time about n², so O(D·q) \
             cannot be improved by a polynomial factor. Nor can an enumerator's time to its \
             first answer.",
        )
        .family(
            "No pair is orthogonal, but each pair conflicts only in its last coordinate. So the \
             search follows all n² pairs to their end before it can drop one. Enum searches \
             backward first, so it gets the same vectors written backward. Each run also answers \
             a yes-instance.",
        )
        .plots(
            "Building the instance is linear in n, and answering it is quadratic. That stays so \
             when one side is cut into blocks, whichever becomes the graph. It stays within D·q \
             when the dimension is 2·log n. The search then takes n²·log n steps, and clearing \
             its marks a small multiple of n²·log² n. The tuned path gains from the small \
             dimension: few vectors are distinct, and it merges equal ones. The hypothesis is \
             about dimensions that grow with n.",
        )
        .sweeps([
            sweep("test", "Test (Theorem 5.4)", Solver::Search).claims([
                Total.grows(N, 2.0).because("D·q = n·n"),
                Construction.grows(N, 1.0).because("D + q = n"),
            ]),
            sweep("enum", "Enum (Theorem 6.1)", Solver::Enumerator)
                .claims([FirstAnswer.grows(N, 2.0).because("D·q = n·n")]),
            in_blocks("blocks-graph", "blocks as graphs", GraphSide::A),
            in_blocks("blocks-query", "blocks as queries", GraphSide::B),
            Sweep::new(
                "root-blocks",
                "√n blocks",
                Sizes::doubling(4, 20, 32).spaced(1.12, 1),
                root_blocks,
            )
            .claims([Construction.grows(N, 1.5).with_root().because("√n blocks · (D + q) = √n·n")]),
            Sweep::new(
                "dimension",
                "dimension 2·log n",
                Sizes::root_two(32, 512, 1024).spaced(SQRT_2, 1),
                growing,
            )
            .claims([
                Total.at_most(PRODUCT, 1.0).with_root(),
                Construction.grows(N, 1.0).times_log().because("n · dimension"),
            ]),
            sweep("auto", "auto", Solver::Auto).beside("test"),
        ])
}

/// The nodes and arcs of the proof, for these vectors as the graph.
fn ov_size(vectors: &BitMatrix, rows: std::ops::Range<usize>) -> (usize, usize) {
    let (n, dimension) = (rows.len(), vectors.columns());
    let zeros = rows.flat_map(|row| vectors.row(row)).filter(|&entry| !entry).count();
    (n * (dimension + 1) + 2, n * dimension + zeros + 2 * n)
}

/// The unbalanced instances of the proof: each block of A against all of B.
fn blocks(
    run: &Run<impl Meter>,
    side: GraphSide,
    case: Case,
    n: usize,
    block: usize,
) -> anyhow::Result<()> {
    let problem = match case {
        Case::Hardest => Ov::last_coordinate_conflicts(n, OV_DIMENSION, run.seed)?,
        Case::Control => case.ov(run, OV_DIMENSION)?,
    };
    let (n, size) = (problem.a().rows(), NonZeroUsize::new(block).context("an empty block")?);
    let (mut all, mut is_found) = (OvTest::blocks(&problem, size, side, run.meter()), false);
    for first in (0..n).step_by(block) {
        let reduction = run.construct(|_| all.next()).context("a block is missing")??;
        let Instance { graph, query, ends, .. } = reduction.instance();
        let proved = match side {
            GraphSide::A => ov_size(problem.a(), first..n.min(first + block)),
            GraphSide::B => ov_size(problem.b(), 0..n),
        };
        reduced(run, n, graph, query, proved)?;
        let (s, t) = ends.from.zip(ends.to).context("a Test instance has both ends")?;
        is_found |= reduction.decode(run.solve(|meter| decide::test(graph, query, s, t, meter))?);
    }
    run.check(|| Ok(is_found == problem.solve().is_some()))
}

fn ov(run: &Run<impl Meter>, solver: Solver, case: Case, dimension: usize) -> anyhow::Result<()> {
    let (n, mut problem) = (case.size(run), case.ov(run, dimension)?);
    if let Solver::Enumerator = solver {
        problem = Ov::new(mirrored(problem.a())?, mirrored(problem.b())?)?;
    }
    let reduction = run.construct(|meter| OvTest::new(&problem, meter))?;
    let Instance { graph, query, ends, .. } = reduction.instance();
    run.parameter(PRODUCT, graph.size() * query.size() as usize);
    reduced(run, n, graph, query, ov_size(problem.a(), 0..n))?;
    let (s, t) = ends.from.zip(ends.to).context("a Test instance has both ends")?;
    let is_answer = match solver {
        Solver::Search => run.solve(|meter| decide::test(graph, query, s, t, meter))?,
        Solver::Enumerator => has_first_answer(run, graph, query)?,
        Solver::Auto => run.solve(|_| second_algorithm(graph).test(query, s, t))?,
    };
    run.check(|| Ok(reduction.decode(is_answer) == problem.solve().is_some()))
}

/// Each vector written backward.
fn mirrored(vectors: &BitMatrix) -> anyhow::Result<BitMatrix> {
    let rows = (0..vectors.rows()).map(|row| Vec::from_iter(vectors.row(row).into_iter().rev()));
    Ok(BitMatrix::from_rows(&Vec::from_iter(rows))?)
}

pub fn triangle_boole() -> Experiment {
    let sweep = |variant, label, solver: Solver| {
        let body = |case| body!(move |run| triangle(run, solver, case));
        Sweep::new(variant, label, Sizes::root_two(32, 728, 1024), body(Case::Hardest))
            .control(body(Case::Control))
    };

    Experiment::new("triangle-boole", "Triangle to Boole")
        .results(["5.6", "6.2(2)"])
        .statement(
            "A graph on n vertices becomes four layers, and a query of length n + 6 forces a \
             path to leave them at the vertex where it entered. Under the combinatorial BMM \
             hypothesis, no combinatorial algorithm for Boole, or for an enumerator's first \
             answer, is truly subcubic in n.",
        )
        .family(
            "A dense bipartite graph has no triangle, but many paths of three edges. Each of the \
             n entries crosses the layers in different states of the automaton, so each scans \
             Θ(n²) arcs. Each run also finds a planted triangle.",
        )
        .plots("Building the instance is quadratic in n, like the input. Answering it is cubic.")
        .sweeps([
            sweep("boole", "Boole (Theorem 5.4)", Solver::Search).claims([
                Total.grows(N, 3.0).because("D·q = n²·n"),
                Construction.grows(N, 2.0).because("D + q = n²"),
            ]),
            sweep("enum", "Enum (Theorem 6.1)", Solver::Enumerator)
                .claims([FirstAnswer.grows(N, 3.0).because("D·q = n²·n")]),
            sweep("auto", "auto", Solver::Auto).beside("boole"),
        ])
}

fn triangle(run: &Run<impl Meter>, solver: Solver, case: Case) -> anyhow::Result<()> {
    let (n, problem) = (case.size(run), case.triangle(run)?);
    let reduction = run.construct(|meter| TriangleBoole::new(&problem, meter))?;
    let Instance { graph, query, .. } = reduction.instance();
    reduced(run, n, graph, query, (6 * n + 2, 6 * problem.edges().len() + 4 * n))?;
    let has_answer = match solver {
        Solver::Search => run.solve(|meter| decide::boole(graph, query, meter))?,
        Solver::Enumerator => has_first_answer(run, graph, query)?,
        Solver::Auto => run.solve(|_| second_algorithm(graph).witness(query))?.is_some(),
    };
    run.check(|| Ok(reduction.decode(has_answer) == problem.solve().is_some()))
}

fn has_first_answer(run: &Run<impl Meter>, graph: &Graph, query: &Query) -> anyhow::Result<bool> {
    Ok(run
        .gaps(run.preprocess(|meter| Algorithm::Product.run(graph, query, meter))?)
        .next()
        .is_some())
}
