"""Benchmarks. Each runs in a throw-away database and returns its method and its figures."""
