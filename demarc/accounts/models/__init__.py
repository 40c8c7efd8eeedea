from demarc.accounts.models.accounts import Account, Activity, Carrier, CarrierCode, Contact
from demarc.accounts.models.circuits import Circuit, Office, RateElement, Term
from demarc.accounts.models.company import Company, Token, User

__all__ = [
    "Account",
    "Activity",
    "Carrier",
    "CarrierCode",
    "Circuit",
    "Company",
    "Contact",
    "Office",
    "RateElement",
    "Term",
    "Token",
    "User",
]
