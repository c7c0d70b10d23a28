//! The promise of the tuned path: at most three times the work of the paper's algorithm, and a few
//! milliseconds. Each family is built to mislead a plan. Both sides are counted, never timed.

use std::ops::ControlFlow;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rpq_engine::tuned::{Evaluator, Strategy};
use rpq_engine::{Ends, Graph, GraphBuilder, NodeId, Query, StepCounter, decide, evaluate};

/// The tuned path counts in nanoseconds, and a step of the paper's algorithm takes two.
const STEP: u64 = 2;
const FEW_MILLISECONDS: u64 = 2_000_000;

/// A seeded graph on numbered nodes.
struct Family {
    builder: GraphBuilder,
    nodes: Vec<NodeId>,
    random: ChaCha8Rng,
}

impl Family {
    fn new(nodes: usize, seed: u64) -> Self {
        let mut builder = GraphBuilder::new();
        let nodes = (0..nodes).map(|node| builder.node(&node.to_string())).collect();
        Self { builder, nodes, random: ChaCha8Rng::seed_from_u64(seed) }
    }

    fn arcs(mut self, label: &str, arcs: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let label = self.builder.label(label);
        for (from, to) in arcs {
            self.builder.arc(self.nodes[from], label, self.nodes[to]);
        }
        self
    }

    /// `count` random arcs among the first `nodes` nodes.
    fn random(mut self, label: &str, count: usize, nodes: usize) -> Self {
        let mut node = || self.random.random_range(0..nodes);
        let arcs: Vec<_> = (0..count).map(|_| (node(), node())).collect();
        self.arcs(label, arcs)
    }

    /// Three `a`-arcs from each of the first `nodes` nodes, to later ones that are near.
    fn deep(mut self, nodes: usize) -> Self {
        let mut arc =
            |from: usize| (from, (from + self.random.random_range(1..200)).min(nodes - 1));
        let arcs: Vec<_> = (0..3 * (nodes - 1)).map(|index| arc(index / 3)).collect();
        self.arcs("a", arcs)
    }

    fn graph(self) -> Graph {
        self.builder.build().unwrap()
    }
}

#[track_caller]
fn assert_kept(evaluator: &Evaluator, paper: &StepCounter, text: &str) {
    let (work, allowed) = (evaluator.work(), 3 * STEP * paper.steps() + FEW_MILLISECONDS);
    assert!(work <= allowed, "{text}: {work} > {allowed} by {:?}", evaluator.strategy());
}

/// Counts, lists and streams. Returns the strategy of the count.
#[track_caller]
fn check(graph: &Graph, text: &str) -> Strategy {
    let (query, paper) = (Query::parse(text).unwrap(), StepCounter::new());
    let count = evaluate::count(graph, &query, Ends::FREE, &paper).unwrap();
    let [_, strategy] = [3, 1].map(|threads| {
        let mut evaluator = Evaluator::new(graph).threads(threads);
        let pairs = evaluator.pairs(&query, Ends::FREE).unwrap();
        assert!(pairs.len() as u64 == count && pairs.is_sorted_by(|a, b| a < b), "{text}");
        assert_kept(&evaluator, &paper, text);
        let mut expected = pairs.into_iter();
        let visit = |source, targets: &[NodeId]| {
            assert!(
                targets.iter().all(|&target| expected.next() == Some((source, target))),
                "{text}"
            );
            ControlFlow::Continue(())
        };
        evaluator.stream(&query, Ends::FREE, visit).unwrap();
        assert_eq!(expected.next(), None, "{text}");
        assert_kept(&evaluator, &paper, text);
        assert_eq!(evaluator.count(&query, Ends::FREE), Ok(count), "{text}");
        assert_kept(&evaluator, &paper, text);
        evaluator.strategy().unwrap()
    });
    strategy
}

#[test]
fn a_plan_for_the_whole_graph_gives_up_when_the_sources_reach_little() {
    for seed in 0..2 {
        // Matrices look cheapest, but the one `x`-arc leads to a short dead end.
        let graph = Family::new(3003, seed).random("a", 9000, 3000).arcs("a", [(3001, 3002)]);
        let graph = graph.arcs("x", [(3000, 3001)]).graph();
        assert_eq!(check(&graph, "x/a{1,1000}"), Strategy::Search);

        // Reading backward looks cheapest, but the many `x`-arcs lead nowhere.
        let graph = Family::new(24_000, seed).random("a", 60_000, 20_000).random("y", 300, 20_000);
        let graph = graph.arcs("x", (20_000..23_999).map(|node| (node, node + 1))).graph();
        for text in ["x/a{100}/y", "x/a{12}/y", "x/(a/a/a|^a/^a)+/y"] {
            assert_eq!(check(&graph, text), Strategy::Search);
        }
    }
}

