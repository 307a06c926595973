"""Measures lr26 beside its peers in one run, and prints the table of docs/performance.md.

    python3 benches/compare.py [--against COMMIT]

It needs NumPy and SciPy, and uses Dedalus and the package lr26 if those are installed.
"""

import argparse
import importlib.util
import itertools
import json
import logging
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any

# One thread for every peer, and the kernels that the BLAS itself picks for this processor.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
os.environ.pop("OPENBLAS_CORETYPE", None)
os.environ.pop("OPENBLAS_L2_SIZE", None)

import numpy as np
from numpy.typing import NDArray
from ordinates import pipe_flow
from peers import dedalus_flow, scipy_flow
from scipy.io import mmread
from scipy.linalg.lapack import dgbsv

ROOT = Path(__file__).resolve().parent.parent
TARGET = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
BINARY = TARGET / "release" / "lr26"
BENCH = ["cargo", "bench", "--quiet", "--bench", "speed"]
DEFAULT_TOLERANCE = 1e-8
TURNS = 5
KINETIC_CASES = ["sphere-drag", "thermophoresis", "droplet-pressure", "pipe", "poiseuille", "cylindrical-couette"]
# A second set, to show whether a gain on the first is general.
OTHER_CASES = ["hot-wire", "photophoresis", "conducting-particle", "transpiration", "couette", "heat-transfer"]
CELLS = [10, 14, 20, 28, 40, 56, 80, 112, 160, 224, 320]
Row = tuple[str, str, str, str]
# A child's peak memory starts from its parent's, so a small parent starts and measures it.
LAUNCHER = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
print(time.perf_counter() - start, usage.ru_maxrss, file=sys.stderr)
sys.exit(os.waitstatus_to_exitcode(status) not in (0, 4))
"""


def median_time(work: Callable[[], object], seconds: float = 0.5) -> float:
    """The median time of `work`, repeated for about this long."""
    times: list[float] = []
    while sum(times) < seconds or len(times) < 3:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def fastest(candidates: Iterable[Callable[[], float]], exact: float, accuracy: float) -> Callable[[], float]:
    """What times the fastest candidate that reaches the accuracy."""
    accurate = [work for work in candidates if abs(work() / exact - 1) <= accuracy]
    return partial(median_time, min(accurate, key=lambda work: median_time(work, 0.02)))


def printed(*command: str) -> float:
    return float(subprocess.check_output(command, cwd=ROOT))


def own_poiseuille(knudsen: float, tolerance: float = DEFAULT_TOLERANCE) -> Callable[[], float]:
    return partial(printed, *BENCH, "--", str(knudsen), str(tolerance))


def in_turns(*timers: Callable[[], float], turns: int = TURNS) -> list[float]:
    """The least time that each gives. They take turns, since a shared machine's speed drifts within seconds."""
    rounds = [[timer() for timer in timers] for _ in range(turns)]
    return [min(times) for times in zip(*rounds, strict=True)]


def ms(seconds: float) -> str:
    return f"{1e3 * seconds:.3g} ms" if seconds < 1 else f"{seconds:.3g} s"


def lead(theirs: float, ours: float) -> str:
    ratio = float(f"{max(theirs / ours, ours / theirs):.2g}")
    return f"{ratio:g} times {'faster' if ours <= theirs else 'slower'}"


def faster(theirs: float, equal: float, default: float) -> str:
    return f"{lead(theirs, default)}; at equal accuracy, {lead(theirs, equal)}"


def poiseuille(own: dict[str, Any]) -> Iterator[Row]:
    for entry in own["poiseuille"]:
        knudsen = entry["knudsen"]
        best = partial(fastest, exact=entry["exact"], accuracy=own["accuracy"])
        tolerances = [10.0**-digits for digits in range(1, 10)]
        by_hand = itertools.product([1.0, 1e-5], [8, 12, 16, 24, 32, 48, 64, 96, 128], [1, 3, 9])
        peers = {
            "SciPy": best(partial(scipy_flow, knudsen, tolerance, 11) for tolerance in tolerances),
            "SciPy, hand-tuned": best(partial(scipy_flow, knudsen, *setting) for setting in by_hand),
        }
        if importlib.util.find_spec("dedalus"):
            peers["Dedalus"] = best(partial(dedalus_flow, knudsen, modes) for modes in [8, 12, 16, 24, 32, 48])
        timers = [own_poiseuille(knudsen, entry["tolerance"]), own_poiseuille(knudsen), *peers.values()]
        seconds, default, *others = in_turns(*timers)
        ours = f"{ms(default)}; at equal accuracy, {ms(seconds)}"
        for name, theirs in zip(peers, others, strict=True):
            yield f"Poiseuille, Kn = {knudsen:g}", ours, f"{name}: {ms(theirs)}", faster(theirs, seconds, default)


