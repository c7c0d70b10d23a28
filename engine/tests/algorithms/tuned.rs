//! The tuned path, left to choose and with each strategy and instruction set forced.

use std::ops::ControlFlow;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rpq_engine::limits::{MAX_NESTING, TooLarge};
use rpq_engine::matrix::{self, BoolMatrix, Multiply};
use rpq_engine::tuned::{Evaluator, Packed, Variant};
use rpq_engine::{Ends, Graph, NodeId, Pair, Query, StepCounter, Unmetered, evaluate};

use crate::inputs::{for_every_case, graph_of};
use crate::oracle::Database;

/// The evaluator that users get, then every variant, each with its name.
fn evaluators(graph: &Graph, threads: usize) -> impl Iterator<Item = (String, Evaluator<'_>)> {
    let forced = move |variant: Variant| (variant.to_string(), variant.evaluator(graph, threads));
    let auto = ("auto".to_owned(), Evaluator::new(graph).threads(threads));
    [auto].into_iter().chain(Variant::all().into_iter().map(forced))
}

fn streamed(evaluator: &mut Evaluator, query: &Query, ends: Ends) -> Vec<Pair> {
    let mut pairs: Vec<Pair> = Vec::new();
    let visit = |source, targets: &[NodeId]| {
        assert!(!targets.is_empty() && pairs.last().is_none_or(|last| last.0 < source));
        pairs.extend(targets.iter().map(|&target| (source, target)));
        ControlFlow::Continue(())
    };
    evaluator.stream(query, ends, visit).unwrap();
    pairs
}

fn check(evaluator: &mut Evaluator, query: &Query, ends: Ends, expected: &[Pair], name: &str) {
    assert_eq!(evaluator.count(query, ends), Ok(expected.len() as u64), "{name} {query} {ends:?}");
    assert!(evaluator.pairs(query, ends).unwrap() == expected, "{name} {query} {ends:?}");
    assert!(streamed(evaluator, query, ends) == expected, "{name} {query} {ends:?}");
}

#[test]
fn every_variant_agrees_with_the_oracle_on_any_number_of_threads() {
    for_every_case(|case| {
        let mut witnesses = Vec::new();
        for threads in [1, 2, 5] {
            let witness_of = |(name, mut evaluator): (String, Evaluator)| {
                check(&mut evaluator, &case.query, Ends::FREE, &case.expected, &name);
                let witness = evaluator.witness(&case.query).unwrap();
                let is_right =
                    witness.map_or(case.expected.is_empty(), |pair| case.expected.contains(&pair));
                assert!(is_right, "{name} {} {witness:?}", case.name);
                witness
            };
            witnesses.push(evaluators(&case.graph, threads).map(witness_of).collect::<Vec<_>>());
        }
        assert!(witnesses.iter().all(|found| *found == witnesses[0]), "{}", case.name);
    });
}

#[test]
fn fixed_ends_agree_with_the_oracle() {
    for_every_case(|case| {
        // The other variants differ only when both ends are free.
        let searches = |(name, _): &(String, _)| name == "auto" || name.contains("Search-portable");
        for (name, mut evaluator) in evaluators(&case.graph, 1).filter(searches) {
            let loops = case.expected.iter().filter(|pair| pair.0 == pair.1).count();
            assert_eq!(evaluator.count_loops(&case.query), Ok(loops as u64), "{}", case.name);
            for ends in case.ends() {
                let expected = case.expected_between(ends);
                check(&mut evaluator, &case.query, ends, &expected, &name);
                if let Ends { from: Some(from), to: Some(to) } = ends {
                    assert_eq!(evaluator.test(&case.query, from, to), Ok(!expected.is_empty()));
                }
            }
        }
    });
}

fn graph(nodes: usize, arcs: impl Iterator<Item = (usize, usize, usize)>) -> Graph {
    graph_of(&Database { nodes, arcs: arcs.collect() })
}

/// The oracle's graphs are too small for a set to span several vectors.
#[test]
fn every_variant_agrees_with_the_paper_past_a_thousand_nodes() {
    const NODES: usize = 1100;
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut arcs = Vec::new();
    for node in 0..NODES {
        // Deep and acyclic, then sparse with a giant component, then a few hubs.
        arcs.push((node, 0, (node + random.random_range(1..40)).min(NODES - 1)));
        arcs.push((node / 2, 0, node));
        arcs.extend(
            [node, random.random_range(0..NODES)]
                .map(|from| (from, 1, random.random_range(0..NODES))),
        );
        arcs.push((node, 2, random.random_range(0..5)));
    }
    let graph = graph(NODES, arcs.into_iter());
    for text in ["a+", "^a*/b?", "b+/^c", "c/^c/a", "(a/^b){2,4}"] {
        let query = Query::parse(text).unwrap();
        let expected = evaluate::pairs(&graph, &query, Ends::FREE, Unmetered).unwrap();
        for (name, mut evaluator) in evaluators(&graph, 3) {
            check(&mut evaluator, &query, Ends::FREE, &expected, &name);
        }
    }
}

