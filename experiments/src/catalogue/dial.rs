//! The dial on sparse graphs, and the transitive queries that need no dial.

use rpq_engine::enumerate::Algorithm;
use rpq_harness::Quantity::{Delay, Preprocessing, Space};
use rpq_harness::{Experiment, Meter, Run, Sizes, Sweep, body};

use super::measured::{enumerate, merge};
use crate::families::{brooms, dead_end_search, hub};
use crate::parameters::{D, K, Q};
use crate::report::OWN;

pub fn sparse() -> Experiment {
    // The size is K, and D follows from it, since rounding K would bend the curve. The factor keeps a
    // piece of the search shorter than its densest stretch, so that the worst gap is of one kind.
    let at_power = |variant, label, sizes, factor: f64, power: f64| {
        let length =
            move |buffer: usize| ((buffer as f64 / factor).powf(1.0 / power) / 2.0) as usize;
        Sweep::new(variant, label, sizes, body!(move |run| broom(run, length(run.size), run.size)))
            .claims([
                Preprocessing.grows(D, 1.0 + power).with_gap(power).because("K·D"),
                Delay.grows(D, 1.0 - power).because("D/K"),
            ])
    };
    let query = body!(|run| enumerate(run, merge(4), dead_end_search(128, 2, run.size, run.seed)?));
    Experiment::new("trade-off-sparse", "The dial on sparse graphs")
        .results(["A"])
        .remark(OWN)
        .statement(
            "With a buffer of K targets, preprocessing and space are O(K·D·q) and the delay is \
             O(D·q/K + 1). So for every fixed query the two exponents in D add up to 2, and on a \
             sparse graph the delay falls below V after subquadratic preprocessing.",
        )
        .family(
            "Four sources enter a path of D/2 nodes, whose last node has D/2 targets, and the \
             query is b/a*/b. Every node of the path fills its buffer, and every source searches \
             the whole graph.",
        )
        .plots(
            "From K = 1 to K = D^¾, the exponent of preprocessing rises from 1 to 1.75 and that \
             of the delay falls from 1 to 0.25. At a fixed D, the one is linear in K and the \
             other in 1/K.",
        )
        .sweeps([
            Sweep::new(
                "one",
                "K = 1",
                Sizes::doubling(128, 8192, 65_536),
                body!(|run| broom(run, run.size, 1)),
            )
            .claims([
                Preprocessing.grows(D, 1.0),
                Delay.grows(D, 1.0),
                Space.grows(D, 1.0),
            ]),
            at_power(
                "fourth-root",
                "K = 20·D^¼",
                Sizes::doubling(96, 240, 300).spaced(1.12, 1),
                20.0,
                0.25,
            ),
            at_power("root", "K = 4·√D", Sizes::doubling(100, 390, 760).spaced(1.25, 1), 4.0, 0.5),
            at_power(
                "three-quarters",
                "K = D^¾",
                Sizes::doubling(108, 530, 1200).spaced(1.3, 1),
                1.0,
                0.75,
            ),
            Sweep::new(
                "buffer",
                "D held",
                Sizes::root_two(128, 1024, 1024),
                body!(|run| broom(run, 4096, run.size)),
            )
            .claims([
                Preprocessing.grows(K, 1.0),
                Delay.grows(K, -1.0),
                Space.grows(K, 1.0),
            ]),
            Sweep::new("query", "K = 4", Sizes::doubling(4, 256, 2048).refined(), query).claims([
                Preprocessing.grows(Q, 1.0),
                Delay.grows(Q, 1.0),
                Space.grows(Q, 1.0),
            ]),
        ])
}

fn broom(run: &Run<impl Meter>, length: usize, buffer: usize) -> anyhow::Result<()> {
    run.parameter(K, buffer);
    enumerate(run, merge(buffer), brooms(&[[4, length, length]])?)
}

pub fn hubs() -> Experiment {
    let body = body!(|run| enumerate(run, Algorithm::Restricted, hub(run.size)?));
    Experiment::new("transitive-hubs", "Transitive queries escape the barrier")
        .results(["E"])
        .remark(OWN)
        .statement(
            "A search that has scanned t arcs has found t/√D nodes or more, and each is an \
             answer to a+. So a+ has linear preprocessing and delay O(min(Δ, √D)). Those \
             exponents add up to 1.5, which result C excludes for b/a*/b: the barrier depends on \
             the query.",
        )
        .family(
            "One hub has nearly all arcs, so Δ is about D, and Theorem 7.8 alone would give a \
             delay of D. Where Δ is below √D, the experiment transitive measures the same \
             enumerator.",
        )
        .plots("Preprocessing and space are linear in D, and the worst gap grows like √D.")
        .sweeps([Sweep::new("plus", "a+ (result E)", Sizes::doubling(256, 32_768, 262_144), body)
            .claims([
                Preprocessing.grows(D, 1.0),
                Delay.grows(D, 0.5).with_root().because("min(Δ, √D) = √D"),
                Space.grows(D, 1.0),
            ])])
}
