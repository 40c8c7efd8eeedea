"""What an account has waiting for its bill, besides monthly charges, found in one query.

Most accounts have none of it on most bills, and building the ORM's queries to find nothing would
take longer than the rest of the bill.
"""

from datetime import date
from typing import NamedTuple

from django.db import connection

_QUERY = """
SELECT
    EXISTS (SELECT 1 FROM billing_charge WHERE account_id = %(account)s AND bill_id IS NULL),
    EXISTS (SELECT 1 FROM usage_usage WHERE account_id = %(account)s AND billed_date IS NULL),
    EXISTS (
        SELECT 1 FROM accounts_circuit c JOIN billing_outage_circuits o ON o.circuit_id = c.id
        WHERE c.account_id = %(account)s
    ),
    EXISTS (
        SELECT 1 FROM billing_item WHERE account_id = %(account)s AND (open_cents <> 0 OR late_review)
    ),
    EXISTS (SELECT 1 FROM billing_application WHERE account_id = %(account)s AND date >= %(day)s)
"""


class Waiting(NamedTuple):
    charges: bool
    calls: bool
    outages: bool
    open_items: bool
    later_payments: bool


def waiting_for(account: int, day: date) -> Waiting:
    with connection.cursor() as cursor:
        cursor.execute(_QUERY, {"account": account, "day": day})
        return Waiting._make(map(bool, cursor.fetchone()))
