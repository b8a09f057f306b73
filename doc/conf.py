"""Sphinx settings. The pictures are drawn afresh by each build."""

from pathlib import Path

import sage_abelian
from sage_abelian import AbelianCode, distance_table

project = "sage-abelian"
release = sage_abelian.__version__
extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax"]
exclude_patterns = ["_build"]
default_role = "math"
highlight_language = "text"
html_theme = "furo"
html_show_copyright = False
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