/// Most nodes have one arc of each label, so a count passes sources on and forms few sets. The `c`-arcs
/// end in 5, 24 or 50 nodes, which are lanes of each width.
#[test]
fn paths_that_seldom_fork_agree_with_the_paper() {
    const NODES: usize = 400;
    let mut random = ChaCha8Rng::seed_from_u64(4);
    for (hubs, forks) in [(5, 0), (24, 20), (50, 90)] {
        let mut arcs = Vec::new();
        for index in 0..NODES + forks {
            let node = if index < NODES { index } else { random.random_range(0..NODES) };
            arcs.push((node, 0, random.random_range(0..=node)));
            arcs.push((random.random_range(0..NODES / 4), 1, node));
            arcs.push((node, 2, random.random_range(0..hubs)));
        }
        let graph = graph(NODES, arcs.into_iter());
        for text in ["a/^a", "^b/a/^b/c", "a/a/b/a", "^b/(a|c)/^c", "a/^b/a?", "^c/a/c", "^c/b*/a"]
        {
            let query = Query::parse(text).unwrap();
            let expected = evaluate::pairs(&graph, &query, Ends::FREE, Unmetered).unwrap();
            let is_plan = |(name, _): &(String, _)| name.starts_with(['a', 'L']);
            for (name, mut evaluator) in evaluators(&graph, 2).filter(is_plan) {
                check(&mut evaluator, &query, Ends::FREE, &expected, &name);
            }
        }
    }
}

/// `a` has hubs at both ends, so that short sets meet long ones. `b` is a tree, `c` has few arcs, and `d`
/// few targets. The queries have up to four steps of every kind.
#[test]
fn random_short_queries_on_graphs_with_hubs_agree_with_the_paper() {
    const STEPS: [&str; 14] = [
        "a", "^a", "b", "^b", "c", "^c", "d", "^d", "(a|^b)", "(c|d)", "b?", "^c?", "!(a|d)", "^b+",
    ];
    let mut random = ChaCha8Rng::seed_from_u64(5);
    for nodes in [128usize, 333] {
        let mut arcs = Vec::new();
        for node in 0..nodes {
            let mut skewed = || random.random_range(0..nodes).pow(4) / nodes.pow(3);
            arcs.extend([(skewed(), 0, nodes - 1 - skewed()), (node, 0, skewed())]);
            arcs.extend([(node, 1, random.random_range(0..=node)), (node, 3, node % 20 * 6)]);
            arcs.extend((node % 30 == 7).then(|| (node, 2, random.random_range(0..nodes))));
        }
        let graph = graph(nodes, arcs.into_iter());
        for index in 0..40 {
            let steps = (0..=index % 4).map(|_| STEPS[random.random_range(0..STEPS.len())]);
            let query = Query::parse(&Vec::from_iter(steps).join("/")).unwrap();
            let expected = evaluate::pairs(&graph, &query, Ends::FREE, Unmetered).unwrap();
            let is_plan = |(name, _): &(String, _)| {
                name.starts_with(['a', 'L']) || name == "Rows-portable-backward"
            };
            for (name, mut evaluator) in evaluators(&graph, 1 + index % 3).filter(is_plan) {
                check(&mut evaluator, &query, Ends::FREE, &expected, &name);
            }
        }
    }
}

#[test]
fn many_moves_from_one_state_find_their_arcs() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    // Node 0 has more arcs than a state has moves, and the others have fewer.
    let mut arc = |index: usize| {
        [
            index % 2 * random.random_range(0..40),
            random.random_range(0..30),
            random.random_range(0..40),
        ]
    };
    let arcs = (0..300).map(|index| arc(index).map(|number| number.to_string()).into());
    let graph = Graph::from_arcs(arcs.collect::<Vec<(String, String, String)>>()).unwrap();
    for text in [
        "(0|1|2|3|4|5|6|7|8|9)+",
        "(0|^1|2|^3|4|^5|6|7|7/8|9/^9|!(1|^2)/3)/(^(0|2|4|6|8|10|12|14|16))?",
    ] {
        let query = Query::parse(text).unwrap();
        let expected = evaluate::pairs(&graph, &query, Ends::FREE, Unmetered).unwrap();
        for (name, mut evaluator) in evaluators(&graph, 2) {
            check(&mut evaluator, &query, Ends::FREE, &expected, &name);
        }
    }
}

