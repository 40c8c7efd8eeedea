"""Airline miles between two offices."""

from math import isqrt


def miles(a: tuple[int, int], z: tuple[int, int]) -> int:
    """√((ΔV² + ΔH²) ÷ 10), rounded up, in whole numbers so that no float can tip it."""
    tenth = -(-((a[0] - z[0]) ** 2 + (a[1] - z[1]) ** 2) // 10)
    return isqrt(tenth - 1) + 1 if tenth else 0
