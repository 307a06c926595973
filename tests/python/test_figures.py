"""What the pictures say, read from their SVG."""

import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from support import PROGRAM

SVG = "{http://www.w3.org/2000/svg}"
SIGMA, THETA, PI = "\N{GREEK SMALL LETTER SIGMA}", "\N{GREEK SMALL LETTER THETA}", "\N{GREEK SMALL LETTER PI}"
POISEUILLE = "sweep poiseuille --vary knudsen=0.01:10:9:log --vary model=r13,r26"


def attempt(command):
    return subprocess.run([PROGRAM, *command.split()], capture_output=True, text=True, check=False)


def drawn(command):
    attempt(f"{command} -o a.svg")
    return ElementTree.parse("a.svg").getroot()


def texts(picture):
    return ["".join(text.itertext()) for text in picture.iter(f"{SVG}text")]


def panels(picture):
    """The names of the vertical axes."""
    return ["".join(text.itertext()) for text in picture.iter(f"{SVG}text") if "transform" in text.attrib]


def test_labels_are_symbols_but_a_title_stays_as_typed():
    picture = drawn("run sphere-drag --set title=sigma_xy")
    label = list(picture.iter(f"{SVG}text"))[texts(picture).index(f"{SIGMA}r{THETA} at {THETA} = {PI}/2")]
    assert label[1].text == f"r{THETA}"
    assert float(label[1].get("dy")) > 0
    assert [text for text in texts(picture) if "_" in text] == ["sigma_xy"]


def test_labels_have_units_with_a_gas():
    picture = drawn("sweep squeeze-film --vary frequency=10kHz,1MHz --draw lower.normal_stress,lower.heat_flux")
    assert panels(picture) == ["lower normal stress (Pa)", "lower heat flux (W/m²)"]
    assert "f (Hz)" in texts(picture)


@pytest.mark.parametrize("command", ["run striped-wire", "run shaken-bead", POISEUILLE, "converge sphere-drag"])
def test_no_text_lies_within_a_frame(command):
    picture = drawn(command)
    lines = [line for line in picture.iter(f"{SVG}polyline") if line.get("stroke-width") == "1"]
    corners = [np.array([point.split(",") for point in line.get("points").split()], float) for line in lines]
    frames = [own for own in corners if len(own) == 5]
    assert frames
    for text in picture.iter(f"{SVG}text"):
        at = np.array([text.get("x"), text.get("y")], float)
        assert not any((frame.min(0) < at).all() and (at < frame.max(0)).all() for frame in frames)


def test_a_sweep_draws_what_varies_under_one_legend():
    picture = drawn(POISEUILLE)
    assert panels(picture) == ["mass flow M", "heat flow Q", "lower entropy production", "gas entropy production"]
    assert [texts(picture).count(label) for label in ["R13", "R26", "out of range", "Kn"]] == [1, 1, 1, 4]


def test_a_sweep_shows_infinity():
    assert "∞" in texts(drawn("sweep conducting-particle --vary walls.inner.conductivity=1,10,inf"))


@pytest.mark.parametrize(
    ("command", "names", "expected"),
    [
        (POISEUILLE, "heat_flow,lower.shear_x", ["heat flow Q", "lower shear τx"]),
        ("run poiseuille", "v,R_xy", ["vx", "Rxy"]),
        ("run start-up", "entropy,sigma_xy", ["entropy", f"{SIGMA}xy"]),
    ],
)
def test_a_user_chooses_what_is_drawn(command, names, expected):
    assert panels(drawn(f"{command} --draw {names} -o a.h5")) == expected
    attempt(f"plot a.h5 --draw {names} -o b.svg")
    assert Path("a.svg").read_text() == Path("b.svg").read_text()


def test_a_wrong_choice_loses_no_data():
    done = attempt(f"{POISEUILLE} --draw mass_flo -o a.svg -o a.csv")
    assert (done.returncode, Path("a.csv").exists()) == (2, True)
    assert "did you mean `mass_flow`" in done.stderr
    assert "no picture" in attempt("run couette --draw T -o b.csv").stderr


def test_compare_draws_results_and_fields():
    command = "compare poiseuille --models nsf,r13,r26"
    assert {"mass flow M", "vx", "qx"} <= set(panels(drawn(command)))
    picture = drawn(f"{command} --draw v_x,q_x")
    assert (panels(picture), texts(picture).count("NSF")) == (["vx", "qx"], 1)


def test_converge_draws_errors_beside_their_order():
    assert {"mass flow M", "profiles", "order 6"} <= set(texts(drawn("converge poiseuille --set grid.order=6")))