#[test]
fn sharing_gives_up_when_one_source_has_all_the_work() {
    // One source reaches a deep graph, whose sets are large, and thousands reach nothing.
    let lonely = (30_000..36_000).map(|node| (node, node));
    let graph = Family::new(36_000, 1).deep(30_000).arcs("x", lonely.chain([(0, 0)])).graph();
    check(&graph, "x/a*");
    check(&graph, "x/a{1,9}/^a/a");

    // Each source has a hundred ways to one hub, whose targets lie far apart.
    let ways = (0..70 * 100).map(|index| (index / 100, 100 + index % 100));
    let graph = Family::new(64_000, 1).arcs("a", ways);
    let graph = graph.arcs("b", (100..200).flat_map(|way| [(way, 200), (way, way + 200)]));
    let spread =
        (0..1000).map(|index| (200, 64 * index)).chain((300..400).map(|node| (node, node)));
    check(&graph.arcs("c", spread).graph(), "a/b/c");
}

#[test]
fn a_long_row_of_optional_steps_is_not_multiplied_out() {
    let graph =
        Family::new(4000, 1).random("a", 40_000, 400).arcs("x", (0..9).map(|node| (node, 0)));
    let (graph, text) = (graph.graph(), format!("x{}", "/a?".repeat(20)));
    let (query, paper) = (Query::parse(&text).unwrap(), StepCounter::new());
    let (mut evaluator, ends) = (Evaluator::new(&graph), Ends { from: graph.node("0"), to: None });
    assert_eq!(evaluator.count(&query, ends), evaluate::count(&graph, &query, ends, &paper));
    assert!(evaluator.work() <= STEP * paper.steps());
}

#[test]
fn a_witness_near_any_source_is_found_before_one_source_is_exhausted() {
    let graph = Family::new(20_002, 1).random("a", 60_000, 20_000).arcs("b", [(20_000, 20_001)]);
    // With many `c`-arcs the query is read forward, and with one backward.
    let dead_ends = (0..9000).map(|node| (20_001, node));
    let forward = graph.arcs("c", dead_ends).arcs("d", [(7, 20_001)]).graph();
    for text in ["a{500}/c|b", "b|c/c/a{500}/d", "a{500}/d/b|b"] {
        let (query, paper) = (Query::parse(text).unwrap(), StepCounter::new());
        let expected = decide::witness(&forward, &query, &paper);
        let mut evaluator = Evaluator::new(&forward);
        assert_eq!(evaluator.witness(&query), expected);
        assert_kept(&evaluator, &paper, text);
    }
}

#[test]
fn the_first_answers_of_a_stream_cost_their_own_search() {
    let graph = Family::new(30_000, 1).random("a", 60_000, 30_000).graph();
    for text in ["a{1,10}", "a/a/a/a", "a+"] {
        let (query, paper) = (Query::parse(text).unwrap(), StepCounter::new());
        let (mut evaluator, mut first) = (Evaluator::new(&graph), None);
        let visit = |source, targets: &[NodeId]| {
            first = Some((source, targets.len() as u64));
            ControlFlow::Break(())
        };
        evaluator.stream(&query, Ends::FREE, visit).unwrap();
        let ends = Ends { from: first.map(|first| first.0), to: None };
        assert_eq!(evaluate::count(&graph, &query, ends, &paper).ok(), first.map(|first| first.1));
        assert_kept(&evaluator, &paper, text);
    }
}

#[test]
fn a_fixed_end_costs_the_same_on_any_graph_and_opens_no_hub_in_vain() {
    let work = [100, 3000].map(|nodes| {
        let star = (3..nodes).map(|node| (node, 2));
        let graph = Family::new(nodes, 1).arcs("a", star.chain([(0, 1)])).graph();
        let (query, mut evaluator) = (Query::parse("a+").unwrap(), Evaluator::new(&graph));
        let [from, hub] = ["0", "2"].map(|name| graph.node(name).unwrap());
        assert_eq!(evaluator.count(&query, Ends { from: Some(from), to: None }), Ok(1));
        let counting = evaluator.work();
        assert_eq!(evaluator.test(&query, from, hub), Ok(false));
        (counting, evaluator.work())
    });
    assert_eq!(work[0], work[1]);
}

