"""Running the library's jobs in this process, on files or on tables in memory."""

from __future__ import annotations

import ctypes
import json
import numbers
import os
import weakref
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from typing import Any, Optional, Union

from . import tables
from .errors import Note, error_of
from .library import Poll, decode, encode, lib
from .options import Form, Option, Row
from .parameters import command_of, find, spell, spell_parameter
from .tables import Table

#: A file, or the layers of one.
Source = Union[str, "os.PathLike[str]", Mapping[str, Table]]
#: Is given the stage, the work done and the total (0 if unknown). A true answer cancels.
Progress = Callable[[str, int, int], object]


@dataclass
class Request:
    command: str
    inputs: Mapping[str, Source]  #: By the names that messages give them.
    #: By the names in the command's table. Features are a Source. None and False are unset.
    options: Mapping[str, object] = field(default_factory=dict)
    parameters: Mapping[str, object] = field(default_factory=dict)
    to_tables: bool = True  #: The layers come back in memory, unless `output` names a file.
    only_layer: Optional[str] = None
    plane: Optional[Source] = None  #: Features that fix the working plane, in place of the input.
    parcel_id_offset: int = 0


@dataclass
class Result:
    tables: dict[str, Table]
    settings: dict[str, str]
    summary: dict[str, Any]
    notes: list[Note]
    alternatives: list[Result] = field(default_factory=list)  #: A plan's, after the best.


def _watch(progress: Optional[Progress], raised: list[BaseException]) -> Generator[bool, Any, None]:
    # Python runs a signal's handler on entering a function, before any `try` in it, and ctypes
    # would then swallow the KeyboardInterrupt. A generator resumes inside its `try`.
    try:
        stop = False
        while True:
            now = (yield stop)[0]
            stop = bool(progress and progress(decode(now.stage), now.done, now.total))
    except GeneratorExit:
        raise
    except BaseException as error:
        raised.append(error)
    while True:
        yield True


