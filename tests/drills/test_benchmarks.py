import json

import pytest

from tests.config.test_production import demarc


@pytest.mark.parametrize(
    ("words", "figure", "value"),
    [
        ("bill-run --accounts 2 --circuits 3", "lines", 6),
        ("calls --records 2000", "read", 2000),
        ("pages --lines 100", "lines", 2000),
    ],
)
def test_each_benchmark_runs(tmp_path, words, figure, value):
    figures = json.loads(demarc(tmp_path, "benchmark", *words.split(), "--json").splitlines()[-1])
    assert (figures[figure], {"seconds", "peak_mb"} <= set(figures)) == (value, True)