def sphere(own: dict[str, Any]) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        run("run", "sphere-drag", "--set", f"grid.tolerance={own['tolerance']}", "-o", f"{folder}/k.mtx")
        matrix, side = mmread(f"{folder}/k.mtx").tocoo(), np.asarray(mmread(f"{folder}/k_rhs.mtx"))
    below, above = int((matrix.row - matrix.col).max()), int((matrix.col - matrix.row).max())
    bands = np.zeros((2 * below + above + 1, matrix.shape[0]), order="F")
    bands[below + above + matrix.row - matrix.col, matrix.col] = matrix.data
    assert np.abs(matrix @ dgbsv(below, above, bands, side)[2] - side).max() < 1e-9
    theirs = median_time(lambda: dgbsv(below, above, bands, side)) - median_time(lambda: bands.copy(order="F"))
    ours = f"{ms(own['seconds'])} for the whole solve ({own['unknowns']} unknowns)"
    for name, seconds in [("LAPACK `dgbsv`", theirs), ("faer's sparse LU", own["sparse_lu_seconds"])]:
        yield "Sphere drag", ours, f"{name}: {ms(seconds)}", f"{own['seconds'] / seconds:.2f} of its time"


def ordinates_peer(rarefaction: float, exact: float, accuracy: float) -> Callable[[], float]:
    """The peer at a setting that just reaches the accuracy, and not by errors that happen to cancel.

    The error due to each setting is measured with the others fixed. The largest is refined until their sum will do.
    """
    ladders: list[list[Any]] = [CELLS, CELLS, [4, 6, 8, 10, 12, 14, 16, 20, 24], [10 ** (-k / 2) for k in range(6, 20)]]

    @cache
    def flow(*rungs: int) -> float:
        return pipe_flow(rarefaction, *(ladder[rung] for ladder, rung in zip(ladders, rungs, strict=True)))

    def errors(k: int) -> list[float]:
        along = [flow(*(rung if j == k else 1 for j in range(4))) for rung in range(len(ladders[k]))]
        return [abs(value - along[-1]) / exact for value in along]

    tables, rungs = [errors(k) for k in range(4)], [0] * 4
    while sum(own := [max(table[rung:]) for table, rung in zip(tables, rungs, strict=True)]) > accuracy:
        rungs[own.index(max(own))] += 1
    assert abs(flow(*rungs) / exact - 1) <= 2 * accuracy
    return partial(flow.__wrapped__, *rungs)


def kinetic_pipe(own: dict[str, Any]) -> Iterator[Row]:
    for entry in own["kinetic_pipe"]:
        rarefaction, seconds = entry["rarefaction"], entry["seconds"]
        theirs = median_time(ordinates_peer(rarefaction, entry["exact"] * 2**0.5 / np.pi, own["kinetic_accuracy"]))
        ours = f"{ms(entry['default_seconds'])}; at equal accuracy, {ms(seconds)}"
        yield (
            f"Shakhov pipe, rarefaction {rarefaction:g}",
            ours,
            f"NumPy ordinates: {ms(theirs)}",
            faster(theirs, seconds, entry["default_seconds"]),
        )


def hard_spheres(name: str, *case: str) -> Iterator[Row]:
    for knudsen in (0.01, 1, 100):
        arguments = ("run", *case, "--set=model=kinetic", "--set=collisions=hard-spheres", f"--set=knudsen={knudsen}")
        one, two = (min(run(*arguments, threads=threads) for _ in range(3)) for threads in (1, 2))
        ours = f"{one[0]:.2f} s, {one[1]:.2f} GB on one thread"
        yield (
            f"Hard spheres, {name}, Kn = {knudsen:g}",
            ours,
            f"two: {two[0]:.2f} s",
            f"{one[0] / two[0]:.2f} times faster",
        )