#[test]
fn a_negated_set_pays_for_each_excluded_label_and_not_for_its_arcs() {
    let work = |labels: usize, at_hub: usize| {
        let mut family = Family::new(3000, 1).arcs("to_hub", (1..3000).map(|node| (node, 0)));
        let names = Vec::from_iter((0..labels).map(|label| format!("l{label}")));
        for (place, name) in names.iter().enumerate() {
            // The labels that are read lie before, between and after the others.
            family = family.arcs(&format!("kept{}", place.min(1)), [(0, place.min(1))]);
            family =
                family.arcs(name, (0..500).map(|node| (if node < at_hub { 0 } else { 2 }, node)));
        }
        let graph = family.arcs("kept", [(0, 2)]).graph();
        let text = format!("to_hub/!({})", names.join("|"));
        check(&graph, &text);
        let (mut evaluator, query) = (Evaluator::new(&graph), Query::parse(&text).unwrap());
        assert_eq!(evaluator.count(&query, Ends { from: graph.node("1"), to: None }), Ok(3));
        evaluator.work()
    };
    assert_eq!(work(2, 1), work(2, 500));
    assert!(work(200, 2) >= work(2, 2) + 198);
}

#[test]
fn a_list_with_a_rare_end_is_found_from_that_end_unless_it_is_long() {
    const NODES: usize = 30_000;
    let graph = Family::new(NODES, 1).deep(NODES).arcs("rare", [(300, 0), (700, 0)]);
    let graph = graph.arcs("few", (0..100).map(|node| (3 * node, node)));
    let graph = graph.arcs("hub", (0..NODES).map(|node| (node, node % 70)));
    let graph = graph.arcs("fan", (0..700).map(|node| (node % 70, node))).graph();
    for text in ["a/a/a/rare", "a+/few"] {
        let mut evaluator = Evaluator::new(&graph).threads(1);
        let query = Query::parse(text).unwrap();
        let (count, counting) = (evaluator.count(&query, Ends::FREE).unwrap(), evaluator.work());
        let pairs = evaluator.pairs(&query, Ends::FREE).unwrap();
        assert!(count > 0 && pairs.len() as u64 == count && pairs.is_sorted_by(|a, b| a < b));
        // A count is read backward. Reading forward would come to each of the 90,000 `a`-arcs.
        assert!(evaluator.work() < counting + 40 * count, "{text}: {}", evaluator.work());
        let (from, to) = pairs[pairs.len() / 2];
        assert_eq!(evaluator.test(&query, from, to), Ok(true));
    }
    assert_eq!(check(&graph, "hub/fan"), Strategy::Layers);
}

#[test]
fn a_tree_is_counted_from_its_leaves_whichever_way_the_query_reads() {
    const NODES: usize = 40_000;
    let graph = Family::new(NODES, 1).arcs("child", (1..NODES).map(|node| ((node - 1) / 3, node)));
    let graph = graph.graph();
    let [down, up] = ["child+", "^child+"].map(|text| {
        assert_eq!(check(&graph, text), Strategy::Circuit);
        let mut evaluator = Evaluator::new(&graph).threads(1);
        (evaluator.count(&Query::parse(text).unwrap(), Ends::FREE), evaluator.work())
    });
    assert!(down.0 == up.0 && 4 * down.1 < 5 * up.1, "{down:?} {up:?}");
}

#[test]
fn nodes_that_only_match_themselves_are_listed_before_between_and_after_the_others() {
    // The circuit lists its sources in groups: of one, of two with a last that is empty, and of three.
    for sources in [4095, 4096, 8194] {
        let arcs = (0..sources).map(|at| (5 + 3 * at, 5 + 3 * (at / 2)));
        let graph = Family::new(3 * sources + 500, 1).arcs("a", arcs).graph();
        let (query, mut evaluator) = (Query::parse("a*").unwrap(), Evaluator::new(&graph));
        assert_eq!(check(&graph, "a*"), Strategy::Circuit);
        let expected = evaluate::pairs(&graph, &query, Ends::FREE, &StepCounter::new());
        assert!(evaluator.pairs(&query, Ends::FREE) == expected);
    }
}

#[test]
fn good_plans_are_kept_and_take_linear_work() {
    const NODES: usize = 40_000;
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let parents = (0..NODES).map(|node| (node, random.random_range(0..node.max(1))));
    let graph = Family::new(NODES, 1).arcs("parent", parents.collect::<Vec<_>>());
    let graph = graph.arcs("rank", (0..NODES).map(|node| (node, node % 40))).graph();
    for (text, count, strategy) in [
        ("parent+/^parent+", NODES * NODES, Strategy::Circuit),
        ("^rank/parent*/rank", 40 * 40, Strategy::Lanes),
        ("^rank/parent/rank", 40 * 40, Strategy::Lanes),
        ("parent/parent/rank", NODES, Strategy::Layers),
    ] {
        let mut evaluator = Evaluator::new(&graph).threads(1);
        assert_eq!(evaluator.count(&Query::parse(text).unwrap(), Ends::FREE), Ok(count as u64));
        assert_eq!(evaluator.strategy(), Some(strategy), "{text}");
        assert!(evaluator.work() < 300 * NODES as u64, "{text}: {}", evaluator.work());
    }
}
