//! Delay below linear for any query: by more preprocessing, or by giving only a subset.

use std::collections::BTreeSet;

use rpq_engine::enumerate::{self, Algorithm};
use rpq_engine::{Ends, Graph, Query};
use rpq_harness::Quantity::{Delay, Preprocessing, Space};
use rpq_harness::{Claim, Experiment, Meter, Parameter, Run, Sizes, Sweep, body};

use super::measured;
use crate::families::{Coinciding, coinciding_buffers, dead_end_search, root_layers, two_cycles};
use crate::parameters::{D, MEAN_DEGREE, Q, V};
use crate::trials::{describe, second_algorithm};

const FAMILY: &str = "Four sources lead into three layers, whose nodes have √V arcs to the next. One \
             search scans V^1.5 arcs and finds V/2 targets, which is more than a buffer holds. \
             For preprocessing, all nodes of a core share their targets and these stay short of \
             K, so that no buffer fills and every arc carries a whole one. For the delay in d \
             and q, a search finds nothing new.";

/// √V, so that the degree is whole.
const ROOTS: Sizes = Sizes::doubling(12, 64, 88).spaced(1.395, 2);

pub fn enum_prefix() -> Experiment {
    Experiment::new("enum-prefix", "Sorted enumeration with delay O(V)")
        .results(["7.1"])
        .statement(
            "Preprocessing finds the d·q smallest targets of each source, in time O(d·log d·D) \
             for a fixed query. Giving those out at a steady pace pays for the search that finds \
             the rest, so the delay is O(V) and not O(D).",
        )
        .family(FAMILY)
        .plots(
            "The worst gap grows like V, where that of Theorem 6.1 grows like V^1.5. The price \
             is preprocessing of up to V² log V. With the others held, that is linear in D and \
             in d and quadratic in q, and the delay is flat in d and in q.",
        )
        .sweeps([
            Sweep::new(
                "prefix",
                "Theorem 7.1",
                ROOTS.and(&[10, 14, 20, 28, 38]),
                body!(|run| layered(run, Algorithm::Prefix)),
            )
            .claims([
                Delay.grows(V, 1.0).with_root(),
                Preprocessing.at_most(V, 2.0).times_log().with_root().because("d·D = √V·V^1.5"),
            ]),
            Sweep::new(
                "product",
                "Theorem 6.1",
                ROOTS,
                body!(|run| layered(run, Algorithm::Product)),
            )
            .claims([Delay.grows(V, 1.5).with_root().because("D = V^1.5")]),
        ])
        .sweeps(in_each_variable(Algorithm::Prefix, |x, power| {
            Preprocessing.at_most(x, power).times_log()
        }))
}

pub fn enum_lazy() -> Experiment {
    Experiment::new("enum-lazy", "Unsorted enumeration with delay O(V)")
        .results(["7.3"])
        .statement(
            "If the order does not matter, any d·q targets of a source will do for its buffer. \
             That needs no search tree, so preprocessing loses its logarithm and the delay stays \
             O(V).",
        )
        .family(FAMILY)
        .plots(
            "The worst gap grows like V. Preprocessing is linear in D = V^1.5 where buffers fill \
             at once, and V² with no logarithm where they coincide. It is linear in d and \
             quadratic in q.",
        )
        .sweeps([Sweep::new(
            "lazy",
            "Corollary 7.3",
            ROOTS,
            body!(|run| layered(run, Algorithm::Lazy)),
        )
        .claims([
            Delay.grows(V, 1.0).with_root(),
            Preprocessing.grows(V, 1.5).with_root().because("buffers fill at once: D = V^1.5"),
        ])])
        .sweeps(in_each_variable(Algorithm::Lazy, |x, power| Preprocessing.grows(x, power)))
}

