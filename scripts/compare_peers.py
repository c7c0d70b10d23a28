#!/usr/bin/env python3
"""Times the tuned evaluator beside other engines, checks that they agree, and prints tables.

The workload is a file of tab-separated lines: a graph, a query and, optionally, its count. A first
line that starts with `graph` is a header. A graph is any file that `rpq` reads, named from the
workload's folder; `.tsv` or `.tsv.gz` may be left off.

Needs cargo, the packages of scripts/peers/requirements.txt, and for the product libm4ri-dev.
The exit status is 1 if two counts differ, and 2 for bad input.

examples:
  scripts/compare_peers.py workload.tsv
  scripts/compare_peers.py workload.tsv --only free,fixed --threads 4
  scripts/compare_peers.py workload.tsv --update docs/comparison.md
"""

import argparse
import json
import os
import platform
import re
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from importlib import import_module, metadata
from pathlib import Path
from typing import Any

from peers import cypher, engines, jobs, paths
from peers.tables import Cell, Ratio, code, table

ROOT = Path(__file__).resolve().parent.parent
PARTS = ("free", "fixed", "log", "load", "product", "growth")
END_MARK = "<!-- end of measured -->\n"
FIXED_SAMPLES = 10
LOG_LINES = 1000
SIDE = 4096
# The seconds that a database may take to load a graph.
LOADING = 600
# The seconds that it may take for its further runs of a log, and to free its memory.
FINISHING = 15
# A peer that has to produce the pairs would run out of memory on more.
MOST_PAIRS = 1_000_000_000


class Disagreement(Exception):
    """Two engines, or an engine and the workload, give different counts."""


@dataclass(frozen=True)
class Case:
    """One line of the workload."""

    file: Path
    query: str
    count: int | None


def read_workload(workload: Path) -> list[Case]:
    cases = []
    for number, line in enumerate(
        workload.read_text(encoding="utf-8-sig").splitlines(), 1
    ):
        fields = line.rstrip().split("\t")
        if not line.strip() or (number == 1 and fields[0] == "graph"):
            continue
        if len(fields) not in (2, 3) or not all(
            field.isdecimal() for field in fields[2:]
        ):
            raise ValueError(
                f"{workload}:{number}: expected a graph, a query and perhaps a count"
            )
        files = (
            workload.parent / (fields[0] + suffix) for suffix in ("", ".tsv", ".tsv.gz")
        )
        file = next((file for file in files if file.is_file()), None)
        if file is None:
            raise ValueError(f"{workload}:{number}: there is no graph {fields[0]}")
        cases.append(Case(file, fields[1], int(fields[2]) if fields[2:] else None))
    return cases


def build_engine() -> str:
    command = (
        "cargo build --release --workspace --example measure --message-format json"
    )
    output = subprocess.check_output(command.split(), cwd=ROOT, text=True)
    messages = map(json.loads, output.splitlines())
    return str(
        next(message["executable"] for message in messages if message.get("executable"))
    )


def agree(what: str, counts: dict[str, int | None]) -> None:
    if len(set(counts.values()) - {None}) > 1:
        raise Disagreement(f"the counts differ on {what}: {counts}")


