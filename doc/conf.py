"""Sphinx settings. The pictures are drawn afresh by each build."""

from pathlib import Path
from typing import Any

from docutils import nodes
from docutils.utils.math.latex2mathml import tex2mathml

import sage_abelian
from sage_abelian import AbelianCode, distance_table

project = "sage-abelian"
release = sage_abelian.__version__
extensions = ["sphinx.ext.autodoc"]
exclude_patterns = ["_build"]
default_role = "math"
highlight_language = "text"
html_theme = "furo"
html_show_copyright = False
html_math_renderer = "mathml"
autodoc_member_order = "bysource"
autodoc_typehints = "none"

pictures = Path(__file__).parent / "_build" / "pictures"
pictures.mkdir(parents=True, exist_ok=True)
code = AbelianCode(2, (5, 13), [(0, 1), (1, 1)])
cube = AbelianCode(2, (3, 3, 3), [(0, 0, 0), (0, 1, 1), (1, 1, 0), (1, 1, 2)])
for name, graphics in {
    "defining_set": code.plot_defining_set(),
    "gamma": code.plot(),
    "slices": cube.plot(),
    "table": distance_table(2, (3, 15)).plot(),
}.items():
    graphics.save(str(pictures / f"{name}.png"))


def _write_mathml(translator: Any, node: nodes.Element) -> None:
    tex = node.astext().replace(r"\dots", r"\ldots")  # docutils knows only the latter
    translator.body.append(tex2mathml(tex, as_block=isinstance(node, nodes.math_block)))
    raise nodes.SkipNode


def setup(app: Any) -> None:
    """Formulas become MathML, so that the manual reads without a network."""
    app.add_html_math_renderer("mathml", (_write_mathml, None), (_write_mathml, None))
