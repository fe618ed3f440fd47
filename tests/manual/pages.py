"""The manual's pages, parted into prose and fenced blocks."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FENCE = re.compile(r"^(?:<!-- ([^\n]*) -->\n)?```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
# A block that names no language counts too, so that none escapes the test.
SHELLS = ("sh", "bash", "shell", "console", "")


@dataclass(frozen=True)
class Block:
    mark: str  # The comment above it.
    language: str
    text: str

    def commands(self) -> list[str]:
        if self.language not in SHELLS:
            return []
        lines = re.sub(r"\\\n\s*", "", self.text).splitlines()
        return [bare for line in lines if (bare := re.sub(r"(^|\s)# .*", "", line).strip())]


class Page:
    def __init__(self, path: Path) -> None:
        text = path.read_text(encoding="utf-8")
        self.path = path
        self.blocks = [Block(*found) for found in FENCE.findall(text)]
        self.prose = FENCE.sub("", text)

    def code_spans(self) -> list[str]:
        return re.findall(r"`([^`]+)`", self.prose)

    def links(self) -> list[str]:
        """Those within the repository."""
        targets = re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`]+`", "", self.prose))
        return [target for target in targets if ":" not in target]

    def anchors(self) -> set[str]:
        """As GitHub makes them from the headings."""
        headings = re.findall(r"^#+ (.*)", self.prose, re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def all_pages() -> list[Page]:
    return [Page(path) for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]]
