"""Kinds of rule, as plain Python. Each takes values and returns an amount with its working."""