def run(*arguments: str, threads: int = 1, binary: Path = BINARY) -> tuple[float, float, str]:
    """The seconds, the peak memory in GB and the output of one command."""
    command = [sys.executable, "-S", "-c", LAUNCHER, str(binary), *arguments]
    done = subprocess.run(
        command, capture_output=True, text=True, check=True, env=dict(os.environ, RAYON_NUM_THREADS=str(threads))
    )
    seconds, kilobytes = done.stderr.split()[-2:]
    return float(seconds), 1024e-9 * float(kilobytes), done.stdout


def sweep() -> Row:
    arguments = ("sweep", "sphere-drag", "--vary", "knudsen=0.01:10:1000:log")
    one, two = (min(run(*arguments, threads=threads)[0] for _ in range(2)) for threads in (1, 2))
    return (
        "1,000-point sweep of the sphere",
        f"{two:.2f} s on two cores",
        f"one thread: {one:.2f} s",
        f"{one / two:.2f} times faster",
    )


def built(commit: str) -> Path:
    """The program of another commit."""
    root = TARGET / "released" / commit
    if not root.exists():
        source = ["--git", ROOT.as_uri(), "--rev", commit, "--root", str(root), "lr26"]
        subprocess.run(["cargo", "install", "--quiet", "--locked", "--target-dir", str(TARGET), *source], check=True)
    return root / "bin" / "lr26"


def shipped_against(commit: str) -> Iterator[Row]:
    """Every case that a commit ships, at default settings. The two programs take turns, and the best time counts."""
    other = built(commit)
    names = re.findall(r"^\s*([a-z-]+)  ", run("cases", binary=other)[2], re.MULTILINE)

    def total(commands: list[tuple[str, ...]]) -> NDArray[np.float64]:
        def best(command: tuple[str, ...]) -> list[float]:
            return in_turns(*(partial(seconds_of, command, binary) for binary in (BINARY, other)), turns=2)

        return np.asarray(np.sum([best(command) for command in commands], axis=0))

    def sweep_of(name: str) -> tuple[str, ...]:
        knudsen = json.loads(run("run", name, "--json")[2])["conventions"]["knudsen"]
        has_gas = "[gas]" in run("cases", name)[2]
        values = "gas.temperature=280:320:10" if has_gas else f"knudsen={knudsen / 2}:{2 * knudsen}:10:log"
        return "sweep", name, "--vary", values

    runs, sweeps = total([("run", name) for name in names]), total([sweep_of(name) for name in names])
    for work, (ours, theirs) in [("Runs", runs), ("10-point sweeps", sweeps), ("Both", runs + sweeps)]:
        label = f"{work}, of {len(names)} shipped cases"
        yield label, ms(ours), f"{commit}: {ms(theirs)}", f"{ours / theirs:.2f} times as long"


def kinetic_against(commit: str, label: str, cases: list[str], knudsens: list[float]) -> Iterator[Row]:
    """Some shipped cases by the kinetic model at default settings, with two collision sets."""
    times: dict[str, list[float]] = {}
    for case, collisions, knudsen in itertools.product(cases, ["hard-spheres", "shakhov"], knudsens):
        command = ("run", case, "--set=model=kinetic", f"--set=collisions={collisions}", f"--set=knudsen={knudsen}")
        timers = (partial(seconds_of, command, binary) for binary in (BINARY, built(commit)))
        times[f"`{case}`, {collisions}, Kn = {knudsen:g}"] = in_turns(*timers, turns=3)
    ranked = sorted(times, key=lambda name: times[name][0] / times[name][1])
    means = [statistics.geometric_mean(side) for side in zip(*times.values(), strict=True)]
    rows = {f"{label}, geometric mean of {len(times)} runs": means}
    rows |= {f"The best of them: {ranked[0]}": times[ranked[0]], f"The worst: {ranked[-1]}": times[ranked[-1]]}
    for work, (ours, theirs) in rows.items():
        yield work, ms(ours), f"{commit}: {ms(theirs)}", lead(theirs, ours)


