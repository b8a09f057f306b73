"""Pictures, LaTeX, and the examples that users read."""

import doctest
import json
import re
import shutil
import subprocess
import sys

import pytest
from support import ROOT, python, random_code

from sage_abelian import AbelianCode, distance_table
from sage_abelian._sage import MODULAR, latex

EXAMPLE = AbelianCode(2, (3, 7), [(0, 3), (1, 1), (1, 3)])
CUBE = AbelianCode(2, (3, 3, 3), [(0, 0, 0), (0, 1, 1), (1, 1, 0), (1, 1, 2)])


def primitives(graphics, kind):
    return [p for p in graphics if type(p).__name__ == kind]


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_the_filled_cells_are_gamma_and_f_and_g_are_marked(order):
    from matplotlib.path import Path

    code = AbelianCode(2, (3, 5), [(0, 0), (1, 0), (1, 2)])
    graphics, staircase = code.plot(order), code.staircase(order)
    (polygon,) = primitives(graphics, "Polygon")
    outline = Path(list(zip(polygon.xdata, polygon.ydata)))
    filled = [
        (i, j) for i in range(3) for j in range(5) if outline.contains_point((i + 0.5, j + 0.5))
    ]
    assert tuple(filled) == code.check_positions(order, as_tuples=True)
    texts = {p.string.strip() for p in primitives(graphics, "Text")}
    assert {f"f[{u}] = {v}" for u, v in staircase.f.items()} <= texts
    assert {f"g[{u}] = {v}" for u, v in staircase.g.items()} <= texts


def test_each_orbit_has_a_colour_of_its_own():
    (image,) = primitives(EXAMPLE.plot_defining_set(), "MatrixPlot")
    assert (*image.xrange, *image.yrange) == (0, 3, 0, 7)
    colours = [{tuple(image.xy_data_array[j, i]) for i, j in orbit} for orbit in EXAMPLE.orbits()]
    assert list(map(len, colours)) == [1, 1, 1] and len(set().union(*colours) - {(1, 1, 1)}) == 3


@pytest.mark.parametrize(
    ("draw", "suffix", "start"),
    [
        (EXAMPLE.plot, "png", b"\x89PNG"),
        (EXAMPLE.staircase().plot, "svg", b"<?xml"),
        (EXAMPLE.plot_defining_set, "pdf", b"%PDF"),
        (CUBE.plot, "pdf", b"%PDF"),
        (CUBE.plot_defining_set, "svg", b"<?xml"),
        (AbelianCode(2, 15, [1]).plot, "png", b"\x89PNG"),
        (AbelianCode(2, (3, 5), []).plot, "png", b"\x89PNG"),
        (lambda: random_code(2, (255, 255), 30000, 0).plot(), "png", b"\x89PNG"),
        (lambda: distance_table(2, (3, 5)).plot(), "png", b"\x89PNG"),
    ],
)
def test_pictures_save(tmp_path, draw, suffix, start):
    path = tmp_path / f"picture.{suffix}"
    draw().save(str(path))
    assert path.read_bytes().startswith(start)


def test_four_variables_get_a_message():
    with pytest.raises(ValueError, match="at most three variables"):
        AbelianCode(2, (3, 3, 3, 3), []).plot()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles(tmp_path):
    things = [
        EXAMPLE,
        EXAMPLE.staircase(),
        CUBE.staircase((2, 0, 1)),
        random_code(2, (15, 15, 15), 1500, 0).staircase(),
        EXAMPLE.check_tensor(),
        EXAMPLE.cross_check(),
        random_code(4, (5, 15), 36, 0).cross_check(),
        EXAMPLE.distance_bounds(9),
        EXAMPLE.encoder(),
        EXAMPLE.decoder("Permutation"),
        EXAMPLE.pd_set(1),
        distance_table(2, (3, 5)),
    ]
    body = "\n".join(rf"\[{latex(thing)}\]" for thing in things)
    assert "texttt" not in body  # Sage's fallback for objects without a form of their own
    (tmp_path / "all.tex").write_text(
        rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}"
    )
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "all.tex"], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout


def test_the_readme_session():
    sessions = "\n".join(re.findall(r"```pycon\n(.*?)```", (ROOT / "README.md").read_text(), re.S))
    test = doctest.DocTestParser().get_doctest(sessions, {}, "README", None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert failed == 0 and attempted >= 6


@pytest.mark.slow
def test_the_demo():
    output = python((ROOT / "examples/paper.py").read_text())
    assert output.count("[65, 41] abelian code") == 4 and "False" not in output
    assert "[49, 13] abelian code over GF(8) on C7 x C7, d = 27" in output


@pytest.mark.parametrize(
    ("name", "ending"),
    [
        ("sequels", "185 errors corrected: True"),
        ("record", "proved: a [52, 13, 29] code over GF(8)"),
    ],
)
@pytest.mark.slow
def test_the_other_demos(name, ending):
    assert python((ROOT / f"examples/{name}.py").read_text()).strip().endswith(ending)


@pytest.mark.slow
def test_the_notebook(tmp_path, monkeypatch):
    import nbformat
    from nbclient import NotebookClient

    kernel = "ipykernel_launcher" if MODULAR else "sage.repl.ipython_kernel"  # as the manual says
    spec = tmp_path / "kernels/ours/kernel.json"
    spec.parent.mkdir(parents=True)
    argv = [sys.executable, "-m", kernel, "-f", "{connection_file}"]
    spec.write_text(json.dumps({"argv": argv, "display_name": "ours", "language": "python"}))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    notebook = nbformat.read(ROOT / "examples/tour.ipynb", 4)
    hard = "AbelianCode(2, 431, [1, 3, 5, 9, 11]).distance_bounds(3)"
    notebook.cells.append(nbformat.v4.new_code_cell(hard))
    NotebookClient(notebook, kernel_name="ours", timeout=200).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    kinds = [kind for output in outputs for kind in output.get("data", {})]
    assert kinds.count("image/png") >= 3 and "text/html" in kinds
    assert "<= d <=" in str(notebook.cells[-1].outputs[:-1])  # the progress bar
