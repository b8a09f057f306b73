"""The permutation decoder against Sage's syndrome decoder."""

from __future__ import annotations

import json
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import mean
from typing import Any

import numpy as np

from sage_abelian import AbelianCode
from sage_abelian._sage import LinearCode
from sage_abelian.fields.symbols import symbols

from .tools import agree, code_of, fastest, in_fresh_process, random_leaders, target, timed, warm_up

PAPER = json.loads((Path(__file__).parents[1] / "tests/data/paper.json").read_text())
SHORT = (2, (5, 13), [(0, 0), (0, 1), (1, 1)])
LONG = (2, (15, 17), random_leaders(2, (15, 17), 128))


def noisy(code: Any, errors: int, count: int) -> tuple[np.ndarray, np.ndarray]:
    random = np.random.default_rng(0)
    generator = np.array([[int(c) for c in row] for row in code.gens()], np.uint8)
    sent = random.integers(0, 2, (count, len(generator)), np.uint8) @ generator % 2
    received = sent.copy()
    places = random.random(sent.shape).argsort(axis=1)[:, :errors]
    received[np.arange(count)[:, None], places] ^= 1
    return sent, received


def syndrome_table(arguments: Any, errors: int) -> Callable[[], Any]:
    plain = LinearCode(AbelianCode(*arguments).generator_matrix())
    return lambda: plain.decoder("Syndrome", maximum_error_weight=errors).decoding_radius()


def pd_sets() -> None:
    sizes = []
    for case in PAPER:
        if "errors" in case:
            code = code_of(case)
            seconds, found = timed(partial(code.pd_set, case["errors"]))
            sizes.append((len(found), case["greedy_pd_set_size"]))
            print(
                f"{case['name']:<32}{len(found):4} against greedy {sizes[-1][1]:3}, {seconds:.1f} s"
            )
    saving = 100 * (1 - mean(ours / greedy for ours, greedy in sizes))
    total = 100 * (1 - sum(s[0] for s in sizes) / sum(s[1] for s in sizes))
    print(f"saving on greedy: {saving:.1f}% in the mean, {total:.1f}% in total")


def main() -> None:
    warm_up()
    pd_sets()

    build, ours = timed(lambda: AbelianCode(*SHORT).decoder("Permutation", 3))
    code = ours.code()
    plain = LinearCode(code.generator_matrix())
    their_build, theirs = timed(lambda: plain.decoder("Syndrome", maximum_error_weight=3))
    print(f"{code}, 3 errors: built in {build:.3f} s, Sage's in {their_build:.2f} s")
    target("building", their_build / build, ">=", 3)

    sent, received = noisy(code, 3, 20000)
    vectors = [code.ambient_space()(row.tolist()) for row in received[:2000]]
    agree(*([decoder.decode_to_code(v) for v in vectors] for decoder in (ours, theirs)))
    agree(ours.decode_many(received)[0].tolist(), sent.tolist())
    our_word, their_word = (
        fastest(lambda d=decoder: list(map(d.decode_to_code, vectors))) / len(vectors)
        for decoder in (ours, theirs)
    )
    many = fastest(partial(ours.decode_many, received)) / len(received)
    matrix = symbols(code.base_ring()).matrix(received)
    in_matrix = fastest(partial(ours.decode_many, matrix)) / len(received)
    print(f"a word: Sage {their_word * 1e6:.1f} us, decode_to_code {our_word * 1e6:.1f} us")
    print(
        f"decode_many: {many * 1e6:.3f} us in an array, {in_matrix * 1e6:.2f} us in a Sage matrix"
    )
    target("decode_to_code", their_word / our_word, ">=", 1)
    target("decode_many on an array", their_word / many, ">=", 200)

    build, ours = timed(lambda: AbelianCode(*LONG).decoder("Permutation", 4))
    sent, received = noisy(ours.code(), 4, 20000)
    seconds, (decoded, _) = timed(partial(ours.decode_many, received))
    agree(decoded.tolist(), sent.tolist())
    print(f"{ours.code()}, 4 errors: built in {build:.2f} s, {seconds / 2e4 * 1e6:.1f} us a word")
    table = in_fresh_process(syndrome_table, LONG, 4, cap=60)
    target("Sage's table for it, stopped at 60 s", table[0] if table else 60, ">=", 60, " s")
