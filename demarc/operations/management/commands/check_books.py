from typing import Any

from demarc.billing.models import Bill, Entry
from demarc.billing.services.books import check_books
from demarc.core.commands import DemarcCommand
from demarc.core.errors import Refusal


class Command(DemarcCommand):
    help = "Prove that the ledger, bills, payments and deposits agree. Exit 1 if they do not."

    def handle(self, *args: Any, **options: Any) -> None:
        if faults := check_books():
            raise Refusal("\n".join(["The books do not agree.", *faults]))
        counts = f"{Bill.objects.count():,} bills, {Entry.objects.count():,} ledger entries"
        self.stdout.write(f"The books agree: {counts}.")
