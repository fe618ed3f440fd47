"""The page on the format must list every key of `allot_project`, and every layer.

They are gathered from the files that the manual's commands wrote, from the released files, and from
the source, which also has those that only the editor or a C program writes.
"""

from __future__ import annotations

import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from pages import ROOT, Page

KEY_IN_SOURCE = re.compile(r'(?:#define \w+_KEY |_(?:record|fact)\(\s*[\w&>.-]+,\s*)"([\w.]+)"')
TABLE_IN_SOURCE = re.compile(r'#define \w+ "(allot_\w+)"|\{"(allot_\w+)", ALLOT_IO_')


def _names_in(path: Path) -> Iterator[str]:
    with closing(sqlite3.connect(f"{path.as_uri()}?immutable=1", uri=True)) as database:
        for query in ("SELECT key FROM allot_project", "SELECT table_name FROM gpkg_contents"):
            yield from (name for (name,) in database.execute(query))


def unlisted(work: Path) -> Iterator[str]:
    files = [*work.glob("*/*.gpkg"), *ROOT.glob("tests/program/released/*.gpkg")]
    names = {name for path in files for name in _names_in(path)}
    for folder in ("io", "jobs", "editor/server"):
        for path in (ROOT / folder).rglob("*.[ch]"):
            text = path.read_text(encoding="utf-8")
            names.update(KEY_IN_SOURCE.findall(text), map("".join, TABLE_IN_SOURCE.findall(text)))
    listed = Page(ROOT / "docs/file-format.md").code_spans()
    for name in sorted(names):
        if name not in listed and re.sub(r"\..*", ".NAME", name) not in listed:
            yield f"file-format.md does not list {name}"
