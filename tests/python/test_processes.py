"""Pickles, forks and Ctrl-C."""

import multiprocessing
import os
import pickle
import shutil
import signal
import subprocess
import sys
import textwrap
from pathlib import Path

import lr26
import numpy as np
import pytest
import xarray as xr

pytestmark = pytest.mark.filterwarnings("ignore::lr26.SolverWarning")
# A guard against a hang, and no measure of speed.
PATIENCE = 300


def copied(value):
    return pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(value))))


def run(script, **environment):
    command = [sys.executable, "-W", "ignore", "-c", textwrap.dedent(script)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, env=os.environ | environment)
    assert done.returncode == 0 and "panicked" not in done.stderr, done.stderr
    return done.stdout.strip()


@pytest.mark.parametrize("case", ["argon-particle", "start-up", "squeeze-film", "diffusiophoresis"])
def test_a_solution_can_be_pickled(case):
    solution = lr26.solve(case)
    copy = copied(solution)
    for name in ["results", "case", "model", "out_of_range", "warnings", "tolerance_met", "knudsen", "unknowns"]:
        assert getattr(copy, name) == getattr(solution, name)
    assert (str(copy), repr(copy)) == (str(solution), repr(solution))
    assert "_solved" not in vars(copy)
    xr.testing.assert_identical(copy.fields, solution.fields)
    solution.save("a.h5")
    copy.save("b.h5")
    assert Path("a.h5").read_bytes() == Path("b.h5").read_bytes()


def test_a_pool_returns_costly_solutions_with_their_fields():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        solution = pool.apply_async(lr26.solve, ("janus-sphere",)).get(PATIENCE)
    assert solution.fields["T"].dims == ("r", "theta") and "_solved" not in vars(solution)
    assert copied(solution.at(r=1))["T"] == pytest.approx(solution.fields["T"][0, 0].item(), abs=1e-12)


def test_stored_files_and_reports_can_be_pickled():
    lr26.solve("pipe").save("a.h5", "a.pdf", "a.png")
    stored = lr26.load("a.h5")
    copy = copied(stored)
    Path("a.h5").unlink()
    xr.testing.assert_identical(copy.fields, stored.fields)
    assert (copy.results, copy._repr_html_()) == (stored.results, stored._repr_html_())
    for ending in ["pdf", "png"]:
        copy.figure.save(f"b.{ending}")
        assert Path(f"b.{ending}").read_bytes() == Path(f"a.{ending}").read_bytes()
    for path in ["b.txt", "no/b.svg"]:
        with pytest.raises(lr26.FileError, match="cannot write"):
            copy.figure.save(path)

    form = lr26.derive("sphere-drag", model="r13")
    assert form.fields["v_r"] == copied(form).fields["v_r"]
    assert form.series("drag_ratio", 2) == copied(form).series("drag_ratio", 2)
    reports = [form, lr26.explain("pipe"), lr26.onsager("pipe"), lr26.slip(), lr26.converge("pipe", levels=2)]
    reports += [lr26.compare("pipe", models="nsf,r13"), lr26.verify("pipe", {"sigma_rz": lambda r: r / 2})]
    for report in reports:
        copy = copied(report)
        assert (type(copy), copy.data, repr(copy)) == (type(report), report.data, repr(report))
        assert copy._repr_html_() == report._repr_html_()
    assert copied(lr26.explain("pipe", model="nsf").sympy()) == lr26.explain("pipe", model="nsf").sympy()


def test_a_sweep_whose_file_fails_keeps_its_table(monkeypatch):
    Path("gone").mkdir()
    monkeypatch.setattr("lr26._sweep.Progress.__call__", lambda *_: shutil.rmtree("gone", ignore_errors=True))
    with pytest.raises(lr26.FileError, match="partial") as raised:
        lr26.sweep("sphere-drag", {"knudsen": "0.1:0.3:2000"}, save=["gone/a.h5", "a.csv"])
    assert (raised.value.partial["status"] == 0).all() and Path("a.csv").exists()


def test_a_child_forked_during_a_first_solve_can_solve():
    """Hard spheres have the tables that take longest to fill."""
    script = """
        import lr26, os, signal, threading, time

        def solve():
            return lr26.solve("couette", collisions="hard-spheres", model="r45")

        lr26.Case("couette")
        first = threading.Thread(target=solve)
        first.start()
        children = []
        for _ in range(4):
            time.sleep(0.005)
            children.append(os.fork())
            if children[-1] == 0:
                signal.alarm(120)
                solve()
                os._exit(0)
        first.join()
        print([os.waitpid(child, 0)[1] for child in children])
    """
    assert run(script) == "[0, 0, 0, 0]"


def test_a_fork_waits_neither_for_a_sweep_nor_for_its_own_caller():
    script = """
        import lr26, os, threading, time

        def claim(r):
            child = os.fork()
            if child == 0:
                os._exit(int(not lr26.solve("pipe").tolerance_met))
            return os.waitpid(child, 0)[1] + r * lr26.solve("pipe").results["outer.shear_z"]

        print(lr26.verify("pipe", {"sigma_rz": claim}).verdict, flush=True)
        sweep = threading.Thread(target=lr26.sweep, args=("janus-sphere", {"knudsen": "0.1:1:100000"}))
        sweep.start()
        time.sleep(0.2)
        if os.fork() != 0:
            print(sweep.is_alive(), flush=True)
        os._exit(0)
    """
    for threads in "12":
        assert run(script, RAYON_NUM_THREADS=threads).split() == ["agrees", "True"]


def test_ctrl_c_reaches_a_users_function():
    def claim(y):
        signal.raise_signal(signal.SIGINT)
        finished.append(True)
        return y

    finished = []
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        lr26.verify("poiseuille", {"sigma_xy": claim})
    signal.signal(signal.SIGINT, before)
    assert not finished


def test_fields_on_a_grid_are_those_of_the_mesh():
    solution = lr26.solve("striped-wire")
    mesh = solution.fields.isel(r=slice(None, None, 7))
    phi, z, r = np.meshgrid(mesh["phi"], mesh["z"], mesh["r"], indexing="ij")
    probe = solution.at(r=r, phi=phi, z=z)
    for name in ["T", "v_phi", "sigma_phiphi", "R_rz"]:
        np.testing.assert_allclose(probe[name], mesh[name].transpose("phi", "z", "r"), atol=1e-14)


@pytest.mark.parametrize(
    "work",
    [
        '[lr26.solve("janus-sphere") for _ in range(1000)]',
        'lr26.sweep("janus-sphere", {"knudsen": "0.1:1:100000"})',
        'lr26.verify("pipe", {"sigma_rz": endless})',
    ],
    ids=["solve", "sweep", "a user's function"],
)
@pytest.mark.parametrize("delay", [0.05, 0.5])
def test_python_may_exit_while_a_daemon_thread_works(work, delay):
    """The delays end before and after the thread first looks for signals."""
    script = f"""
        import lr26, numpy, sys, threading, time

        class Lingerer:
            def __del__(self, sleep=time.sleep):
                sleep(0.5)

        def endless(r):
            while True:
                time.sleep(0.01)

        # It is deleted while Python shuts down, which gives the thread time to notice.
        sys.lingerer = Lingerer()
        threading.Thread(target=lambda: {work}, daemon=True).start()
        time.sleep({delay})
    """
    run(script)
