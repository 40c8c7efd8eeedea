"""Billing's forms, by topic."""
