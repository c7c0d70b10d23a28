//! The options and the messages on reading files.

use std::path::PathBuf;

use assert_cmd::cargo::cargo_bin_cmd;
use predicates::Predicate;
use serde_json::Value;

use crate::{Ran, rpq};

const WORDNET: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/wordnet.tsv");

fn on_input(words: &str, text: &str) -> Ran {
    Ran::of(cargo_bin_cmd!("rpq").args(words.split(' ')).write_stdin(text))
}

#[test]
fn info_says_how_the_file_was_read_and_why() {
    let ran = on_input("info - --delimiter space", "% sym posweighted\n1 2 7\n");
    for line in [
        "delimiter\tspace (--delimiter)\n",
        "columns\tsource 1, no label, target 2 (line 1 declares a list of edges)\n",
        "direction\tboth ways (line 1 declares it)\n",
    ] {
        assert!(ran.answer().contains(line), "{}", ran.out);
    }
}

#[test]
fn queries_and_source_problems_take_the_same_options() {
    let text = "k;who;whom\n7;1;2.0\n8;2;3\n9;3;1\n5;?;1\nbroken\n";
    let options = "--columns who,whom --whole-numbers --null ? --lenient --undirected";
    assert_eq!(rpq(&format!("count {options}"), text, "a").answer(), "6\n");
    let solved = on_input(&format!("solve triangle-boole - {options}"), text);
    assert!(solved.answer() == "true\n" && solved.err.contains("skipped 1 bad line"));
    on_input(&format!("explain triangle-boole - {options}"), text).answer();
    on_input("explain triangle-boole - --columns who,whom", text).assert_refused("--lenient");
}

#[test]
fn a_source_that_starts_like_a_comment_reads_back() {
    let pairs = "\"# 1\"\t%\n\"%\"\t# 1\n";
    assert_eq!(rpq("eval", pairs, "a").answer(), pairs);
    assert_eq!(rpq("enum --algorithm product", pairs, "a").answer(), pairs);
    assert_eq!(rpq("witness --to %", pairs, "a").answer(), "\"# 1\"\t%\n");
}

#[test]
fn lines_that_are_queries_by_themselves_get_a_warning() {
    let graph = "u,p,v\nv,q,w\n";
    let ran = rpq("count", graph, "p\nq\n");
    assert!(ran.answer() == "1\n" && ran.err.contains("rpq batch"));
    assert_eq!(rpq("count", graph, "p/\nq\n").err, "");
    assert!(rpq("count", graph, "p*2").err.contains("{2}"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_and_a_closed_pipe_is_none() {
    use std::process::{Command, Stdio};
    for command in ["info", "count", "eval", "enum", "approx", "boole", "witness"] {
        let status = |out: Stdio| {
            let mut rpq = Command::new(assert_cmd::cargo::cargo_bin!("rpq"));
            rpq.args([command, WORDNET]).args((command != "info").then_some("hypernym"));
            rpq.stdout(out).stderr(Stdio::null()).status().unwrap().code()
        };
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let closed = std::io::pipe().unwrap().1;
        assert_eq!((status(full.into()), status(closed.into())), (Some(2), Some(0)), "{command}");
    }
}

#[test]
fn a_closed_pipe_does_not_hide_a_bad_update() {
    use std::io::Write;
    use std::process::{Command, Stdio};
    let (updates, mut writer) = std::io::pipe().unwrap();
    writer.write_all(b"bad\ncount\n").unwrap();
    drop(writer);
    let mut rpq = Command::new(assert_cmd::cargo::cargo_bin!("rpq"));
    rpq.args(["dynamic", WORDNET, "hypernym"]).stdin(updates).stderr(Stdio::null());
    assert_eq!(rpq.stdout(std::io::pipe().unwrap().1).status().unwrap().code(), Some(2));
}

#[test]
fn a_closed_pipe_does_not_hide_a_bad_line_of_a_log() {
    use std::io::{BufRead, BufReader, Write};
    use std::process::{Command, Stdio};
    for (line, status) in [("?x hypernym ?y .", 0), ("?x hypernym/ ?y .", 2)] {
        let mut rpq = Command::new(assert_cmd::cargo::cargo_bin!("rpq"));
        rpq.args(["batch", WORDNET, "-"]).stderr(Stdio::null());
        let mut child = rpq.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut log = child.stdin.take().unwrap();
        writeln!(log, "{line}").unwrap();
        let rows = BufReader::new(child.stdout.take().unwrap()).lines().take(2);
        assert_eq!(rows.count(), 2);
        writeln!(log, "?x hypernym ?y .").unwrap();
        drop(log);
        assert_eq!(child.wait().unwrap().code(), Some(status), "{line}");
    }
}

#[test]
fn an_option_that_a_format_has_no_use_for_gets_a_warning() {
    let ran = rpq("count --bipartite yes --null 1", "p edge 2 1\ne 1 2\n", "a");
    assert!(
        ran.answer() == "2\n" && ran.err.contains("has no use for --null, --bipartite"),
        "{}",
        ran.err
    );
}

#[test]
#[ignore = "reads the folder that RPQ_DATA names"]
fn data_inputs_of_every_kind_have_an_accepted_outcome() {
    let path =
        PathBuf::from(std::env::var_os("RPQ_DATA").expect("RPQ_DATA")).join("inputs/graphs.json");
    let cases: Vec<Value> = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    assert!(!cases.is_empty());
    for case in cases {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in case["files"].as_object().unwrap() {
            std::fs::write(folder.path().join(name), text.as_str().unwrap()).unwrap();
        }
        let words =
            case["command"].as_array().unwrap()[1..].iter().map(|word| word.as_str().unwrap());
        let ran = Ran::of(cargo_bin_cmd!("rpq").args(words).current_dir(&folder));
        let matches = |pattern: &Value, text: &str| {
            predicates::str::is_match(pattern.as_str().unwrap()).unwrap().eval(text)
        };
        let holds = |(key, wanted): (&String, &Value)| match key.as_str() {
            "status" => *wanted == ran.status,
            "stdout" => *wanted == ran.out,
            "stdout_matches" => matches(wanted, &ran.out),
            "stderr" => matches(wanted, &ran.err),
            other => panic!("unknown key {other}"),
        };
        let mut outcomes = case["accept"].as_array().unwrap().iter();
        let is_accepted = outcomes.any(|outcome| outcome.as_object().unwrap().iter().all(holds));
        assert!(is_accepted, "{}: {}{}", case["id"], ran.out, ran.err);
    }
}