/// The bounds that Theorem 7.1 and Corollary 7.3 share. They differ in the claim on preprocessing in a
/// parameter that K grows with.
fn in_each_variable(
    algorithm: Algorithm,
    in_preprocessing: fn(Parameter, f64) -> Claim,
) -> [Sweep; 6] {
    let coinciding = move |variant, label, sizes, shape: fn(usize) -> Coinciding| {
        let body = body!(move |run| {
            with_degree(run, algorithm, coinciding_buffers(shape(run.size), run.seed)?)
        });
        Sweep::new(variant, label, sizes, body)
    };
    let dead_end = move |variant, sizes, shape: fn(usize) -> [usize; 3]| {
        let body = body!(move |run| {
            let [nodes, degree, steps] = shape(run.size);
            with_degree(run, algorithm, dead_end_search(nodes, degree, steps, run.seed)?)
        });
        Sweep::new(variant, "dead ends", sizes, body)
    };
    // The size is d = √V, and K is just over 5d.
    let roots = |size| {
        let nodes = size * size;
        Coinciding { nodes, core: nodes, degree: size - 1, steps: 1, targets: 5 * size - 1 }
    };
    let graph = |nodes| Coinciding { nodes, core: nodes, degree: 4, steps: 1, targets: 16 };
    // The arcs stay, and d rises as nodes without arcs are taken away.
    let degree =
        |size| Coinciding { nodes: 65_536 / size, core: 256, degree: 256, steps: 1, targets: size };
    let query =
        |steps| Coinciding { nodes: 256, core: 128, degree: 8, steps, targets: 4 * steps + 6 };
    [
        coinciding(
            "coinciding",
            "coinciding buffers",
            Sizes::doubling(6, 38, 46).spaced(1.2, 2),
            roots,
        )
        .claims([in_preprocessing(V, 2.0).with_root().because("d·D = √V·V^1.5")]),
        coinciding("graph", "d and q held", Sizes::doubling(64, 4096, 32_768), graph)
            .claims([Preprocessing.grows(D, 1.0), Space.grows(D, 1.0)]),
        coinciding("degree", "D and q held", Sizes::doubling(8, 256, 256), degree)
            .claims([in_preprocessing(MEAN_DEGREE, 1.0)]),
        coinciding("query", "D and d held", Sizes::doubling(1, 42, 66).spaced(1.26, 1), query)
            .claims([in_preprocessing(Q, 2.0)]),
        dead_end("delay-degree", Sizes::doubling(8, 256, 256), |degree| [2048, degree, 1])
            .claims([Delay.grows(MEAN_DEGREE, 0.0)]),
        dead_end("delay-query", Sizes::doubling(2, 64, 128), |steps| [2048, 2, steps])
            .claims([Delay.grows(Q, 0.0)]),
    ]
}

fn with_degree(
    run: &Run<impl Meter>,
    algorithm: Algorithm,
    (graph, query): (Graph, Query),
) -> anyhow::Result<()> {
    let neighbours: usize = graph.degrees().into_iter().sum();
    run.real_parameter(MEAN_DEGREE, neighbours as f64 / graph.node_count() as f64);
    measured::enumerate(run, algorithm, (graph, query))
}

fn layered(run: &Run<impl Meter>, algorithm: Algorithm) -> anyhow::Result<()> {
    measured::enumerate(run, algorithm, root_layers(run.size, run.seed)?)
}

pub fn approx() -> Experiment {
    Experiment::new("approx", "A representative subset with constant delay")
        .results(["7.5"])
        .statement(
            "Two searches of the product find one target for each source and one source for each \
             target. So a subset that represents every node can be enumerated with linear \
             preprocessing and constant delay.",
        )
        .family(
            "The graph is sparse and strongly connected, and the query is (a|b)+. All V² pairs \
             are answers, so anything that looked at each of them would be quadratic.",
        )
        .plots(
            "Preprocessing and space are linear in the graph and in the query, and the worst gap \
             is one step at every size.",
        )
        .sweeps([
            Sweep::new(
                "approx",
                "Theorem 7.5",
                Sizes::doubling(256, 32_768, 524_288),
                body!(|run| subset(run, run.size, 1)),
            )
            .claims([
                Preprocessing.grows(D, 1.0),
                Delay.grows(D, 0.0),
                Space.grows(V, 1.0).because("V·q"),
            ]),
            Sweep::new(
                "query",
                "Theorem 7.5",
                Sizes::doubling(8, 512, 4096),
                body!(|run| subset(run, 64, run.size)),
            )
            .claims([
                Preprocessing.grows(Q, 1.0),
                Delay.grows(Q, 0.0),
                Space.grows(Q, 1.0),
            ]),
        ])
}

fn subset(run: &Run<impl Meter>, nodes: usize, blocks: usize) -> anyhow::Result<()> {
    let graph = two_cycles(nodes, run.seed)?.0;
    let query = Query::parse(&vec!["(a|b)+"; blocks].join("/"))?;
    describe(run, &graph, &query);
    let pairs: Vec<_> =
        run.gaps(run.preprocess(|meter| enumerate::approximate(&graph, &query, meter))?).collect();
    run.check(|| {
        // If one node reaches all and is reached by all, every pair is an answer.
        let (mut evaluator, hub) = (second_algorithm(&graph), graph.nodes().next());
        let reached = evaluator.count(&query, Ends { from: hub, to: None })?;
        let reaching = evaluator.count(&query, Ends { from: None, to: hub })?;
        let is_complete = [reached, reaching] == [nodes as u64; 2];
        let (sources, targets): (BTreeSet<_>, BTreeSet<_>) = pairs.iter().copied().unzip();
        let has_repeats = BTreeSet::from_iter(&pairs).len() < pairs.len();
        Ok(is_complete && !has_repeats && sources.len() == nodes && targets.len() == nodes)
    })
}
