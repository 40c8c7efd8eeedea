import gc
import os
import shutil

import pytest
from django.core.cache import cache
from django.db import connection
from hypothesis import HealthCheck, settings

from demarc.core import clock
from tests.world import World

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# At its default pace, the collector takes a tenth of the run.
gc.set_threshold(50_000, 20, 100)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.parent.name == "drills":
            item.add_marker("slow")


def pytest_runtest_setup(item):
    lacking = {
        "postgres": connection.vendor != "postgresql" and "DATABASE_URL naming PostgreSQL",
        "redis": not shutil.which("redis-server") and "redis-server",
        "browser": not shutil.which("chromium") and "chromium",
    }
    for marker, needed in lacking.items():
        if needed and item.get_closest_marker(marker):
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {needed}")


@pytest.fixture(autouse=True)
def _no_throttle_carries_over():
    cache.clear()


@pytest.fixture
def world(db):
    """A company on January 5, 2026, with a clock that the test moves."""
    with clock.set_to(clock.at(World.START)):
        yield World()
