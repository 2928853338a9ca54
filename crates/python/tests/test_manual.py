"""The manual's Python examples run, and print what it shows."""

import re
from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parents[3]


@pytest.mark.parametrize("page", ["README.md", "docs/libraries.md"])
def test_the_examples_print_what_follows_them(page, capsys):
    blocks = re.findall(r"```python\n(.*?)```(?:\n\n```text\n(.*?)```)?", (PROJECT / page).read_text(), re.DOTALL)
    assert blocks
    names = {}
    for code, shown in blocks:
        exec(code, names)  # noqa: S102
        assert capsys.readouterr().out == shown
