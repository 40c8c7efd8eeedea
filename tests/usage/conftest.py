import pytest

from demarc.usage.services.reports import report_factor


@pytest.fixture
def switched(world):
    """Makes an account that CIC 0288's calls go to."""

    def make(tariff="spectra-mo", piu=0, **fields):
        account = world.account(tariff, **fields)
        account.carrier.codes.create(kind="CIC", code="0288")
        if piu is not None:
            report_factor(account=account, percent=piu, by=None)
        return account

    return make


@pytest.fixture
def account(world, switched):
    world.office()
    return switched()
