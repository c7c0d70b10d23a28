//! `rpq batch`.

use std::collections::{BTreeMap, HashSet};
use std::fmt::Display;
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::Result;
use rpq_engine::Query;
use rpq_engine::batch::{Batch, BatchError, Pattern};
use rpq_engine::read::{Dataset, Input, ReadError};

use super::load::{GraphArgs, ReadArgs};
use super::output::{is_closed_pipe, print};
use super::session::Stats;
use crate::files::warn;

/// Finding the nearest name goes through all names, which may take far longer than a query. So a
/// batch gives hints only until it has compared this many, in about a tenth of a second.
const MOST_NAMES_COMPARED: usize = 500_000;

#[derive(clap::Args, Debug)]
pub struct Arguments {
    #[command(flatten)]
    source: GraphArgs,
    /// One query a line, perhaps gzipped; - for standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    log: PathBuf,
    /// Stop each query after this many pairs
    #[arg(long, value_name = "N")]
    limit: Option<u64>,
    /// Stop each query after this many seconds
    #[arg(long, value_name = "S", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    #[command(flatten)]
    read: ReadArgs,
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    seconds
        .map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        .ok_or("expected a positive number of seconds, such as 60 or 0.5")
}

/// What `--stats` adds for a batch.
#[derive(Default, serde::Serialize)]
struct Tally {
    queries: u64,
    errors: u64,
    timeouts: u64,
    /// How many queries each one answered.
    strategies: BTreeMap<&'static str, u64>,
}

impl Arguments {
    pub fn run(self) -> Result<()> {
        let mut log = Input::open(&self.log)?.mixed_encodings();
        let (data, load_seconds) = self.source.load(&self.read)?;
        let mut batch = Batch::new(&data)
            .threads(self.read.threads())
            .limit(self.limit.unwrap_or(u64::MAX))
            .timeout(self.timeout.unwrap_or(Duration::MAX));
        let mut unknown =
            Unknown { data: &data, labels: HashSet::new(), allowance: MOST_NAMES_COMPARED };
        let (mut tally, mut stats) =
            (Tally::default(), Stats::of_load("tuned", data.graph(), load_seconds));
        print("line\tcount\tseconds")?;
        while let Some(line) = log.next_line()? {
            let started = Instant::now();
            let Some(pattern) = Pattern::parse(line, &data).transpose() else { continue };
            let counted = pattern.as_ref().map(|pattern| batch.count(pattern));
            let seconds = started.elapsed().as_secs_f64();
            if let Ok(pattern) = &pattern {
                unknown.names_in(pattern).into_iter().for_each(|it| warn(log.error(it)));
            }
            let count = match counted {
                Ok(Ok(count)) => {
                    let strategy = batch.strategy().map_or("none", |strategy| strategy.name());
                    *tally.strategies.entry(strategy).or_default() += 1;
                    count.to_string()
                }
                Ok(Err(cause @ BatchError::TimedOut)) => {
                    tally.timeouts += 1;
                    warn(log.error(cause));
                    "timeout".into()
                }
                Ok(Err(cause)) => tally.fail(log.error(cause)),
                Err(cause) => tally.fail(log.error(cause)),
            };
            tally.queries += 1;
            stats.query_seconds += seconds;
            match print(format_args!("{}\t{count}\t{seconds:.6}", log.line_number())) {
                // A closed pipe ends the batch quietly, but does not make up for a bad line.
                Err(failure) if tally.errors > 0 && is_closed_pipe(&failure) => break,
                printed => printed?,
            }
        }
        if self.source.stats {
            stats.print_with(&tally)?;
        }
        if tally.errors > 0 {
            // Each fault has been reported, and the line of --stats has to stay last.
            std::process::exit(2);
        }
        Ok(())
    }
}

impl Tally {
    /// Reports a bad line, and gives what stands for its count.
    fn fail(&mut self, fault: ReadError) -> String {
        self.errors += 1;
        let _ = writeln!(io::stderr(), "error: {fault}");
        "error".into()
    }
}

/// Words the warnings about names that the graph lacks.
struct Unknown<'d> {
    data: &'d Dataset,
    /// Those that have had their warning.
    labels: HashSet<String>,
    /// How many more names may be compared.
    allowance: usize,
}

impl Unknown<'_> {
    fn names_in(&mut self, pattern: &Pattern) -> Vec<String> {
        let (data, graph, mut warnings) = (self.data, self.data.graph(), Vec::new());
        let mut may_compare = |names| {
            self.allowance.checked_sub(names).inspect(|&left| self.allowance = left).is_some()
        };
        for name in pattern.nodes().filter(|name| graph.node(name).is_none()) {
            let nearest =
                may_compare(graph.node_count()).then(|| data.nearest_node(name)).flatten();
            warnings.push(lacks("node", data.printed(name), nearest.map(|it| data.printed(it))));
        }
        for name in pattern.query.labels().filter(|name| graph.label(name).is_none()) {
            if self.labels.insert(name.into()) {
                let nearest = may_compare(graph.labels().len()).then(|| data.nearest_label(name));
                warnings.push(lacks("label", Query::label(name), nearest.flatten()));
            }
        }
        warnings.dedup();
        warnings
    }
}

fn lacks(kind: &str, name: impl Display, nearest: Option<impl Display>) -> String {
    let hint = nearest.map(|nearest| format!("; did you mean {nearest}?")).unwrap_or_default();
    format!("the graph has no {kind} {name}{hint}")
}
