import os

import pytest
from hypothesis import HealthCheck, settings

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
