import pytest

from demarc.core.errors import BadFile
from demarc.core.yamlfile import parse


def test_aliases_and_merges_are_written_out():
    text = "a: &day 2026-01-05\nb: [*day]\nc: &row {x: 1, y: 2}\nd: {y: 3, <<: *row}\n"
    found = parse(text, name="f")
    assert (found["b"], found["d"]) == (["2026-01-05"], {"x": "1", "y": "3"})


def chain(times, each):
    rows = (f"k{n + 1}: &k{n + 1} [{', '.join([f'*k{n}'] * each)}]\n" for n in range(times))
    return "k0: &k0 x\n" + "".join(rows)


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (chain(12, 9), "10 times as large"),
        (chain(30, 1), "20 deep"),
        ("a: " + "[" * 30 + "]" * 30, "20 deep"),
        ("a: &a [*a]", "no finished value"),
        ("a: &a x\nb: &a [*a]", "not valid YAML"),
    ],
)
def test_a_file_cannot_grow_without_bound(text, fault):
    with pytest.raises(BadFile, match=fault):
        parse(text, name="f")
