//! Theorem 6.1's enumerator, and the reductions that bound any enumerator with updates.

use rpq_engine::dynamic::{Dynamic, DynamicEnumerator, Update};
use rpq_engine::enumerate::Algorithm;
use rpq_harness::Quantity::{self, Construction, Delay, LaterDelay, Preprocessing, Space, Total};
use rpq_harness::{Body, Claim, Experiment, Meter, Run, Sizes, Sweep, body};

use super::measured::enumerate;
use crate::families::{Family, dense_core, funnel};
use crate::parameters::{D, N, Q, V};
use crate::trials::{self, Watched, describe};

pub fn enum_product() -> Experiment {
    use Update::{DeleteArc, DeleteNode, InsertArc, InsertNode};
    let updates = |variant, label, body: Body| {
        Sweep::new(variant, label, Sizes::doubling(256, 32_768, 524_288), body)
            .claims([Quantity::Update.grows(D, 0.0)])
    };
    Experiment::new("enum-product", "Sorted enumeration with updates")
        .results(["6.1"])
        .statement(
            "The answers can be enumerated in order with delay O(D·q), by one search for each \
             source that has an answer. An update only changes the graph, so it takes constant \
             time: here expected and amortised, since a hash index finds the arc.",
        )
        .family(
            "A few sources feed a dense core that drains into a few targets, so each source \
             searches the whole core for a handful of answers. Updates happen at a hub with D \
             arcs, where a list would have to be scanned.",
        )
        .plots(
            "Preprocessing and the worst gap are linear in D and in q, and the space in V. The \
             mean of D updates is flat, for each of the four kinds.",
        )
        .sweeps([
            Sweep::new(
                "enum",
                "Enum (Theorem 6.1)",
                Sizes::root_two(64, 1024, 2896).refined(),
                body!(in_dense_core),
            )
            .claims([
                Preprocessing.grows(D, 1.0).with_root(),
                LaterDelay.grows(D, 1.0).with_root(),
            ]),
            Sweep::new(
                "sparse",
                "sparse core",
                Sizes::doubling(256, 16_384, 131_072),
                body!(|run| in_funnel(run, run.size, 1)),
            )
            .claims([Delay.grows(D, 1.0), Space.grows(V, 1.0).because("V·q")]),
            Sweep::new(
                "query",
                "growing query",
                Sizes::doubling(4, 256, 2048),
                body!(|run| in_funnel(run, 128, run.size)),
            )
            .claims([Preprocessing.grows(Q, 1.0), Delay.grows(Q, 1.0)]),
            updates(
                "insert-node",
                "insert a node",
                body!(|run| at_hub(run, |leaf| InsertNode(leaf))),
            ),
            updates(
                "insert-arc",
                "insert an arc",
                body!(|run| at_hub(run, |leaf| InsertArc("0", "a", leaf))),
            )
            .claims([Space.grows(D, 1.0)]),
            updates(
                "delete-arc",
                "delete an arc",
                body!(|run| at_hub(run, |leaf| DeleteArc("0", "a", leaf))),
            ),
            updates(
                "delete-node",
                "delete a node",
                body!(|run| at_hub(run, |leaf| DeleteNode(leaf))),
            ),
        ])
}

fn in_dense_core(run: &Run<impl Meter>) -> anyhow::Result<()> {
    enumerate(run, Algorithm::Product, dense_core(run.size, run.seed)?)
}

fn in_funnel(run: &Run<impl Meter>, core: usize, blocks: usize) -> anyhow::Result<()> {
    enumerate(run, Algorithm::Product, funnel(core, blocks, run.seed)?)
}

type UpdateOfLeaf = fn(&str) -> Update;

/// Gives a hub of D arcs D new leaves and takes them away again. Only `kind` is measured.
fn at_hub(run: &Run<impl Meter>, kind: UpdateOfLeaf) -> anyhow::Result<()> {
    let mut family = Family::new(run.seed);
    let (hub, old_leaves) = (family.nodes(1), family.nodes(run.size - 1));
    family.join_all(&hub, "a", &old_leaves);
    let (graph, query) = family.finish("a")?;
    describe(run, &graph, &query);
    let leaves: Vec<String> = (0..run.size).map(|leaf| format!("{}-{leaf}", run.seed)).collect();
    let mut dynamic = Watched::new(run, &graph, Dynamic::sorted(&graph, &query, run.meter()));
    let phases: [(UpdateOfLeaf, bool); 4] = [
        (|leaf| Update::InsertNode(leaf), false),
        (|leaf| Update::InsertArc("0", "a", leaf), true),
        (|leaf| Update::DeleteArc("0", "a", leaf), false),
        (|leaf| Update::DeleteNode(leaf), false),
    ];
    for (update, are_joined) in phases {
        if update("") != kind("") {
            leaves.iter().try_for_each(|leaf| dynamic.enumerator.update(update(leaf)))?;
            continue;
        }
        leaves.iter().try_for_each(|leaf| dynamic.update(update(leaf)))?;
        let old = old_leaves.iter().map(|&leaf| graph.node_name(leaf));
        let expected = old.chain(leaves.iter().filter(|_| are_joined).map(String::as_str));
        let nodes =
            graph.node_count() + if kind("") == Update::DeleteNode("") { 0 } else { leaves.len() };
        return run.check(|| {
            let mut unwatched = dynamic.enumerator.clone();
            Ok(unwatched.node_count() == nodes
                && unwatched.pairs()?.eq(expected.map(|leaf| ("0", leaf))))
        });
    }
    anyhow::bail!("{:?} is not an update at the hub", kind("leaf"))
}

