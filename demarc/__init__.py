"""Demarc: the back office for selling access under filed tariffs."""
