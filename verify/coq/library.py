"""Compiling the proofs, and asking Coq what each theorem rests on."""

import atexit
import hashlib
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path

from verify.cache import cache_folder, version_folder
from verify.coq import installation, sources
from verify.coq.installation import CoqFailed
from verify.coq.sources import PREFIX
from verify.files import lasting_temporary_folder, locked, temporary_folder, write_whole

# coqc accepts an admitted proof, an axiom and a switched-off check. Print Assumptions then lists them in place of this.
CLOSED = "Closed under the global context"


class Library:
    """Each module is compiled in a folder named after all that it depends on, so nothing stale is ever loaded.

    Without a `deadline`, each file has its own time limit. `progress` is told the name of each file that is begun.
    """

    def __init__(
        self,
        texts: dict[str, str],
        cache: Path,
        deadline: float | None = None,
        progress: Callable[[str], None] = lambda name: None,
    ) -> None:
        self.texts = texts
        self._cache = cache
        self._deadline = deadline
        self._progress = progress
        self._failures: dict[str, CoqFailed] = {}
        self._folders: dict[str, Path] = {}

    def _folder(self, module: str) -> Path:
        if module not in self._folders:
            texts = [f"{name}\0{self.texts[name]}" for name in sources.needed(self.texts, [module])]
            content = "\0".join([installation.required().identity, *texts])
            self._folders[module] = version_folder(self._cache, module, content)
        return self._folders[module]

    def _load_path(self, modules: Iterable[str]) -> list[str]:
        options = []
        for module in sources.needed(self.texts, modules):
            options += ["-Q", str(self._folder(module)), PREFIX]
        return options

    def _compile_in(self, scratch: Path, module: str, others: list[str], is_large: bool = False) -> str:
        source = scratch / f"{module}.v"
        source.write_text(self.texts[module], "utf-8")
        self._progress(source.name)
        return installation.compile_file(source, [*others, "-Q", ".", PREFIX], self._deadline, is_large)

    def _compile(self, module: str, wait: bool) -> None:
        """The modules that it requires are compiled. Raises `BlockingIOError` if it would have to wait, but may not.

        One process does the work, and the others find it done. Without file locks, each process does it.
        """
        if module in self._failures:
            raise self._failures[module]
        folder = self._folder(module)
        compiled = folder / f"{module}.vo"
        seal = folder / "sha256"
        with locked(folder / "lock", wait):
            is_there = compiled.is_file() and seal.is_file()
            if is_there and seal.read_bytes() == _digest(compiled.read_bytes()):
                return
            with temporary_folder() as scratch:
                try:
                    self._compile_in(scratch, module, self._load_path(sources.required(self.texts[module])))
                except CoqFailed as failure:
                    self._failures[module] = failure
                    raise
                content = (scratch / compiled.name).read_bytes()
            write_whole(compiled, content)
            write_whole(seal, _digest(content))

    def _compile_one_of(self, ready: list[str]) -> str:
        """A module that no other worker is at. If all are taken, wait for the first."""
        for module in ready:
            with suppress(BlockingIOError):
                self._compile(module, wait=False)
                return module
        self._compile(ready[0], wait=True)
        return ready[0]

    def _requires_any(self, module: str, others: list[str]) -> bool:
        return any(other in others for other in sources.required(self.texts[module]))

    def _compiled(self, modules: list[str]) -> list[str]:
        """The options with which Coq finds these modules, once they are compiled. A process compiles one at a time."""
        waiting = sources.needed(self.texts, modules)
        while waiting:
            ready = [module for module in waiting if not self._requires_any(module, waiting)]
            if not ready:
                raise CoqFailed(f"the files {', '.join(waiting)} require one another in a circle")
            waiting.remove(self._compile_one_of(ready))
        return self._load_path(modules)

    def run(self, modules: list[str]) -> str:
        """What Coq prints for the last of these modules.

        They are compiled now, in this order, and only what else they require can come from the cache.
        """
        others = [other for module in modules for other in sources.required(self.texts[module]) if other not in modules]
        load_path = self._compiled(list(dict.fromkeys(others)))
        with temporary_folder() as scratch:
            return [self._compile_in(scratch, module, load_path, is_large=True) for module in modules][-1]

    def ask(self, modules: list[str], script: str) -> str:
        """What Coq prints for a script, which has these modules loaded but not imported."""
        return installation.ask(f"From {PREFIX} Require {' '.join(modules)}.\n{script}", self._compiled(modules))

    @cached_property
    def theorems(self) -> dict[str, str]:
        """The module of each theorem."""
        pattern = re.compile(r"^Theorem (\w+)_holds\b", re.MULTILINE)
        return {name: module for module, text in self.texts.items() for name in pattern.findall(text)}

    def _assumptions(self, names: list[str]) -> str:
        """Coq also checks here that each theorem has the statement of Spec.v as its type."""
        typed = []
        for name in names:
            theorem = f"{PREFIX}.{self.theorems[name]}.{name}_holds"
            statement = f"{PREFIX}.Spec.{name}_statement"
            typed.append(f"({theorem} : {statement})")
        script = f"Definition audited := (tt, {', '.join(typed)}).\nPrint Assumptions audited.\n"
        modules = sorted({"Spec", *(self.theorems[name] for name in names)})
        return " ".join(self.ask(modules, script).split())

    @cached_property
    def _all_are_closed(self) -> bool:
        """Asking about all theorems at once takes little longer than asking about one."""
        try:
            return self._assumptions(list(self.theorems)) == CLOSED
        except CoqFailed:
            return False

    def objection(self, name: str) -> str | None:
        """Why the theorem is no proof of its statement, or None if it is one. Raises `CoqFailed`."""
        if name not in self.theorems:
            return f"there is no theorem {name}_holds"
        if self._all_are_closed:
            return None
        printed = self._assumptions([name])
        return None if printed == CLOSED else f"the proof assumes something: {printed[:300]}"

    def kernel_objection(self) -> str | None:
        """What coqchk, Coq's separate checker, has against the compiled proofs. It takes MathComp as it is."""
        options = ["-silent", "-o", *self._compiled(list(self.texts))]
        for module in self.texts:
            options += ["-norec", f"{PREFIX}.{module}"]
        printed = installation.check_compiled(options)
        if "CONTEXT SUMMARY" not in printed:
            return "it printed no summary"
        # With -norec, the sealed modules of the libraries are listed among the axioms. Only our own names count.
        ours = re.findall(rf"{PREFIX}\.\S+", printed)
        return f"these are assumed or unchecked: {', '.join(ours)[:300]}" if ours else None


def _digest(content: bytes) -> bytes:
    return hashlib.sha256(content).digest()


@cache
def compiled_folder() -> Path:
    """Where compiled proofs are kept. Without a cache, that is only while this process lives."""
    folder = cache_folder("coq")
    if folder is None:
        temporary = lasting_temporary_folder()
        atexit.register(temporary.cleanup)
        folder = Path(temporary.name)
    return folder


@cache
def shipped_library() -> Library:
    return Library(sources.shipped(), compiled_folder())
