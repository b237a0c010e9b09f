import os
from pathlib import Path

import matplotlib
import matplotlib.pyplot as plt
import pytest
from hypothesis import settings

import facilitylab as fl

matplotlib.use("agg")
settings.register_profile("quick", derandomize=True, max_examples=25, deadline=None, database=None)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


@pytest.fixture
def published():
    """Load a published problem by name. They are other people's data, and not in this project."""
    folder = os.environ.get("FACILITYLAB_INSTANCES")
    if not folder:
        pytest.skip("FACILITYLAB_INSTANCES does not name a folder of published problems")
    return lambda name: fl.load(Path(folder) / f"{name}.json")