#[test]
fn a_stream_stops_when_it_is_told_to() {
    let graph = graph(9, (0..8).map(|node| (node, 0, node + 1)));
    for (name, mut evaluator) in evaluators(&graph, 2) {
        for to in [None, graph.node("8")] {
            let mut visits = 0;
            let visit = |_, _: &[NodeId]| {
                visits += 1;
                if visits < 3 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            };
            evaluator.stream(&Query::parse("a+").unwrap(), Ends { from: None, to }, visit).unwrap();
            assert_eq!(visits, 3, "{name}");
        }
    }
}

#[test]
fn quadratic_results_are_counted_and_too_many_pairs_are_refused() {
    let query = Query::parse("a+").unwrap();
    let chain = graph(1_000_000, (1..1_000_000).map(|node| (node - 1, 0, node)));
    let mut evaluator = Evaluator::new(&chain);
    assert_eq!(evaluator.count(&query, Ends::FREE), Ok(1_000_000 * 999_999 / 2));
    assert!(matches!(evaluator.pairs(&query, Ends::FREE), Err(TooLarge::Memory { .. })));

    // Each node of a rung leads to both nodes of the next.
    let ladder = graph(20_000, (0..2 * 19_998).map(|arc| (arc / 2, 0, arc / 4 * 2 + 2 + arc % 2)));
    assert_eq!(Evaluator::new(&ladder).count(&query, Ends::FREE), Ok(4 * 10_000 * 9_999 / 2));
}

#[test]
fn huge_queries_run_on_a_graph_too_large_to_mark_for_each_state() {
    // A loop and a way out of it, beside a long chain of another label.
    let arcs =
        [(0, 0, 0), (0, 1, 1)].into_iter().chain((3..300_000).map(|node| (node - 1, 2, node)));
    let graph = graph(300_000, arcs);
    let (first, second) = (graph.node("0").unwrap(), graph.node("1").unwrap());
    let query = Query::parse("a{1000000}/b").unwrap();
    let mut evaluator = Evaluator::new(&graph);
    assert_eq!(evaluator.pairs(&query, Ends::FREE), Ok(vec![(first, second)]));
    assert_eq!(evaluator.test(&query, first, second), Ok(true));

    let depth = MAX_NESTING as usize;
    let nested = format!("{}a{}/b", "^(a|".repeat(depth), ")+".repeat(depth));
    // Without ε-moves, this one's automaton would have five billion moves.
    let optional = format!("a/{}b", "a?/".repeat(100_000));
    for text in [nested, optional] {
        let query = Query::parse(&text).unwrap();
        assert_eq!(evaluator.count(&query, Ends::FREE), Ok(1));
        assert_eq!(evaluator.witness(&query), Ok(Some((first, second))));
    }
}

#[test]
fn the_packed_product_follows_the_definition_and_costs_the_same_steps_everywhere() {
    let mut random = ChaCha8Rng::seed_from_u64(3);
    let shapes = [
        (0, 0, 0),
        (1, 1, 1),
        (3, 0, 2),
        (17, 16, 15),
        (65, 130, 33),
        (40, 70, 1100),
        (4100, 9, 70),
    ];
    for ((rows, inner, columns), density) in
        shapes.into_iter().flat_map(|shape| [(shape, 0.08), (shape, 0.4)])
    {
        let [left, right] = [(rows, inner), (inner, columns)].map(|(rows, columns)| {
            let mut matrix = BoolMatrix::new(rows, columns);
            let ones = (0..rows * columns).filter(|_| random.random_bool(density));
            ones.for_each(|entry| matrix.set(entry / columns, entry % columns));
            matrix
        });
        let mut expected = BoolMatrix::new(rows, columns);
        for (row, column) in (0..rows * columns).map(|entry| (entry / columns, entry % columns)) {
            if (0..inner).any(|middle| left.get(row, middle) && right.get(middle, column)) {
                expected.set(row, column);
            }
        }
        assert!(Packed::new().multiply(&left, &right, Unmetered) == expected);
        for variant in Variant::all() {
            let steps = [1, 3].map(|threads| {
                let (packed, counter) = (variant.packed(threads)?, StepCounter::new());
                assert!(packed.multiply(&left, &right, &counter) == expected, "{variant}");
                Some(counter.steps())
            });
            assert_eq!(steps[0], steps[1], "{variant}");
        }
    }
}

#[test]
fn theorem_5_8_with_the_packed_product_agrees_with_the_oracle() {
    for_every_case(|case| {
        let pairs = matrix::pairs(&case.graph, &case.query, &Packed::new(), Unmetered);
        assert_eq!(pairs.as_ref(), Ok(&case.expected), "{}", case.name);
    });
}
