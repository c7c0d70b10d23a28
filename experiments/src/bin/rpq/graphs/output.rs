//! Printing pairs.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, BufWriter, Stdout, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use rpq_engine::NodeId;
use rpq_engine::read::Dataset;

/// Prints one line.
pub(super) fn print(answer: impl Display) -> io::Result<()> {
    writeln!(io::stdout(), "{answer}")
}

pub(super) fn is_closed_pipe(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::BrokenPipe
}

/// Writes `source<TAB>target` lines to standard output.
pub(super) struct PairWriter<'d> {
    data: &'d Dataset,
    out: BufWriter<Stdout>,
    /// The nodes that are known to print as their names, in either column.
    is_plain: Vec<bool>,
}

impl<'d> PairWriter<'d> {
    pub fn new(data: &'d Dataset) -> Self {
        let out = BufWriter::with_capacity(1 << 16, io::stdout());
        Self { data, out, is_plain: vec![false; data.graph().node_count()] }
    }

    /// One line for each target.
    #[inline]
    pub fn pairs(&mut self, source: NodeId, targets: &[NodeId]) -> io::Result<()> {
        let source = self.printed(source, Dataset::printed_first);
        for &target in targets {
            let target = self.printed(target, Dataset::printed);
            self.line(&source, &target)?;
        }
        Ok(())
    }

    pub fn named(&mut self, source: &str, target: &str) -> io::Result<()> {
        self.line(&self.data.printed_first(source), &self.data.printed(target))
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    #[inline]
    fn printed(
        &mut self,
        node: NodeId,
        print: fn(&Dataset, &'d str) -> Cow<'d, str>,
    ) -> Cow<'d, str> {
        let name = self.data.graph().node_name(node);
        if self.is_plain[node.index()] {
            return name.into();
        }
        self.is_plain[node.index()] = matches!(self.data.printed_first(name), Cow::Borrowed(_));
        if self.is_plain[node.index()] { name.into() } else { print(self.data, name) }
    }

    #[inline]
    fn line(&mut self, source: &str, target: &str) -> io::Result<()> {
        self.out.write_all(source.as_bytes())?;
        self.out.write_all(b"\t")?;
        self.out.write_all(target.as_bytes())?;
        self.out.write_all(b"\n")
    }
}

/// Prints each pair within a hundredth of a second, however long the next one takes.
///
/// A system call for each pair would be many times slower, so a timer empties the buffer.
pub(super) fn print_promptly(
    data: &Dataset,
    mut pairs: impl Iterator<Item = (NodeId, NodeId)>,
) -> io::Result<()> {
    let shared = Mutex::new((PairWriter::new(data), Ok(())));
    let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);
    let (running, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        let timer = move || {
            while ended.recv_timeout(Duration::from_millis(10)) == Err(RecvTimeoutError::Timeout) {
                let (writer, flushed) = &mut *lock();
                *flushed = writer.flush();
            }
        };
        std::thread::Builder::new().spawn_scoped(scope, timer)?;
        let _running = running;
        pairs.try_for_each(|(source, target)| {
            let (writer, flushed) = &mut *lock();
            std::mem::replace(flushed, Ok(()))?;
            writer.pairs(source, &[target])
        })
    })?;
    lock().0.flush()
}