const SIZES: Sizes = Sizes::doubling(8, 256, 512).noisy_up_to(64);

fn cubic() -> [Claim; 2] {
    [
        Total.grows(N, 3.0).because("n rounds · D = n·n²"),
        Construction.grows(N, 2.0).because("D = n²"),
    ]
}

fn per_round() -> [Claim; 2] {
    [Delay.grows(N, 2.0).because("D = n²"), Quantity::Update.grows(N, 0.0)]
}

pub fn omv() -> Experiment {
    Experiment::new("omv", "Online Matrix-Vector Multiplication to Enum with updates")
        .results(["6.3(1)"])
        .statement(
            "The matrix enters the graph by updates, and so does each vector. The answers to a/a \
             are their product. Under the OMv hypothesis, delay and update time cannot both be \
             truly below V, whatever the preprocessing.",
        )
        .family(
            "The matrix and its n vectors are dense, and each product is given before the next \
             vector is seen. So nothing can be shared between rounds. Each run also multiplies \
             sparse ones, whose products are not all ones.",
        )
        .plots(
            "Updates are flat, so the delay has to pay: the first gap after an update rebuilds \
             everything, in n² steps. The n rounds together are cubic.",
        )
        .sweeps([Sweep::new(
            "enum",
            "Enum (Theorem 6.1)",
            SIZES,
            body!(|run| trials::omv(run, Dynamic::sorted)),
        )
        .control(body!(|run| trials::omv_control(run, Dynamic::sorted)))
        .claims(cubic())
        .claims(per_round())])
}

pub fn triangle_dynamic() -> Experiment {
    Experiment::new("triangle-dynamic", "Triangle to Enum with updates")
        .results(["6.3(2)"])
        .statement(
            "Four updates attach both ends of four layers to one vertex, and a{5} then has an \
             answer exactly when that vertex lies on a triangle. Under the combinatorial BMM \
             hypothesis, no combinatorial algorithm with subcubic preprocessing has both delay \
             and update time truly below V².",
        )
        .family(
            "A dense bipartite graph has no triangle, so all n vertices are tried, and each try \
             has Θ(n²) arcs to rule out. Each run also finds a planted triangle.",
        )
        .plots(
            "Updates are flat, each enumeration is one gap of n² steps, and all n of them are \
             cubic.",
        )
        .sweeps([Sweep::new(
            "enum",
            "Enum (Theorem 6.1)",
            SIZES,
            body!(|run| trials::triangle(run, Dynamic::sorted)),
        )
        .control(body!(|run| trials::triangle_control(run, Dynamic::sorted)))
        .claims([Preprocessing.grows(N, 2.0).because("D = n²")])
        .claims(cubic())
        .claims(per_round())])
}

pub fn approx_dynamic() -> Experiment {
    let in_triangles = |variant, sizes| {
        Sweep::new(
            variant,
            "Triangle",
            sizes,
            body!(|run| trials::triangle(run, Dynamic::approximate)),
        )
        .control(body!(|run| trials::triangle_control(run, Dynamic::approximate)))
    };
    Experiment::new("approx-dynamic", "A representative subset under updates")
        .results(["7.6"])
        .statement(
            "Asking only for a representative subset does not help under updates. In both \
             dynamic reductions all answers share one target, so the only representative subset \
             is the whole result, and both lower bounds carry over.",
        )
        .family("The instances are those of omv and triangle-dynamic.")
        .plots(
            "Through the enumerator of Theorem 7.5, updates are flat, the worst gap is \
             quadratic, and both reductions stay cubic.",
        )
        .sweeps([
            Sweep::new("omv", "OMv", SIZES, body!(|run| trials::omv(run, Dynamic::approximate)))
                .control(body!(|run| trials::omv_control(run, Dynamic::approximate)))
                .claims(cubic())
                .claims(per_round()),
            in_triangles("triangle", Sizes::root_two(16, 256, 360).and(&[40, 56, 72, 104, 152]))
                .claims(cubic())
                .claims([Delay.grows(N, 2.0).because("D = n²")]),
            // A hash table doubles, so its amortised cost is steady only over sizes that do so too.
            in_triangles("triangle-updates", SIZES).claims([
                Preprocessing.grows(N, 2.0).because("D = n²"),
                Quantity::Update.grows(N, 0.0),
            ]),
        ])
}
