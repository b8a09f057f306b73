"""Names that have moved since a release, and that its pickles or its users' imports still give.

Each old module gets an alias in ``sys.modules``, which imports nothing until a name is asked for.
"""

from __future__ import annotations

import sys
from importlib import import_module
from types import ModuleType

_DERIVED = (
    "Dual Extended Punctured Shortened DirectSum Product Plotkin Juxtaposed ConstructionX "
    "ConstructionXX ExtendedDecoder PuncturedDecoder _restore"
)
_ENCODERS = (
    "BernalSimonEncoder GeneratorMatrixEncoder ExtendedEncoder PuncturedEncoder SystematicEncoder"
)

# An old module, the module that has its names now, and those names. A name that has changed is
# written as old=new.
MOVED = [
    ("affine", "codes.affine_invariant", "AffineInvariantCode _restore"),
    ("algebra.check_tensor", "bernal_simon.check_tensor", "CheckTensor _restore"),
    ("classes.coders", "codes.coders", "_restore"),
    ("classes.derived", "codes.derived", _DERIVED),
    ("classes.invariant", "codes.invariant", "InvariantCode _restore _restore_rows"),
    ("classes.quasi_abelian", "codes.quasi_abelian", "QuasiAbelianCode _restore"),
    ("classes.stabilizer", "codes.stabilizer", "StabilizerCode _restore"),
    ("code", "codes.abelian", "AbelianCode _restore"),
    ("cross_check", "codes.cross_check", "Check CrossCheck"),
    ("cyclic", "codes.sage_cyclic", "cyclic_check_positions"),
    ("decoding.decoder", "decoding.permutation.decoder", "PermutationDecoder"),
    ("decoding.encoder", "encoding.encoders", _ENCODERS),
    ("decoding.groups", "linear.user_maps", "NotPreserved"),
    ("decoding.pd_set", "decoding.permutation.pd_set", "PDSet"),
    ("staircase", "bernal_simon.staircase", "Staircase _restore"),
]


class _Alias(ModuleType):
    """An old module, or an old package that only held such modules."""

    def __init__(self, name: str) -> None:
        super().__init__(name, "The old name of a module of sage-abelian.")
        self.homes: dict[str, tuple[str, str]] = {}

    def __getattr__(self, name: str) -> object:
        if name not in self.homes:
            return submodule(self.__name__, name)
        module, new_name = self.homes[name]
        return getattr(import_module(module), new_name)


def submodule(package: str, name: str) -> ModuleType:
    """A module that an import has found in ``sys.modules``, and so has not bound to its package."""
    if (module := sys.modules.get(f"{package}.{name}")) is None:
        raise AttributeError(f"module {package!r} has no attribute {name!r}")
    return module


def install() -> None:
    aliases = {name: _Alias(f"{__package__}.{name}") for name in ("algebra", "classes")}
    for old, home, names in MOVED:
        alias = aliases.setdefault(old, _Alias(f"{__package__}.{old}"))
        for name in names.split():
            old_name, _, new_name = name.partition("=")
            alias.homes[old_name] = (f"{__package__}.{home}", new_name or old_name)
    sys.modules.update({alias.__name__: alias for alias in aliases.values()})