class Job:
    """A context and the files of one job. It serves one call at a time."""

    def __init__(self) -> None:
        self.handle = lib.allot_python_new()
        if not self.handle:
            raise MemoryError
        self.close = weakref.finalize(self, lib.allot_python_free, self.handle)
        self.close.atexit = False  # Another thread may still be at work in it.
        self.context = lib.allot_python_context(self.handle)
        self.io = lib.allot_python_io(self.handle)
        self._lent: list[object] = []
        self._notes_taken = 0

    def __enter__(self) -> Job:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def take_notes(self) -> list[Note]:
        notes = []
        while text := lib.allot_io_note(self.io, self._notes_taken):
            note, code = Note(decode(text)), lib.allot_io_note_code(self.io, self._notes_taken)
            note.code = decode(lib.allot_note_code_name(code))
            notes.append(note)
            self._notes_taken += 1
        return notes

    def check(self, status: int) -> None:
        if status:
            code = decode(lib.allot_code_name(lib.allot_context_code(self.context)))
            message = decode(lib.allot_context_error(self.context))
            raise error_of(status, code, message, self.take_notes())

    def call(self, function: Any, *arguments: Any, progress: Optional[Progress] = None) -> None:
        """For calls that may take long: Ctrl-C stops them."""
        raised: list[BaseException] = []
        watcher = _watch(progress, raised)
        next(watcher)
        poll = Poll(watcher.send)
        try:
            lib.allot_python_watch(self.handle, poll)
            status = function(*arguments)
        finally:
            lib.allot_python_watch(self.handle, None)
        if raised:
            raise raised.pop()
        self.check(status)

    def path_of(self, name: str, source: Source) -> str:
        if not isinstance(source, Mapping):
            return os.fspath(source)
        path = f"<{name}>"
        for layer, table in source.items():
            frame = tables.to_c(layer, table)
            self._lent.append(frame)
            self.check(lib.allot_io_lend(self.io, encode(path), frame))
        return path

    def _set(self, request: ctypes.c_void_p, option: Option, value: Any) -> None:
        where = request, option.number
        if option.form == Form.SWITCH:
            self.check(lib.allot_request_set_switch(*where, bool(value)))
        elif option.form in (Form.NUMBER, Form.INTEGER) and isinstance(value, numbers.Real):
            self.check(lib.allot_request_set_number(*where, float(value)))
        else:
            for text in self._texts(option, value):
                self.check(lib.allot_request_set_text(*where, encode(text)))

    def _texts(self, option: Option, value: Any) -> list[str]:
        if option.form == Form.MAP and isinstance(value, Mapping):
            return [f"{name}={os.fspath(path)}" for name, path in value.items()]
        items = value if option.flags & Row.REPEATS and isinstance(value, list) else [value]
        if not option.takes_features:
            return [spell(item) for item in items]
        names = (f"{option.name} {n + 1}" if n else option.name for n in range(len(items)))
        return list(map(self.path_of, names, items))

    def _fill(self, made: ctypes.c_void_p, request: Request) -> None:
        command = command_of(request.command)
        for option, (name, source) in zip(command.inputs, request.inputs.items()):
            self._set(made, option, self.path_of(name, source))
        # The units come first, as they say what the other numbers mean.
        for name, value in sorted(request.options.items(), key=lambda item: item[0] != "units"):
            if value is not None and value is not False:
                self._set(made, command.options[name], value)
        for name, value in request.parameters.items():
            # The name stays as it was given, since an alias can mean more than its parameter.
            if value is not None:
                text = spell_parameter(find(request.command, name), value)
                self.check(lib.allot_request_set_param(made, encode(name), encode(text)))

    @contextmanager
    def writer(self, only_layer: Optional[str]) -> Iterator[ctypes.c_void_p]:
        """One that keeps its layers in memory."""
        writer = ctypes.c_void_p()
        only = only_layer and encode(only_layer)
        try:
            self.check(lib.allot_io_frame_writer_new(self.io, only, ctypes.byref(writer)))
            yield writer
        finally:
            lib.allot_io_writer_free(writer)

    def result(self, writer: Optional[ctypes.c_void_p]) -> Result:
        made: dict[str, Table] = {}
        while writer and (frame := lib.allot_io_writer_frame(writer, len(made))):
            made[decode(frame[0].name)] = tables.from_c(frame[0])
        settings = tables.settings_of(made.pop(tables.RECORD)) if made else {}
        summary = json.loads(lib.allot_python_summary(self.handle) or "{}")
        summary.pop("notes", None)
        return Result(made, settings, summary, self.take_notes())

    def _run(
        self, request: Request, writers: Sequence[ctypes.c_void_p], progress: Optional[Progress]
    ) -> Result:
        made, writer = ctypes.c_void_p(), writers[0] if writers else None
        try:
            self.check(
                lib.allot_request_new(self.context, command_of(request.command).number, made)
            )
            self._fill(made, request)
            if request.plane:
                sample = encode(self.path_of("sample", request.plane))
                self.check(lib.allot_python_fix_plane(self.handle, sample))
            lib.allot_io_offset_parcel_ids(self.io, request.parcel_id_offset)
            if request.command == "plan":
                listed = (ctypes.c_void_p * (len(writers) + 1))(*writers)
                self.call(lib.allot_python_plan, self.handle, made, listed, progress=progress)
            else:
                self.call(lib.allot_python_run, self.handle, made, writer, progress=progress)
        finally:
            lib.allot_request_free(made)
        self._lent = []  # All has been read.
        result = self.result(writer)
        for other, figures in zip(writers[1:], result.summary.get("plans", [])[1:]):
            result.alternatives.append(self.result(other))
            result.alternatives[-1].summary = figures
        return result

    def run(self, request: Request, progress: Optional[Progress] = None) -> Result:
        if not request.to_tables or request.options.get("output"):
            return self._run(request, (), progress)
        most = command_of(request.command).options.get("alternatives")
        count = int(most.most) if most and request.options.get("alternatives") else 1
        with ExitStack() as stack:
            writers = [stack.enter_context(self.writer(request.only_layer)) for _ in range(count)]
            result = self._run(request, writers, progress)
        return result


def run(request: Request, progress: Optional[Progress] = None) -> Result:
    with Job() as job:
        return job.run(request, progress)
