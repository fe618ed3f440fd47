"""Runs the commands of a page, and compares what they print with what it quotes."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

from pages import ROOT, Block, Page

NUMBER = re.compile(r"\d+(?:\.\d+)?")
# The search of a plan takes another path if a coordinate is rounded otherwise, and then its figures
# move by a few parts in a hundred. A small count may move by one.
LEEWAY = 0.1


class Program:
    def __init__(self, path: Path, work: Path) -> None:
        (work / "bin").mkdir()
        (work / "bin/allot").symlink_to(path)
        # Fontconfig, which Cairo uses for text, never frees its settings.
        (work / "leaks").write_text("leak:libfontconfig\n")
        self.environment = dict(
            os.environ,
            PATH=f"{work / 'bin'}{os.pathsep}{os.environ['PATH']}",
            LSAN_OPTIONS=f"suppressions={work / 'leaks'}",
        )
        self.runs = 0
        names = re.findall(r"^  (\w+) ", self._help(path), re.MULTILINE)
        self.options = {
            name: {"--help", *re.findall(r"^  (--[\w-]+)", self._help(path, name), re.MULTILINE)}
            for name in names
        }

    @staticmethod
    def _help(path: Path, *command: str) -> str:
        return subprocess.check_output([str(path), *command, "--help"], text=True)

    def run(self, command: str, folder: Path) -> tuple[int, str]:
        """Gives the exit status and all that was printed. The editor is stopped once it serves."""
        serves = command.split()[:2] == ["allot", "edit"]
        self.runs += 1
        with subprocess.Popen(
            ["bash", "-c", f"exec {command} --no-browser" if serves else command],
            cwd=folder,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        ) as process:
            printed = ""
            for line in process.stdout or ():
                printed += line
                if serves and "http://127.0.0.1" in line:
                    process.terminate()
        return 0 if "built without the editor" in printed else process.returncode, printed


def _same_line(quoted: str, printed: str, roughly: bool) -> bool:
    printed = re.sub(r" \([\d.]+ s\)$", "", printed)  # The time that it took.
    if not roughly:
        return quoted.split() == printed.split()
    pairs = zip(map(float, NUMBER.findall(quoted)), map(float, NUMBER.findall(printed)))
    return NUMBER.sub("0", quoted).split() == NUMBER.sub("0", printed).split() and all(
        abs(ours - theirs) <= max(1, LEEWAY * ours) for ours, theirs in pairs
    )


def _is_quoted(quote: Block, printed: str) -> bool:
    """Each run of quoted lines must be a run of printed ones, and the runs must be in order."""
    roughly = quote.mark == "figures may differ a little"
    lines = printed.splitlines()
    for passage in quote.text.split("...\n"):
        wanted = passage.splitlines()
        for start in range(len(lines) - len(wanted) + 1):
            if all(_same_line(a, b, roughly) for a, b in zip(wanted, lines[start:])):
                lines = lines[start + len(wanted) :]
                break
        else:
            return False
    return True


def _hurried(command: str) -> str:
    """A plan's full search is slow, and has tests of its own."""
    is_slow = command.startswith("allot plan ") and "--effort" not in command
    return f"{command} --effort 0.05" if is_slow else command


def failures(page: Page, program: Program, folder: Path) -> Iterator[str]:
    """Stops at the first command that fails, as later ones need its files."""
    shutil.copytree(ROOT / "examples", folder / "examples")
    printed = ""
    for block, after in zip(page.blocks, [*page.blocks[1:], None]):
        if block.language == "output" and not _is_quoted(block, printed):
            yield f"it quotes\n{block.text}but the program printed\n{printed}"
        printed = ""
        if re.match(r"not run: \w", block.mark):
            continue
        commands = block.commands()
        if not after or after.language != "output":
            commands = [_hurried(command) for command in commands]
        last = re.fullmatch(r"exit status (\d+)", block.mark)
        for number, command in enumerate(commands, 1):
            # Nothing is installed or downloaded because a page forgot its mark.
            if not command.startswith("allot "):
                yield f"{command}: only allot is run; mark the block with <!-- not run: WHY -->"
                return
            status, output = program.run(command, folder)
            printed += output
            if status != (int(last[1]) if last and number == len(commands) else 0):
                yield f"{command}: exit status {status}\n{output}"
                return
