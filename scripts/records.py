"""Write and check the certificates of the codes in doc/records.rst, and mark those that pass.

They go to build/records. A code that has passed there is not checked again. The argument is the
most seconds that the checker may expect for one code; the default is 600.
"""

from __future__ import annotations

import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from sage_abelian import QuasiAbelianCode
from sage_abelian._sage import GF, LinearCode, MatrixSpace
from sage_abelian._work.run import Run
from sage_abelian.certificate.certificates import certificate_text
from sage_abelian.distance.questions import engine_of

ROOT = Path(__file__).parents[1]
PAGE = ROOT / "doc" / "records.rst"
FOLDER = ROOT / "build" / "records"
ENTRY = re.compile(
    r"# \[(\d+), (\d+), (\d+)\] over GF\((\d+)\); the table has (\d+); (checker|engine)\n +(.*)"
)
OVERTAKEN = "These beat the table too"  # the words above the second list
HUNT_SECONDS = 120


class Entry(NamedTuple):
    n: int
    k: int
    d: int
    q: int
    table: int
    confirmed: bool
    line: str

    def code(self) -> Any:
        def matrix(field: Any, rows: list[list[Any]]) -> Any:
            return MatrixSpace(field, len(rows), len(rows[0]))(rows)

        names = {"GF": GF, "LinearCode": LinearCode, "QuasiAbelianCode": QuasiAbelianCode}
        return eval(self.line, names | {"matrix": matrix})  # the line is from our own manual


def entries(*, overtaken: bool = True) -> list[Entry]:
    """The listed codes, with or without those that follow from others."""
    text = PAGE.read_text()
    found = ENTRY.findall(text if overtaken else text[: text.index(OVERTAKEN)])
    return [Entry(*map(int, numbers), by == "checker", line) for *numbers, by, line in found]


def light_word(code: Any, weight: int) -> np.ndarray:
    """A word of this weight or less, if hunts meet one."""
    engine = engine_of(code.definition)
    with Run(seconds=HUNT_SECONDS) as run:
        while engine.proved.upper > weight and run.seconds_left() > 0:
            engine.hunt(run, weight + 1, 0.05)
    return np.asarray(engine.proved.word)


def built_checker() -> Path:
    source, program = ROOT / "sage_abelian" / "certificate" / "check.cpp", FOLDER / "check"
    flags = ["-std=c++17", "-O3", "-march=native", "-pthread"]
    subprocess.run([os.environ.get("CXX", "c++"), *flags, source, "-o", program], check=True)
    return program


def confirms(checker: Path, entry: Entry, seconds: float) -> bool:
    path = FOLDER / f"{entry.q}-{entry.n}-{entry.k}-{entry.d}.certificate"
    verdict = path.with_suffix(".proved")
    expected = f"proved: a [{entry.n}, {entry.k}, {entry.d}] code over GF({entry.q})\n"
    if verdict.exists() and verdict.read_text() == f"{entry.line}\n{expected}":
        return True
    code = entry.code()
    path.write_text(
        certificate_text(code.definition.basis, code.definition.symmetry, light_word(code, entry.d))
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([checker, path], **pipes) as process:
        estimate = re.search(r"about (\S+) s", process.stderr.readline())
        if estimate and float(estimate[1]) > seconds:
            process.kill()
            return False
        output, _ = process.communicate()
    if output != expected:
        sys.exit(f"{path}: {output}")
    verdict.write_text(f"{entry.line}\n{output}")
    return True


def main(seconds: float) -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    checker, listed, passed = built_checker(), entries(), 0
    for entry in listed:
        name = f"[{entry.n}, {entry.k}, {entry.d}] over GF({entry.q})"
        if not confirms(checker, entry, seconds):
            print(f"{name}: written, but too long to check", flush=True)
            continue
        print(f"{name}: proved", flush=True)
        passed += 1
        start = f"# {name}; the table has {entry.table}; "
        PAGE.write_text(PAGE.read_text().replace(start + "engine", start + "checker"))
    print(f"The checker has confirmed {passed} of {len(listed)} codes.")


if __name__ == "__main__":
    main(float(sys.argv[1]) if len(sys.argv) > 1 else 600)
