//! `rpq dynamic`.

use std::io::{self, BufRead, BufWriter, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, bail, ensure};
use rpq_engine::Meter;
use rpq_engine::dynamic::{Dynamic, DynamicEnumerator, Update};
use rpq_engine::read::{Dataset, ReadError, split_line};

use super::load::EndArgs;
use super::output::is_closed_pipe;
use super::session::{Delays, QueryArgs, SHORTEN, Session, refused, with_meter};

#[derive(clap::ValueEnum, Clone, Copy, Debug)]
enum Algorithm {
    /// The same as product
    Auto,
    /// Constant-time updates, and linear delay (Theorem 6.1)
    Product,
}

#[derive(clap::Args, Debug)]
pub struct Arguments {
    /// How to find the pairs
    #[arg(long, value_enum, default_value_t = Algorithm::Auto)]
    algorithm: Algorithm,
    #[command(flatten)]
    common: QueryArgs,
}

impl Arguments {
    pub fn run(self) -> Result<()> {
        let takes_stdin = self.common.source.graph == Path::new("-") || self.common.query == "@-";
        ensure!(
            !takes_stdin,
            "standard input carries the updates; give the graph and query as files"
        );
        let session = self.common.open(&EndArgs::default())?;
        if !with_meter!(session, |meter| converse(&session, meter))? {
            // Each fault has been reported, and the line of --stats has to stay last.
            std::process::exit(2);
        }
        Ok(())
    }
}

/// Runs the lines of standard input, and says whether all were good.
fn converse(session: &Session, meter: impl Meter) -> Result<bool> {
    let starting = Instant::now();
    let mut dynamic = Dynamic::sorted(session.graph(), &session.query, meter);
    let mut delays = Delays::new(session);
    let mut lines = Lines::new(&session.data);
    let mut busy: Duration = starting.elapsed();
    let mut is_clean = true;
    while let Some((number, line)) = lines.next()? {
        let started = Instant::now();
        let line = std::str::from_utf8(&line).map_err(|_| anyhow!("this is not UTF-8"));
        match line.and_then(|line| run_line(line, session, &mut dynamic, &mut delays)) {
            Ok(()) => {}
            // A closed pipe ends the session quietly, but does not make up for a bad line.
            Err(failure) if !is_clean && failure.downcast_ref().is_some_and(is_closed_pipe) => {
                return Ok(false);
            }
            Err(failure) if failure.is::<io::Error>() => return Err(failure),
            Err(cause) => {
                is_clean = false;
                let fault = ReadError::new("standard input", Some(number), cause);
                let _ = writeln!(io::stderr(), "error: {fault}");
            }
        }
        busy += started.elapsed();
    }
    let mut stats = session.stats("product").with_delays(&delays);
    (stats.nodes, stats.arcs) = (dynamic.node_count(), dynamic.arc_count());
    stats.query_seconds = busy.as_secs_f64();
    session.report(stats)?;
    Ok(is_clean)
}

fn run_line(
    line: &str,
    session: &Session,
    dynamic: &mut impl DynamicEnumerator,
    delays: &mut Delays,
) -> Result<()> {
    let data = &session.data;
    let line = line.trim_start_matches('\u{feff}').trim();
    let (command, rest) = line.split_once([' ', '\t']).unwrap_or((line, ""));
    match (command, rest) {
        _ if line.is_empty() || line.starts_with('#') => Ok(()),
        ("count" | "enum", "") => answer(command == "enum", session, dynamic, delays),
        ("+" | "-", _) => {
            let names = if data.is_rdf() { terms(rest, data)? } else { fields(rest, data)? };
            let update = match (command, &names[..]) {
                ("+", [node]) => Update::InsertNode(node),
                ("-", [node]) => Update::DeleteNode(node),
                ("+", [source, label, target]) => Update::InsertArc(source, label, target),
                ("-", [source, label, target]) => Update::DeleteArc(source, label, target),
                _ => bail!(
                    "{command} takes a node, or a source, a label and a target, not {} names; a \
                     name with a space goes in quotes",
                    names.len()
                ),
            };
            Ok(dynamic.update(update)?)
        }
        _ => bail!("expected + U LABEL V, - U LABEL V, + U, - U, count or enum"),
    }
}

fn answer(
    lists_pairs: bool,
    session: &Session,
    dynamic: &mut impl DynamicEnumerator,
    delays: &mut Delays,
) -> Result<()> {
    let mut out = BufWriter::new(io::stdout());
    let mut count = 0u64;
    delays.restart(session);
    for (source, target) in dynamic.pairs().map_err(|cause| refused(cause, SHORTEN))? {
        delays.mark(session);
        count += 1;
        if lists_pairs {
            writeln!(
                out,
                "{}\t{}",
                session.data.printed_first(source),
                session.data.printed(target)
            )?;
        }
    }
    delays.mark(session);
    if lists_pairs { writeln!(out) } else { writeln!(out, "{count}") }?;
    Ok(out.flush()?)
}

/// The names on a line, for a graph from a table.
fn fields(text: &str, data: &Dataset) -> Result<Vec<String>> {
    let mut names = split_line(text).map_err(|cause| anyhow!(cause))?;
    ensure!(names.iter().all(|name| !name.is_empty()), "a name is empty");
    if let [_, label, _] = &mut names[..] {
        *label = data.label_name(label)?;
    }
    Ok(names)
}

/// The names on a line, for a graph from RDF: terms as in Turtle, and perhaps a full stop.
fn terms(text: &str, data: &Dataset) -> Result<Vec<String>> {
    let (mut is_quoted, mut is_escaped) = (false, false);
    let is_gap = |next: char| {
        is_quoted ^= next == '"' && !is_escaped;
        is_escaped = next == '\\' && !is_escaped;
        next.is_whitespace() && !is_quoted
    };
    let terms = text.split(is_gap).filter(|term| !matches!(*term, "" | ".")).enumerate();
    let name =
        |(place, term)| if place == 1 { data.label_name(term) } else { data.node_name(term) };
    Ok(terms.map(name).collect::<Result<_, _>>()?)
}

/// The lines of standard input, as bytes, so that one bad byte spoils only its own line.
struct Lines {
    number: u64,
    /// A line goes on only where it stops inside a name of the graph, at a line break that the name
    /// holds. So a stray quote cannot swallow the lines below it.
    unfinished_names: Vec<String>,
}

impl Lines {
    fn new(data: &Dataset) -> Self {
        let graph = data.graph();
        let nodes = graph.nodes().map(|node| graph.node_name(node));
        let names = nodes.chain(graph.labels().map(|label| graph.label_name(label)));
        let mut unfinished_names = Vec::new();
        for name in names.filter(|name| name.contains('\n')).map(|name| data.printed(name)) {
            unfinished_names.extend(name.match_indices('\n').map(|(at, _)| name[..=at].to_owned()));
        }
        Self { number: 0, unfinished_names }
    }

    fn next(&mut self) -> io::Result<Option<(u64, Vec<u8>)>> {
        let (first, mut line) = (self.number + 1, Vec::new());
        while io::stdin().lock().read_until(b'\n', &mut line)? > 0 {
            self.number += 1;
            let is_open = line.iter().filter(|&&byte| byte == b'"').count() % 2 == 1;
            let ends_in = |start: &String| line.ends_with(start.as_bytes());
            if !is_open || !self.unfinished_names.iter().any(ends_in) {
                break;
            }
        }
        Ok((!line.is_empty()).then_some((first, line)))
    }
}
