"""Finds the things that a page names, but that do not exist."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterator

from commands import Program
from pages import ROOT, Page

OPTION = re.compile(r"(?<![\w-])--[a-z][a-z-]*(?![\w-])")
# These come in place of a command, so no command's help lists them.
OPTIONS_OF_THE_PROGRAM = {"--manual", "--completions", "--version"}


def broken_links(page: Page) -> Iterator[str]:
    for link in page.links():
        name, _, anchor = link.partition("#")
        target = page.path.parent / name if name else page.path
        if not target.exists():
            yield f"it links to {link}, which is not there"
        elif anchor and anchor not in Page(target).anchors():
            yield f"it links to {link}, but that page has no such heading"


def orphans(pages: list[Page]) -> Iterator[str]:
    linked = {
        (page.path.parent / link.partition("#")[0]).resolve()
        for page in pages
        for link in page.links()
    }
    for path in sorted([*ROOT.glob("docs/*.md"), *ROOT.glob("docs/images/*")]):
        if path not in linked:
            yield f"no page links to {path.relative_to(ROOT)}"


def unknown_options(page: Page, program: Program) -> Iterator[str]:
    """An option that follows a command must be one of that command's."""
    of_any = OPTIONS_OF_THE_PROGRAM.union(*program.options.values())
    unrun = [c for block in page.blocks if "not run" in block.mark for c in block.commands()]
    for text in page.code_spans() + unrun:
        command = re.match(r"allot ([a-z]+)", text)
        if command and command[1] not in program.options:
            yield f"{text}: there is no such command"
        elif text.startswith(("allot ", "--")):
            known = program.options[command[1]] if command else of_any
            yield from (f"{text}: there is no {o}" for o in OPTION.findall(text) if o not in known)


@functools.lru_cache(maxsize=None)
def _public_calls() -> set[str]:
    headers = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("include/*.h"))
    return set(re.findall(r"\b(allot_\w+)\(", headers))


def unknown_names(page: Page) -> Iterator[str]:
    """C calls, and paths in the repository. A path of the core may leave out `src/`."""
    for text in page.code_spans():
        if re.fullmatch(r"allot_\w+\(\)", text) and text[:-2] not in _public_calls():
            yield f"no header declares {text}"
        path = re.fullmatch(r"(?!build)([\w.]+)/[\w./-]*", text)
        roots = [root for root in (ROOT, ROOT / "src") if path and (root / path[1]).is_dir()]
        if roots and not any((root / text).exists() for root in roots):
            yield f"there is no {text}"


def stale_copies(page: Page) -> Iterator[str]:
    for block in page.blocks:
        name = block.mark.removeprefix("file: ")
        if name != block.mark and (ROOT / name).read_text(encoding="utf-8") != block.text:
            yield f"its copy of {name} differs from the file"
