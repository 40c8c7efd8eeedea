from demarc.billing.models.adjustments import Adjustment, LineCredit
from demarc.billing.models.bank import Receipt
from demarc.billing.models.bills import Bill, Booking, Charge, Delivery, Kind, Line
from demarc.billing.models.deposits import Candidate, Deposit, DepositReceipt
from demarc.billing.models.items import Application, Hold, Item, Payment
from demarc.billing.models.ledger import Book, Close, Entry, LedgerCode
from demarc.billing.models.outages import Outage, Pause

__all__ = [
    "Adjustment",
    "Application",
    "Bill",
    "Book",
    "Booking",
    "Candidate",
    "Charge",
    "Close",
    "Delivery",
    "Deposit",
    "DepositReceipt",
    "Entry",
    "Hold",
    "Item",
    "Kind",
    "LedgerCode",
    "Line",
    "LineCredit",
    "Outage",
    "Pause",
    "Payment",
    "Receipt",
]
