from demarc.billing.admin import bank, bills, collections, outages

__all__ = ["bank", "bills", "collections", "outages"]
