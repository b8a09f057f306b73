"""The promises about the package's shape."""

import ast
import inspect
from pathlib import Path

import sage_abelian
from sage_abelian import AbelianCode, AffineInvariantCode, QuasiAbelianCode, StabilizerCode

# From the bottom. A module may import only from its own entry and from earlier ones.
LAYERS = [
    "_moved",
    "_pickles",
    "_limits",
    "_arguments",
    "_latex",
    "_wording",
    "_sage",
    "_types",
    "_kernels",
    "_work",
    "groups",
    "fields",
    "linear",
    "rings",
    "bernal_simon",
    "files",
    "certificate",
    "distance",
    "symmetry",
    "theorems",
    "encoding",
    "decoding",
    "codes",
    "search",
    "__init__",
]


def test_imports_point_downward():
    package = Path(sage_abelian.__file__).parent
    for path in package.rglob("*.py"):
        parts = path.relative_to(package).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts):
                names = [node.module.split(".")[0]] if node.module else [a.name for a in node.names]
                assert all(LAYERS.index(name) <= LAYERS.index(parts[0]) for name in names), path
            elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
                assert node.module.split(".")[0] != "sage" or parts == ("_sage",), path


def test_public_functions_have_examples():
    functions = [getattr(sage_abelian, name) for name in sage_abelian.__all__]
    for cls in {*AbelianCode.__mro__, AffineInvariantCode, QuasiAbelianCode, StabilizerCode}:
        if cls.__module__.startswith("sage_abelian"):
            functions += [getattr(cls, name) for name in vars(cls) if name[0] != "_"]
    assert [f for f in functions if "sage: " not in (inspect.getdoc(f) or "")] == []


def test_the_engine_knows_no_ideal_and_proofs_know_no_cost():
    folder = Path(sage_abelian.__file__).parent / "distance"
    assert not [path.name for path in folder.glob("*.py") if "Ideal" in path.read_text()]
    for path in (folder / "trusted").glob("*.py"):
        imports = [
            n for n in ast.walk(ast.parse(path.read_text())) if isinstance(n, ast.ImportFrom)
        ]
        assert not [node.module for node in imports if node.level == 2], path
