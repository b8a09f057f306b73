"""What a pickle of a code holds: its definition and its roots, and no cache."""

from __future__ import annotations

import zlib
from typing import Any

import numpy as np

from ..combinatorics.defining_set import DefiningSet
from .ambient import Ambient
from .ideal import Ideal
from .roots import StandardRoot

VERSION = 1


def stored(ideal: Ideal) -> dict[str, Any]:
    ambient, roots = ideal.ambient, ideal.ambient.roots
    state = {
        "version": VERSION,
        "field": ambient.field,
        "orders": ambient.group.orders if ambient.sage_group is None else ambient.sage_group,
        "zeros": zlib.compress(np.packbits(ideal.zeros.mask).tobytes()),
    }
    if roots.given is not None:
        state["roots"] = roots.given
        state["generator_image"] = roots.embed(ambient.field.gen())
    elif StandardRoot.affordable(ambient.field, ambient.group.period):
        # Another Sage may know more Conway polynomials, and so have another standard root.
        state["minimal_polynomial"] = roots.standard.signature
    return state


def restored(state: dict[str, Any]) -> Ideal:
    if state["version"] > VERSION:
        raise ValueError(
            f"this code was stored in format {state['version']}, and this sage-abelian reads "
            f"formats up to {VERSION}: upgrade it"
        )
    field, orders = state["field"], state["orders"]
    ambient = Ambient(field, orders)
    if "roots" in state:
        image = state["generator_image"]
        embed = field.hom([image], image.parent(), check=False) if field.degree() > 1 else None
        ambient = Ambient(field, orders, state["roots"], embed)
    elif "minimal_polynomial" in state:
        standard, signature = ambient.roots.standard, state["minimal_polynomial"]
        if signature != standard.signature:
            u = standard.power_with(signature, standard.zeta, standard.embed)
            ambient = Ambient(field, orders, [a**u for a in ambient.roots.values()], standard.embed)
    bits = np.frombuffer(zlib.decompress(state["zeros"]), np.uint8)
    mask = np.unpackbits(bits, count=ambient.group.size).astype(bool)
    return Ideal(ambient, DefiningSet(ambient.q, ambient.group, mask))
