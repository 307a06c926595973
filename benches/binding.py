"""Times a solve from Python, and prints the seconds. `benches/compare.py` runs it if the package is installed."""

import statistics
import time

import lr26


def median_solve(case: lr26.Case, knudsen: float) -> float:
    """As `benches/speed.rs` does: at a Knudsen number that the process has not seen, before any field is read."""
    times: list[float] = []
    while sum(times) < 0.5:
        start = time.perf_counter()
        lr26.solve(case, knudsen=knudsen * (1 + 1e-9 * len(times)))
        times.append(time.perf_counter() - start)
    return statistics.median(times)


if __name__ == "__main__":
    print(median_solve(lr26.Case("poiseuille"), 0.1))
