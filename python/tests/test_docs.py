"""The manual's examples run, each page's in one session."""

import re

import pytest
from support import ROOT

import allot


@pytest.mark.parametrize(
    "page", sorted(path.name for path in ROOT.glob("docs/*.md") if "```python" in path.read_text())
)
def test_examples(page, tmp_path, monkeypatch):
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)
    assert examples
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    session = {}
    for example in examples:
        exec(compile(example, page, "exec"), session)


def test_all_of_a_city_is_named():
    text = (ROOT / "docs/python.md").read_text()
    assert not [name for name in dir(allot.City) if name[0] != "_" and f"`{name}`" not in text]
