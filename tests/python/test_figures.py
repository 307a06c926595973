"""What the pictures say, read from their SVG."""

import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pypdf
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
        ("run leak --set model=nsf", "temperature", ["temperature (K)"]),
        ("run poiseuille", "v,R_xy", ["vx", "Rxy"]),
        ("run start-up", "entropy,sigma_xy", ["entropy", f"{SIGMA}xy"]),
    ],
)
def test_a_user_chooses_what_is_drawn(command, names, expected):
    assert panels(drawn(f"{command} --draw {names} -o a.h5")) == expected
    attempt(f"plot a.h5 --draw {names} -o b.svg")
    assert Path("a.svg").read_text() == Path("b.svg").read_text()


@pytest.mark.parametrize(
    ("command", "name", "meant"),
    [
        ("run pipe", "v_zz", "v_z"),
        ("sweep pipe --vary knudsen=0.1,1", "mass_flo", "mass_flow"),
        ("compare pipe", "mass_flo", "mass_flow"),
        ("converge pipe", "profile", "profiles"),
    ],
)
def test_a_misspelt_choice_is_reported_before_the_solve(command, name, meant):
    """A solve would find that this pipe has no friction, and end with status 3."""
    done = attempt(f"{command} --set walls.outer.accommodation=0 --draw {name} -o a.svg")
    assert (done.returncode, done.stdout) == (2, "")
    assert f"did you mean `{meant}`" in done.stderr


def test_a_choice_needs_a_picture_and_one_point_that_has_it():
    assert "no picture" in attempt("run couette --draw T -o b.csv").stderr
    assert panels(drawn("sweep pipe --vary drive.temperature_drop=1,0 --draw G_P")) == ["GP"]


@pytest.mark.parametrize(
    ("command", "said", "unsaid"),
    [
        ("run squeeze-film", ["R26", "f = 14 kHz"], []),
        ("run oscillating-plate --set frequency=3", ["ω = 3"], []),
        (
            "sweep leak --set model=nsf --vary ends.inlet.pressure=1kPa,2kPa",
            ["NSF", "pressure = 10 Pa"],
            ["Kn", "1500"],
        ),
        ("sweep couette --unset knudsen --vary knudsen=0.01,0.02", ["R26"], ["Kn"]),
        ("sweep couette --set model=auto --vary knudsen=0.01,0.02", ["auto"], ["R26"]),
        ("run start-up --set time.end=0.7", ["end time = 0.7"], ["ω"]),
        (POISEUILLE, ["gu-emerson", "pbc", "channel"], ["R26", "Kn"]),
        ("sweep couette --vary rarefaction=1,2 --set walls.upper.accommodation=0.8", ["accommodation = 0.8"], ["Kn"]),
        ("sweep squeeze-film --vary frequency=10kHz,1MHz", ["Kn = 0.027", "1 atm", "20 °C", "to 2 µm"], ["kHz"]),
        ("sweep squeeze-film --vary gas.pressure=1e4,1e5", ["f = 14 kHz", "argon", "20 °C"], ["Kn", "atm"]),
        ("compare squeeze-film --models nsf,r13 --set collisions=bgk", ["BGK", "Kn = 0.027", "f = 14 kHz"], ["R13"]),
    ],
)
def test_a_subtitle_says_what_is_fixed(command, said, unsaid):
    lines = [text for text in drawn(command).iter(f"{SVG}text") if text.get("font-size") == "14.0"]
    subtitle = " ".join("".join(line.itertext()) for line in lines)
    assert [fact for fact in said + unsaid if fact in subtitle] == said


@pytest.mark.parametrize(
    "command",
    [
        "run squeeze-film --draw p",
        "sweep squeeze-film --vary frequency=5kHz:200kHz:9:log --draw upper.normal_stress",
        "compare squeeze-film --models r26 --draw p",
    ],
)
def test_a_small_part_has_its_own_axis(command):
    picture = drawn(command)
    curves = [line for line in picture.iter(f"{SVG}polyline") if line.get("stroke-width") == "2.2"][:2]
    for curve in curves:
        assert np.ptp([float(point.split(",")[1]) for point in curve.get("points").split()]) > 200
    assert {"← Re", "Im →"} <= set(texts(picture))


@pytest.mark.parametrize("command", ["run oscillating-plate --draw v_x", "run squeeze-film --draw v_x"])
def test_parts_of_one_size_share_an_axis(command):
    assert "Im →" not in texts(drawn(command))


@pytest.mark.parametrize("command", ["run sphere-drag", POISEUILLE, "converge pipe --levels 3"])
def test_a_pdf_has_the_text_and_the_size_of_the_svg(command):
    picture = drawn(f"{command} --set title=50%_(é)\\漢😀 -o a.pdf")
    (page,) = pypdf.PdfReader("a.pdf", strict=True).pages
    assert [page.mediabox.width, page.mediabox.height] == [
        0.75 * float(picture.get(own)) for own in ["width", "height"]
    ]
    assert "".join(page.extract_text().split()) == "".join("".join(texts(picture)).split())
    assert len(page.images) == len(list(picture.iter(f"{SVG}image")))
    for font in page["/Resources"]["/Font"].values():
        assert font["/DescendantFonts"][0]["/FontDescriptor"]["/FontFile2"].get_data().startswith(b"\0\1\0\0")


def test_compare_draws_results_and_fields():
    command = "compare poiseuille --models nsf,r13,r26"
    assert {"mass flow M", "vx", "qx"} <= set(panels(drawn(command)))
    picture = drawn(f"{command} --draw v_x,q_x")
    assert (panels(picture), texts(picture).count("NSF")) == (["vx", "qx"], 1)


def test_converge_draws_errors_beside_their_order():
    assert {"mass flow M", "profiles", "order 6"} <= set(texts(drawn("converge poiseuille --set grid.order=6")))
