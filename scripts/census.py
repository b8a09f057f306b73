"""Compute the census, or go on with it: ``census.py [--seconds S] [--output FILE] [--longest N]``.

The file is rewritten after each group, and the group under way has a checkpoint in ``build/``. A
group that was given up is noted, and tried again only with more seconds. To compute everything
afresh, delete the file.
"""

from __future__ import annotations

import argparse
import gzip
import json
import math
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from sage_abelian import abelian_groups
from sage_abelian._work.run import Run
from sage_abelian.distance.questions import engine_of
from sage_abelian.search import census, table
from sage_abelian.search.space import Space

LONGEST = {2: 255, 3: 63, 4: 63}
WITHOUT_A_LIMIT = {2: 133}
CHECKPOINTS = Path(__file__).parents[1] / "build" / "census"


class LimitedRun(Run):
    """A run that ends with an error once it is clear that it needs more than ``limit`` seconds."""

    def __init__(self, limit: float) -> None:
        super().__init__()
        self._limit, self._start = limit, time.monotonic()

    def hopeless(self, core_seconds: float) -> bool:
        return core_seconds / self.workers > 2 * self._limit

    def tick(self) -> None:
        super().tick()
        if time.monotonic() - self._start > self._limit:
            raise RuntimeError("time is up")


def groups(longest: int) -> Iterator[tuple[int, tuple[int, ...]]]:
    for n in range(1, longest + 1):
        for q in LONGEST:
            if n <= LONGEST[q] and math.gcd(n, q) == 1:
                yield from ((q, orders) for orders in abelian_groups(n))


def computed(q: int, orders: tuple[int, ...], limit: float) -> dict[str, Any]:
    space, rows = Space(q, orders), []
    checkpoint = CHECKPOINTS / f"{q}-{'x'.join(map(str, orders))}.json"
    with LimitedRun(limit) as run:
        best = table.best_in_each_dimension(space, run, checkpoint)
    for k, distance, mask in best:
        engine = engine_of(space.code(mask).definition)
        engine.proved.by_theorem(distance, "the table's own proof")
        with Run() as run:
            engine.decide(run)
        if engine.proved.upper != distance:
            raise AssertionError(f"the best code of dimension {k} has no word of weight {distance}")
        zeros = census.packed(space.zeros(mask).mask, 2)
        rows.append([k, distance, zeros, census.packed(engine.proved.word, q)])
    checkpoint.unlink()
    return {"q": q, "orders": orders, "root": space.ambient.roots.standard.signature, "rows": rows}


def write(path: Path, content: dict[str, Any]) -> None:
    content["tables"].sort(key=lambda t: (t["q"], math.prod(t["orders"]), list(t["orders"])))
    draft = path.with_suffix(".draft")
    draft.write_bytes(gzip.compress(json.dumps(content, separators=(",", ":")).encode(), mtime=0))
    draft.replace(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60, help="for each group")
    parser.add_argument("--output", type=Path, default=census.PATH)
    parser.add_argument("--longest", type=int, default=max(LONGEST.values()))
    options = parser.parse_args()
    CHECKPOINTS.mkdir(parents=True, exist_ok=True)
    content = {"format": census.FORMAT, "version": census.VERSION, "tables": [], "given up": {}}
    if options.output.exists():
        content = census.read(options.output)
    done = {(t["q"], tuple(t["orders"])) for t in content["tables"]}
    for q, orders in groups(options.longest):
        name, start = f"GF({q}) on {orders}", time.monotonic()
        limit = math.inf if math.prod(orders) <= WITHOUT_A_LIMIT.get(q, 0) else options.seconds
        if (q, orders) in done or content["given up"].get(name, -1) >= limit:
            continue
        try:
            content["tables"].append(computed(q, orders, limit))
            content["given up"].pop(name, None)
        except RuntimeError:
            if limit == math.inf:
                raise
            content["given up"][name] = limit
        write(options.output, content)
        outcome = "given up after" if name in content["given up"] else "done in"
        print(f"{name}: {outcome} {time.monotonic() - start:.1f} s", flush=True)


if __name__ == "__main__":
    main()
