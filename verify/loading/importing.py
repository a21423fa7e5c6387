"""Running a snapshot as plain Python would run the files: under their own names, but never from the disk or a cache."""

import builtins
import importlib.abc
import importlib.util
import os
import sys
import traceback
import types
from collections.abc import Callable, MutableMapping, Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from typing import Any

from verify.loading.assignment import Assignment
from verify.loading.snapshot import imports_in, is_the_users_own, read_source

_OTHER_NAME = "__users_file__"  # for a file whose own name is that of another module
_AT_EVERY_START = {"os", "io", "abc", "codecs", "site", "stat", "encodings", *sys.builtin_module_names}
_CLASH = "verify.py has the name of a part of spreadcheck, so the two cannot both be imported; rename it"


def _without_stopping(assignment: Assignment, function: Any) -> Any:
    """`map` and `filter` take a `StopIteration` from their function for the end of the items, and drop the rest."""
    if not callable(function):
        return function

    def guarded(*arguments: Any) -> Any:
        try:
            return function(*arguments)
        except StopIteration as stop:
            if stop.__traceback__ is None or stop.__traceback__.tb_next is None:  # as in map(next, iterators)
                raise
            line = assignment.innermost_line(traceback.extract_tb(stop.__traceback__))
            assignment.fail("StopIteration was raised, which would end the items early", line)

    return guarded


def _builtins_for(assignment: Assignment) -> dict[str, Any]:
    def guarding(kind: Any) -> type:
        def new(cls: type, function: Any, /, *iterables: Any, **options: Any) -> Any:
            return kind.__new__(kind, _without_stopping(assignment, function), *iterables, **options)

        class AsTheOriginal(type):
            def __instancecheck__(cls, value: object) -> bool:
                return isinstance(value, kind)

        return AsTheOriginal(kind.__name__, (kind,), {"__new__": new})

    return vars(builtins) | {"map": guarding(map), "filter": guarding(filter)}


class Importer(importlib.abc.MetaPathFinder, importlib.abc.InspectLoader):
    """It finds the user's own modules. One that is not in the snapshot is read from its source, into `late`."""

    def __init__(self, assignment: Assignment) -> None:
        self._assignment = assignment
        self._snapshot = assignment.snapshot
        self._texts = self._snapshot.texts
        self._paths: dict[str, str] = {}  # of the modules that were found, by their names
        self._builtins = _builtins_for(assignment)
        self.late: dict[str, str] = {}

    def install(self) -> None:
        sys.dont_write_bytecode = True
        sys.argv = [self._snapshot.name]
        self._make_way()
        stem = Path(self._snapshot.path).stem
        installed = PathFinder.find_spec(stem, [folder for folder in sys.path if not is_the_users_own(folder)])
        is_taken = "." in stem or stem in ("verify", "spreadcheck") or stem in sys.stdlib_module_names or installed
        self.name = _OTHER_NAME if is_taken else stem
        sys.path.insert(0, self._snapshot.folder)
        sys.meta_path.insert(sys.meta_path.index(PathFinder), self)

    def _make_way(self) -> None:
        """This process has loaded modules for itself. A helper of the same name must come first all the same."""
        folder = self._snapshot.folder
        named = {name for text in self._texts.values() for level, name in imports_in(text) if not level}
        uses_the_library = any(name.startswith(("spreadcheck", "verify.codes")) for name in named)
        for top in {name.partition(".")[0] for name in named if not name.startswith("verify.codes")}:
            files = (os.path.join(folder, f"{top}.py"), os.path.join(folder, top, "__init__.py"))
            if top in _AT_EVERY_START or not any(file in dict(self._snapshot.modules) for file in files):
                continue
            if top == "verify" and uses_the_library:
                self._assignment.fail(_CLASH)
            for name in [name for name in sys.modules if name.partition(".")[0] == top]:
                del sys.modules[name]

    def _spec(self, name: str, path: str) -> ModuleSpec | None:
        self._paths[name] = path
        folders = [os.path.dirname(path)] if os.path.basename(path) == "__init__.py" else None
        return importlib.util.spec_from_file_location(name, path, loader=self, submodule_search_locations=folders)

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if name == self.name:
            return self._spec(name, self._snapshot.path)
        folders = [os.path.abspath(folder) for folder in (sys.path if path is None else path)]
        places = [os.path.join(folder, name.rpartition(".")[2]) for folder in folders]
        for folder, place in zip(folders, places, strict=True):
            for file in (os.path.join(place, "__init__.py"), f"{place}.py"):
                if file in self._texts:
                    return self._spec(name, file)
            found = PathFinder.find_spec(name, [folder])
            if found and found.origin and found.loader:
                is_own_source = isinstance(found.loader, SourceFileLoader) and is_the_users_own(found.origin)
                return self._spec(name, found.origin) if is_own_source else found
        # A folder without __init__.py is a package too, and on another host it is only in the snapshot.
        in_the_snapshot = [place for place in places if any(file.startswith(place + os.sep) for file in self._texts)]
        if not in_the_snapshot or all(map(os.path.isdir, in_the_snapshot)):
            return None
        spec = ModuleSpec(name, None, is_package=True)
        spec.submodule_search_locations = in_the_snapshot
        return spec

    def get_source(self, name: str) -> str:
        path = self._paths[name]
        if path not in self._texts:
            self._texts[path] = self.late[path] = read_source(path)
        return self._texts[path]

    def get_code(self, name: str) -> types.CodeType:
        return compile(self.get_source(name), self._paths[name], "exec", dont_inherit=True)

    def exec_module(self, module: types.ModuleType) -> None:
        vars(module)["__builtins__"] = self._builtins
        exec(self.get_code(module.__name__), vars(module))

    def run_the_file(self, names: Callable[[types.ModuleType], MutableMapping[str, Any]]) -> types.ModuleType:
        """Its assignments go through the mapping that `names` gives for the module."""
        spec = self.find_spec(self.name, None)
        assert spec
        module = importlib.util.module_from_spec(spec)
        vars(module)["__builtins__"] = self._builtins
        sys.modules[self.name] = module
        exec(self.get_code(self.name), vars(module), names(module))
        return module