class Comparison:
    """Each of PARTS is a method that returns its table."""

    def __init__(self, cases: list[Case], threads: int, timeout: float) -> None:
        self.cases, self.threads, self.timeout = cases, threads, timeout
        self.program = build_engine()
        self.inputs: dict[Case, tuple[engines.Graph, paths.Path]] = {}
        for file in dict.fromkeys(case.file for case in cases):
            self.export([case for case in cases if case.file == file])
        self.worker = jobs.Worker(threads)

    def measure(self, task: str, *arguments: object) -> Any:
        command = [self.program, str(self.threads), task, *map(str, arguments)]
        environment = {**os.environ, "RAYON_NUM_THREADS": str(self.threads)}
        return json.loads(subprocess.check_output(command, env=environment))

    def export(self, cases: list[Case]) -> None:
        """The peers get the engine's numbering, and only the labels that a query can read."""
        numpy = import_module("numpy")
        data = self.measure("export", cases[0].file, *(case.query for case in cases))
        for case, text in zip(cases, data["queries"], strict=True):
            path = paths.parse(text, data["arcs"])
            arcs = {
                label: numpy.array(data["arcs"][label], numpy.int32).reshape(-1, 2)
                for label in sorted(paths.labels_of(path))
            }
            self.inputs[case] = engines.Graph(data["nodes"], arcs), path

    def time_peers(self, case: Case, pairs: int) -> dict[str, jobs.Timing]:
        """Those that count the pairs of `case` in time."""
        graph, path = self.inputs[case]
        tasks: dict[str, tuple[Any, ...]] = {
            peer.__name__: (jobs.count_free, peer)
            for peer in (engines.GraphBLAS, engines.SciPy, engines.DuckDB)
            if pairs <= MOST_PAIRS
        }
        # It goes last, so that it stops none of those that stand against eval.
        if engines.NetworKit.step_of(path):
            tasks["NetworKit"] = (jobs.count_closure,)
        timings: dict[str, jobs.Timing] = {}
        for name, task in tasks.items():
            # A peer is stopped once it has lost, with time to load and to finish its runs.
            limit = min(
                [self.timeout, *(5 + 1.5 * t.seconds for t in timings.values())]
            )
            if timing := self.worker.run(limit, *task, graph, path, self.threads):
                timings[name] = timing
        return timings

    def free(self) -> str:
        counting: list[list[Cell]] = []
        listing: list[list[Cell]] = []
        for case in self.cases:
            progress("free ends", case.query)
            ours = self.measure("free", case.file, case.query, 1)
            timings = self.time_peers(case, ours["answers"])
            first = statistics.median(
                self.measure("first", case.file, case.query)["first"] for _ in range(5)
            )
            counts = {name: timing.answer for name, timing in timings.items()}
            agree(
                case.query,
                {"rpq": ours["answers"], "the workload": case.count, **counts},
            )
            pairs = f"{ours['answers']:,}"
            counting.append(
                [code(case.query), pairs, *against(timings, first, ours["count"])]
            )
            if own := ours["eval"]:
                timings.pop("NetworKit", None)
                writing = f"{own / ours['write']:.2f}" if ours["answers"] else ""
                listing.append([code(case.query), *against(timings, own), writing])
        peer = ["fastest peer", "ms"]
        heads = [
            "query",
            "pairs",
            *peer,
            "first count, ms",
            "faster",
            "later count, ms",
            "faster",
        ]
        counts_table = table("Counting, with both ends free", heads, counting)
        heads = ["query", *peer, "eval, ms", "faster", "times writing as many bytes"]
        return (
            counts_table + "\n" + table("Listing, with both ends free", heads, listing)
        )

    def log(self) -> str:
        rows: list[list[Cell]] = []
        for case in self.cases:
            progress("log", case.query)
            ours = self.measure(
                "log", case.file, case.query, -(-LOG_LINES // len(self.cases))
            )
            if not ours["targets"]:
                continue
            graph, path = self.inputs[case]
            timings: dict[str, jobs.Timing] = {}
            for peer in (engines.Oxigraph, cypher.LadybugDB):
                # The second is stopped once it has clearly lost.
                patience = min(
                    [self.timeout, *(0.5 + 2 * t.seconds for t in timings.values())]
                )
                if not self.worker.run(LOADING, jobs.load, peer, graph, self.threads):
                    progress("log", f"{peer.__name__} could not load the graph")
                elif timing := self.worker.run(
                    patience + FINISHING,
                    jobs.count_log,
                    path,
                    ours["targets"],
                    patience,
                ):
                    timings[peer.__name__] = timing
            counts = {name: timing.answer for name, timing in timings.items()}
            agree(f"the log of {case.query}", {"rpq": ours["answers"], **counts})
            rows.append(
                [
                    code(case.query),
                    str(len(ours["targets"])),
                    *against(timings, ours["seconds"]),
                ]
            )
        heads = ["query", "lines", "fastest peer", "ms", "batch, ms", "faster"]
        return table("A seeded log of queries with a fixed target", heads, rows)

    def fixed(self) -> str:
        rows: list[list[Cell]] = []
        for case in self.cases:
            progress("fixed ends", case.query)
            ours = self.measure("fixed", case.file, case.query, FIXED_SAMPLES)
            if not ours["pairs"]:
                continue
            arguments = (*self.inputs[case], ours["pairs"], self.threads)
            peers = {
                peer.__name__: self.worker.run(
                    self.timeout, jobs.count_fixed, peer, *arguments
                )
                for peer in (engines.DuckDB, engines.Oxigraph)
            }
            row: list[Cell] = [code(case.query)]
            scale = 1e6 / len(ours["pairs"])
            for mode, (own, answer) in enumerate((ours["target"], ours["both"])):
                timings = {name: modes[mode] for name, modes in peers.items() if modes}
                counts = {name: timing.answer for name, timing in timings.items()}
                agree(f"{case.query} with fixed ends", {"rpq": answer, **counts})
                row += [
                    scale * timings[name].seconds if name in timings else ""
                    for name in peers
                ]
                fastest = min(
                    (timing.seconds for timing in timings.values()), default=None
                )
                row += [scale * own, Ratio(fastest / own) if fastest else ""]
            rows.append(row)
        heads = ["query", "target: DuckDB", "Oxigraph", "rpq", "faster"]
        heads += ["both: DuckDB", "Oxigraph", "rpq", "faster"]
        return table("Fixed ends, in microseconds a query", heads, rows)

    def load(self) -> str:
        rows: list[list[Cell]] = []
        for file, case in {case.file: case for case in self.cases}.items():
            if not file.name.endswith((".tsv", ".tsv.gz")):
                continue
            progress("loading", file.name)
            peer = self.worker.run(
                self.timeout, jobs.load_duckdb, str(file), self.threads
            )
            runs = [self.measure("first", file, "ε") for _ in range(10)]
            own, peak = min(run["load"] for run in runs), runs[0]["peak_bytes_an_arc"]
            nodes = f"{self.inputs[case][0].nodes:,}"
            timings = {"DuckDB": peer} if peer else {}
            rows.append([code(file.name), nodes, *against(timings, own), peak or ""])
        heads = [
            "file",
            "nodes",
            "peer",
            "ms",
            "rpq, ms",
            "faster",
            "peak bytes an arc",
        ]
        return table("Loading", heads, rows)

    def product(self) -> str:
        numpy = import_module("numpy")
        rows: list[list[Cell]] = []
        # At the second density, half of the product's entries are ones.
        for density in (0.5, 0.013):
            progress("matrix product", f"density {density}")
            with tempfile.NamedTemporaryFile() as file:
                (numpy.random.default_rng(1).random(2 * SIDE * SIDE) < density).tofile(
                    file.name
                )
                floats = self.worker.run(600, jobs.multiply_numpy, file.name, SIDE)
                m4ri = self.worker.run(600, jobs.multiply_m4ri, SIDE)
                own, ones = self.measure("product", file.name, SIDE)
            agree("the matrix product", {"rpq": ones, "NumPy": floats.answer})
            rows.append([str(density), 1e3 * own, 1e3 * m4ri, Ratio(m4ri / own)])
            rows[-1] += [1e3 * floats.seconds, Ratio(floats.seconds / own)]
        heads = ["density", "rpq, ms", "M4RI, ms", "faster", "NumPy, ms", "faster"]
        return table(f"The Boolean matrix product at n = {SIDE:,}", heads, rows)

    def growth(self) -> str:
        rows: list[list[Cell]] = []
        for case in self.cases:
            progress("growth", case.query)
            small, large = (
                self.measure("free", case.file, case.query, n) for n in (1, 10)
            )
            agree(
                case.query,
                {"ten times one": 10 * small["answers"], "ten": large["answers"]},
            )
            rows.append([code(case.query)])
            for task in ("count", "eval"):
                seconds = large[task]
                rows[-1] += (
                    [1e3 * seconds, Ratio(seconds / small[task])]
                    if seconds
                    else ["", ""]
                )
        heads = ["query", "count, ms", "longer", "eval, ms", "longer"]
        return table("Ten disjoint copies of each graph, against one", heads, rows, max)


def against(timings: dict[str, jobs.Timing], *own: float) -> list[Cell]:
    """The fastest peer and its time, then each of our times with its ratio.

    If no peer has finished there is no ratio, so the query stays out of the means.
    """
    fastest = min(((t.seconds, name) for name, t in timings.items()), default=None)
    cells: list[Cell] = [fastest[1], 1e3 * fastest[0]] if fastest else ["none", ""]
    for seconds in own:
        cells += [1e3 * seconds, Ratio(fastest[0] / seconds) if fastest else ""]
    return cells


def progress(part: str, subject: str) -> None:
    print(f"{part}: {subject}", file=sys.stderr)


def describe_machine(threads: int) -> str:
    info = Path("/proc/cpuinfo").read_text() if Path("/proc/cpuinfo").exists() else ""
    model = re.search(r"model name\s*: (.*)", info)
    vectors = [name for name in ("avx512_vpopcntdq", "avx2") if name in info][:1]
    hardware = [
        model[1] if model else platform.machine(),
        f"{os.cpu_count()} cores",
        *vectors,
    ]
    packages = (
        "suitesparse-graphblas",
        "scipy",
        "duckdb",
        "networkit",
        "ladybug",
        "pyoxigraph",
        "numpy",
    )
    versions = ", ".join(f"{name} {metadata.version(name)}" for name in packages)
    return f"Hardware: {', '.join(hardware)}. Threads: {threads}.\nPeers: {versions}.\n"


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("workload", type=Path)
    parser.add_argument("--only", default=",".join(PARTS), help="some of %(default)s")
    parser.add_argument(
        "--threads", type=int, default=2, help="for every engine (%(default)s)"
    )
    parser.add_argument(
        "--timeout", type=float, default=40, help="seconds a peer (%(default)s)"
    )
    parser.add_argument(
        "--update", type=Path, metavar="PAGE", help="replace this workload's tables"
    )
    options = parser.parse_args()
    if not set(options.only.split(",")) <= set(PARTS):
        parser.error(f"--only takes some of {','.join(PARTS)}")
    if options.threads < 1 or options.timeout <= 0:
        parser.error("--threads and --timeout must be positive")
    return options


def around_tables(page: Path, workload: Path) -> tuple[str, str]:
    mark = f"<!-- measured: {workload.stem} -->\n"
    before, start, rest = page.read_text(encoding="utf-8").partition(mark)
    _, end, after = rest.partition(END_MARK)
    if not end:
        raise ValueError(f"{page}: expected {mark.strip()} and then {END_MARK.strip()}")
    return before + start, end + after


def compare(options: argparse.Namespace) -> None:
    if options.update:
        around_tables(options.update, options.workload)
    sections = [describe_machine(options.threads)]
    comparison = Comparison(
        read_workload(options.workload), options.threads, options.timeout
    )
    try:
        print(sections[0], flush=True)
        for part in options.only.split(","):
            sections.append(getattr(comparison, part)())
            print(sections[-1], flush=True)
    finally:
        comparison.worker.stop()
    if options.update:
        before, after = around_tables(options.update, options.workload)
        options.update.write_text(
            before + "\n".join(sections) + after, encoding="utf-8"
        )


def main() -> int:
    try:
        compare(parse_options())
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except ImportError as error:
        print(
            f"error: {error}; pip install -r scripts/peers/requirements.txt",
            file=sys.stderr,
        )
        return 2
    except (Disagreement, OSError, ValueError, subprocess.CalledProcessError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1 if isinstance(error, Disagreement) else 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