def against(commit: str) -> Iterator[Row]:
    yield from kinetic_against(commit, "Kinetic model", KINETIC_CASES, [0.03, 1, 10])
    yield from kinetic_against(commit, "Other kinetic cases", OTHER_CASES, [0.05, 0.5, 5])
    yield from shipped_against(commit)


def print_table(rows: Iterable[Row]) -> None:
    for row in itertools.chain([("work", "lr26", "peer", "ratio"), ("---",) * 4], rows):
        print("| " + " | ".join(row) + " |", flush=True)
    print()


def seconds_of(command: tuple[str, ...], binary: Path = BINARY) -> float:
    return run(*command, binary=binary)[0]


def beside_sphere_drag() -> Iterator[Row]:
    def seconds(case: str) -> float:
        return min(run("run", case)[0] for _ in range(9))

    usual = seconds("sphere-drag")
    for case in ("conducting-particle", "shaken-bead"):
        own = seconds(case)
        yield f"`run {case}`", ms(own), f"`run sphere-drag`: {ms(usual)}", f"{own / usual:.1f} times as long"


def real_gases() -> Iterator[Row]:
    """A sphere in a stream at Kn = 0.1, and a water drop with its lifetime."""
    sphere = ("run", "water-drop", "--unset=walls", "--set=geometry.span.0=0.5um", "--set=drive.far_velocity=1mm/s")
    dry = "--unset=gas.humidity"
    gases = [(dry, "--set=gas.name=argon"), (dry,), ()]
    for model, collisions in [("r26", "gu-emerson"), ("kinetic", "shakhov"), ("kinetic", "hard-spheres")]:
        command = (*sphere, f"--set=model={model}", f"--set=collisions={collisions}")
        argon, *others = in_turns(*(partial(seconds_of, command + gas) for gas in gases), turns=3)
        for name, own in zip(["air", "humid air"], others, strict=True):
            work = f"Sphere in {name}: {model}, {collisions}"
            yield work, ms(own), f"argon: {ms(argon)}", f"{own / argon:.1f} times as long"
    one, two = (min(run("run", "water-drop", threads=threads)[0] for _ in range(3)) for threads in (1, 2))
    yield "`run water-drop`", f"{ms(two)} on two cores", f"one thread: {ms(one)}", f"{one / two:.2f} times faster"


def from_python() -> Iterator[Row]:
    if importlib.util.find_spec("lr26"):
        seconds, rust = in_turns(partial(printed, sys.executable, "benches/binding.py"), own_poiseuille(0.1))
        yield "Poiseuille from Python", ms(seconds), f"from Rust: {ms(rust)}", f"{ms(seconds - rust)} more"


def scaling(case: str, order: int, components: int) -> Row:
    def measure(unknowns: int) -> tuple[float, float, str]:
        grid = ("--set", f"grid.order={order}", "--set", f"grid.blocks={2 * unknowns // (order * components)}")
        seconds, memory, output = min(run("run", case, *grid, "--json") for _ in range(3))
        return seconds, memory, f"{seconds:.2f} s, {memory:.3f} GB ({json.loads(output)['unknowns']} unknowns)"

    small, large = measure(100_000), measure(1_000_000)
    ratios = f"{large[0] / small[0]:.1f} times the time, {large[1] / small[1]:.1f} the memory"
    return f"`{case}` at order {order}", large[2], small[2], ratios


def main() -> None:
    parser = argparse.ArgumentParser(description="Measures lr26 beside its peers.")
    parser.add_argument("--against", metavar="COMMIT", help="also build this commit, and time lr26 against it")
    commit = parser.parse_args().against
    logging.disable(logging.WARNING)
    if commit:
        # It shares the target folder, so it goes first.
        built(commit)
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    own = json.loads(subprocess.check_output(BENCH, cwd=ROOT))
    rows = [*poiseuille(own), *from_python(), *sphere(own["sphere"]), *beside_sphere_drag(), *real_gases(), sweep()]
    rows += [scaling("poiseuille", 2, 8), scaling("poiseuille", 16, 8), scaling("sphere-drag", 8, 19)]
    rows += [*kinetic_pipe(own), *hard_spheres("sphere drag", "sphere-drag")]
    rows += hard_spheres("warm annulus", "hot-wire", "--set=geometry.span=[0.5,1]")
    print_table(rows)
    if commit:
        print_table(against(commit))


if __name__ == "__main__":
    main()
