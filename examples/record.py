"""Find a code that beats the tables, and have the separate checker confirm it."""

import os
import subprocess
import tempfile
from pathlib import Path

import sage_abelian
from sage_abelian import find_code

print("\nA code that beats the tables, where [52, 13] over GF(8) had d = 28 in October 2026")
code = find_code(8, 13, 13, 29, blocks=4, seconds=300)
print(f"{code}, d = {code.minimum_distance()}", flush=True)

source = Path(sage_abelian.__file__).parent / "certificate" / "check.cpp"
with tempfile.TemporaryDirectory() as folder:
    checker, certificate = Path(folder) / "check", Path(folder) / "code.certificate"
    certificate.write_text(code.certificate())
    flags = ["-std=c++17", "-O2", "-pthread"]
    subprocess.run([os.environ.get("CXX", "c++"), *flags, source, "-o", checker], check=True)
    subprocess.run([checker, certificate], check=True)
