"""The promises about the package's shape."""

import ast
import inspect
import re
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import sage_abelian
from sage_abelian import AbelianCode, AffineInvariantCode, QuasiAbelianCode, StabilizerCode

PACKAGE = Path(sage_abelian.__file__).parent
TREES = {path: ast.parse(path.read_text()) for path in PACKAGE.rglob("*.py")}
PUBLIC = [getattr(sage_abelian, name) for name in sage_abelian.__all__]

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


def imported_by(path):
    """Our modules that one imports, also inside functions and for type checking alone."""
    for node in ast.walk(TREES[path]):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            candidates = [base.with_suffix(".py"), *(base / f"{a.name}.py" for a in node.names)]
            yield from (candidate for candidate in candidates if candidate in TREES)


def layer(path):
    return path.relative_to(PACKAGE).with_suffix("").parts[0]


def test_imports_point_downward():
    for path, tree in TREES.items():
        assert all(LAYERS.index(layer(m)) <= LAYERS.index(layer(path)) for m in imported_by(path))
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom) and not node.level:
                assert node.module.split(".")[0] != "sage" or layer(path) == "_sage", path


def test_there_is_no_import_circle():
    graph = {path: set(imported_by(path)) for path in TREES}
    assert len(list(TopologicalSorter(graph).static_order())) == len(TREES)


def test_the_engine_knows_no_ideal_and_its_core_knows_no_estimate():
    for path in TREES:
        if layer(path) == "distance":
            assert "bernal_simon" not in map(layer, imported_by(path)), path
        if path.parent.name == "trusted":
            assert "distance" not in [module.parent.name for module in imported_by(path)], path


def test_no_file_name_occurs_twice():
    counts = Counter(path.name for path in TREES)
    assert [name for name, count in counts.items() if count > 1] == ["__init__.py"]


def is_private(name):
    return name.startswith("_") and not name.endswith("_")


def private_names(tree):
    """Those that a module defines, and those that it reads from an object or imports."""
    defined, read = set(), set()
    for node in ast.walk(tree):
        if isinstance(node, (ast.FunctionDef, ast.ClassDef)):
            defined.add(node.name)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            defined.add(node.id)
        elif isinstance(node, ast.Attribute):
            is_own = isinstance(node.ctx, ast.Store) and ast.unparse(node.value) == "self"
            (defined if is_own else read).add(node.attr)
        elif isinstance(node, ast.ImportFrom) and node.module:
            read.update(alias.name for alias in node.names)
    return set(filter(is_private, defined)), set(filter(is_private, read))


def test_no_module_uses_anothers_private_names():
    names = {path: private_names(tree) for path, tree in TREES.items()}
    ours = set().union(*(defined for defined, _ in names.values()))
    ours.remove("_canonize")  # that is Sage's name, which we override
    borrowed = {path.name: read & ours - defined for path, (defined, read) in names.items()}
    assert {name: used for name, used in borrowed.items() if used} == {}


def our_ancestry(cls):
    return [c for c in cls.__mro__ if c.__module__.startswith("sage_abelian")]


def test_a_public_class_has_at_most_three_of_ours_in_its_ancestry():
    code = AbelianCode(2, 7, [1])
    derived = type(code), type(code.extended_code()), type(code.punctured([0]))
    for cls in *filter(inspect.isclass, PUBLIC), *derived:
        assert len(our_ancestry(cls)) <= 3, cls


def public_functions(classes):
    yield from filter(inspect.isfunction, PUBLIC)
    for cls in {ancestor for each in classes for ancestor in our_ancestry(each)}:
        for name in vars(cls):
            if name[0] != "_" or name == "__init__":
                yield getattr(getattr(cls, name), "f", getattr(cls, name))


def test_public_functions_have_examples():
    classes = (
        AbelianCode,
        AffineInvariantCode,
        sage_abelian.GroupCode,
        QuasiAbelianCode,
        StabilizerCode,
    )
    documented = [*PUBLIC, *(f for f in public_functions(classes) if f.__name__ != "__init__")]
    assert [f for f in documented if "sage: " not in (inspect.getdoc(f) or "")] == []


def test_signatures_say_what_they_take():
    for function in filter(inspect.isroutine, public_functions(filter(inspect.isclass, PUBLIC))):
        parameters = inspect.signature(function).parameters.values()
        assert "Any" not in [p.annotation for p in parameters], function
    assert sum(len(re.findall(r"\bAny\b", path.read_text())) for path in TREES) <= 200
