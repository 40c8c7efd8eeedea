"""Bringing a company's records in from the system that it used before."""

from demarc.core.importing import Importer
from demarc.operations.moving_in import balances, records

# In the order in which each needs the ones before it.
IMPORTERS: list[type[Importer]] = [
    records.Offices,
    records.Carriers,
    records.Accounts,
    records.Contacts,
    records.Factors,
    records.Circuits,
    balances.OpenBills,
    balances.Deposits,
]
