"""Tests the manual against the program: check.py PROGRAM [PAGE...]

Every command in a block of shell is run, a page at a time, in a folder that holds only the
examples. A block marked `output` quotes what the shell block before it prints, with a line of
three dots where lines are left out. A comment on the line above a block can say more:

    <!-- not run: WHY -->                The commands cannot run here. Their options must exist.
    <!-- exit status N -->               The last command ends with this status.
    <!-- figures may differ a little --> The output depends on how PROJ rounds.
    <!-- file: PATH -->                  The block is a copy of this file.

Links, anchors, pictures, options, paths and C calls that a page names must exist.
"""

from __future__ import annotations

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import commands
import keys
import references
from pages import Page, all_pages


def faults_of(program: commands.Program, pages: list[Page], work: Path) -> Iterator[str]:
    for page in pages:
        found = [
            *references.broken_links(page),
            *references.unknown_names(page),
            *references.stale_copies(page),
            *references.unknown_options(page, program),
            *commands.failures(page, program, work / page.path.name),
        ]
        yield from (f"{page.path.name}: {fault}" for fault in found)


def main(path: str, *names: str) -> int:
    pages = [page for page in all_pages() if not names or page.path.name in names]
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        program = commands.Program(Path(path).resolve(), work)
        faults = list(faults_of(program, pages, work))
        if not names:
            faults += [*references.orphans(pages), *keys.unlisted(work)]
    print(*faults, f"{program.runs} commands ran on {len(pages)} pages", sep="\n")
    return 1 if faults or not pages else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
