"""What the peers are timed on, and the process that they run in, which a time limit can end."""

import ctypes
import ctypes.util
import multiprocessing
import os
import time
from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple

from .cypher import Inexpressible
from .engines import Graph, NetworKit, connect_duckdb
from .paths import Path

# Loading is a job of its own, so that it has its own time limit.
LOADED: list[Any] = []


class Timing(NamedTuple):
    """The best time of some runs, and the number that they came to."""

    seconds: float
    answer: int


def best(run: Callable[[], int]) -> Timing:
    """The best of up to ten runs, stopping after two seconds."""
    times: list[float] = []
    while len(times) < 10 and sum(times) <= 2:
        start = time.perf_counter()
        answer = run()
        times.append(time.perf_counter() - start)
    return Timing(min(times), answer)


def count_free(
    peer: Callable[..., Any], graph: Graph, path: Path, threads: int
) -> Timing:
    engine = peer(graph, threads)
    return best(lambda: engine.count(path))


def count_closure(graph: Graph, path: Path, threads: int) -> Timing:
    return best(NetworKit(graph, path, threads).count)


def load(peer: Callable[..., Any], graph: Graph, threads: int) -> bool:
    """Loads the database that the next job, `count_log`, asks."""
    LOADED.append(peer(graph, threads))
    return True


def count_log(path: Path, targets: list[int], patience: float) -> Timing | None:
    """One query for each target. None if the peer has no such query, or needs over `patience`."""
    engine = LOADED.pop()

    def run() -> int:
        answers, end = 0, time.perf_counter() + patience
        for target in targets:
            answers += engine.count(path, None, target)
            if time.perf_counter() > end:
                raise TimeoutError
        return answers

    try:
        return best(run)
    except (Inexpressible, TimeoutError):
        return None


def count_fixed(
    peer: Callable[..., Any],
    graph: Graph,
    path: Path,
    pairs: list[list[int]],
    threads: int,
) -> tuple[Timing, Timing]:
    """All of `pairs` with the target fixed, and with both ends fixed."""
    engine = peer(graph, threads)
    return (
        best(lambda: sum(engine.count(path, None, target) for _, target in pairs)),
        best(
            lambda: sum(engine.count(path, source, target) for source, target in pairs)
        ),
    )


def load_duckdb(file: str, threads: int) -> Timing:
    """Reads source, label and target, and numbers the nodes. The answer is how many there are."""

    def load() -> int:
        database = connect_duckdb(threads)
        database.execute(
            "CREATE TABLE named AS FROM read_csv(?, delim = '\t', header = false,"
            " auto_detect = false, columns = {u: 'TEXT', label: 'TEXT', v: 'TEXT'})",
            [file],
        )
        database.execute(
            "CREATE TABLE nodes AS SELECT name, (row_number() OVER ())::INT AS id"
            " FROM (SELECT u AS name FROM named UNION SELECT v FROM named);"
            "CREATE TABLE arcs AS SELECT s.id AS u, label, t.id AS v"
            " FROM named JOIN nodes s ON u = s.name JOIN nodes t ON v = t.name"
        )
        return int(database.execute("SELECT count(*) FROM nodes").fetchone()[0])

    return best(load)


def multiply_numpy(file: str, side: int) -> Timing:
    """The float32 product of the two matrices in `file`. The answer is its entries above zero."""
    numpy = import_module("numpy")
    left, right = (
        numpy.fromfile(file, numpy.uint8).reshape(2, side, side).astype(numpy.float32)
    )
    product = numpy.empty_like(left)
    seconds = best(lambda: numpy.matmul(left, right, out=product).size).seconds
    return Timing(seconds, int(numpy.count_nonzero(product)))


def multiply_m4ri(side: int) -> float:
    """The faster of M4RI's two products over GF(2), on random matrices."""
    library = ctypes.util.find_library("m4ri")
    if library is None:
        raise FileNotFoundError(
            "M4RI is not installed (on Debian: apt install libm4ri-dev)"
        )
    m4ri = ctypes.CDLL(library)
    m4ri.mzd_init.restype = ctypes.c_void_p
    left, right, product = (
        ctypes.c_void_p(m4ri.mzd_init(side, side)) for _ in range(3)
    )
    m4ri.mzd_randomize(left)
    m4ri.mzd_randomize(right)
    return min(
        best(lambda: m4ri.mzd_mul(product, left, right, 0)).seconds,
        best(lambda: m4ri.mzd_mul_m4rm(product, left, right, 0)).seconds,
    )


def import_peers() -> None:
    for module in (
        "duckdb",
        "ladybug",
        "networkit",
        "pyarrow",
        "graphblas.core.matrix",
        "scipy.sparse",
        "pyoxigraph",
    ):
        import_module(module)


class Worker:
    """Runs one job at a time in another process."""

    def __init__(self, threads: int) -> None:
        os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = str(
            threads
        )
        # These would hold OpenBLAS back from the processor's best kernel.
        for name in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
            os.environ.pop(name, None)
        self.start()

    def start(self) -> None:
        self.pool = multiprocessing.get_context("spawn").Pool(1)
        self.pool.apply(import_peers)

    def run(self, seconds: float, job: Callable[..., Any], *arguments: Any) -> Any:
        """What the job returns, or None if it runs out of time or memory."""
        try:
            return self.pool.apply_async(job, arguments).get(seconds)
        except (multiprocessing.TimeoutError, MemoryError, self.duckdb_out_of_memory()):
            self.stop()
            self.start()
            return None

    @staticmethod
    def duckdb_out_of_memory() -> type[Exception]:
        error: type[Exception] = import_module("duckdb").OutOfMemoryException
        return error

    def stop(self) -> None:
        self.pool.terminate()
