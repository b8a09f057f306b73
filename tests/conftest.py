import os
import subprocess
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import sage_abelian
from sage_abelian._kernels import core

common = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=60, derandomize=True, **common)
settings.register_profile("thorough", max_examples=1000, **common)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture(params=core.paths())
def each_path(request):
    """Runs a test once on each instruction set that this machine has."""
    core.use_path(request.param)
    yield request.param
    core.use_path(core.paths()[-1])


@pytest.fixture(scope="session")
def checker(tmp_path_factory):
    """Gives its exit status and output for some text. CHECKER_FLAGS may add sanitizers."""
    folder = tmp_path_factory.mktemp("checker")
    source = Path(sage_abelian.__file__).parent / "certificate" / "check.cpp"
    flags = ["-std=c++17", "-O2", "-pthread", *os.environ.get("CHECKER_FLAGS", "").split()]
    subprocess.run(
        [os.environ.get("CXX", "c++"), *flags, source, "-o", folder / "check"], check=True
    )

    def check(text):
        (folder / "certificate").write_text(text, encoding="utf-8", newline="")
        done = subprocess.run(
            [check.program, folder / "certificate"], capture_output=True, text=True
        )
        return done.returncode, done.stdout

    check.program = folder / "check"
    return check
