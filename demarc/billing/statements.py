"""An account's statement, straight from the ledger."""

from collections.abc import Iterator
from datetime import date

from django.db.models import Q
from django.http import HttpRequest

from demarc.accounts.letters import addressee, letter
from demarc.accounts.models import Account, Contact
from demarc.billing.models import Book
from demarc.billing.services import ledger
from demarc.core import words
from demarc.core.blocks import Block, Money, Row, Table, Total
from demarc.core.dates import add_months
from demarc.core.errors import Refusal
from demarc.core.exports import table_file
from demarc.core.ui.fields import date_range
from demarc.core.ui.paging import query_form


def statement(account: Account, first: date, last: date) -> Table:
    entries = account.entries.filter(Q(debit=Book.RECEIVABLE) | Q(credit=Book.RECEIVABLE))
    running = ledger.balance(entries.filter(date__lt=first))
    rows: list[Row] = [[first, "Balance brought forward", None, Money(running)]]
    for entry in entries.filter(date__range=(first, last)).order_by("date", "pk"):
        running += entry.owed
        rows.append([entry.date, entry.memo, Money(entry.owed), Money(running)])
    rows.append(Total([last, "Balance", None, Money(running)]))
    title = f"{account.carrier}, {words.span(first, last)}"
    return Table(title, ["Day", "Item", ">Amount", ">Balance"], rows, widths=[2, 6, 2, 2])


def statement_blocks(request: HttpRequest, account: Account, files: str) -> Iterator[Block]:
    form, first, last = date_range(request, add_months(account.today, -6), account.today)
    yield query_form(form, files, ("pdf", "csv", "xlsx"))
    yield statement(account, first, last)


def statement_file(account: Account, request: HttpRequest) -> tuple[str, bytes]:
    form, first, last = date_range(request, add_months(account.today, -6), account.today)
    if form.errors:
        raise Refusal("Give two days, the first no later than the last.", field="last")
    table, name = statement(account, first, last), f"statement-{account}-{last}"
    if request.GET.get("as", "pdf") != "pdf":
        return table_file(name, table, request.GET["as"])
    to = addressee(account, Contact.Role.BILLING)
    return f"{name}.pdf", letter(account, title="Statement", to=to, day=last, blocks=[table])
