import pytest
from django.db import transaction

from demarc.core import clock
from demarc.operations import demo
from tests.world import day

TODAY = day("12-21")


@pytest.fixture(scope="package")
def built(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), clock.set_to(clock.at(TODAY)), transaction.atomic():
        demo.build()
        yield
        transaction.set_rollback(True)


@pytest.fixture
def in_demo(built, db):
    """The demo is built once; `db` undoes whatever a test does to it."""
