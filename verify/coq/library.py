"""Compiling the proofs, and asking Coq what each theorem rests on."""

import hashlib
import re
import tempfile
import threading
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import cache, cached_property
from pathlib import Path

from verify.cache import cache_folder
from verify.coq import installation, sources
from verify.coq.installation import CoqFailed
from verify.coq.sources import PREFIX
from verify.locks import locked

# coqc accepts an admitted proof, an axiom and a switched-off check. Print Assumptions then lists them in place of this.
_CLOSED = "Closed under the global context"


class Library:
    """Each module is compiled in a folder named after all that it depends on, so nothing stale is ever loaded."""

    def __init__(self, texts: dict[str, str], cache: Path) -> None:
        self.texts, self._cache = texts, cache
        self._failures: dict[str, CoqFailed] = {}
        self._turns = {module: threading.Lock() for module in texts}

    def _needed(self, modules: Iterable[str]) -> list[str]:
        """These modules and all that they require."""
        found = list(modules)
        for module in found:
            if module not in self.texts:
                raise CoqFailed(f"the file {module}.v is missing")
            found += [other for other in sources.required(self.texts[module]) if other not in found]
        return found

    def _folder(self, module: str) -> Path:
        texts = [f"{name}\0{self.texts[name]}" for name in self._needed([module])]
        return (
            self._cache / hashlib.sha256("\0".join([str(installation.installed()), *texts]).encode()).hexdigest()[:24]
        )

    def _load_path(self, modules: Iterable[str]) -> list[str]:
        return [word for module in self._needed(modules) for word in ("-Q", str(self._folder(module)), PREFIX)]

    def _compile(self, module: str) -> None:
        """One thread of one process does it, while the others wait. Without file locks, each process does."""
        for other in sources.required(self.texts[module]):
            self._compile(other)
        folder = self._folder(module)
        compiled, seal = folder / f"{module}.vo", folder / "sha256"
        folder.mkdir(exist_ok=True)
        with self._turns[module], locked(folder / "lock"):
            if module in self._failures:
                raise self._failures[module]
            if compiled.is_file() and seal.is_file() and seal.read_bytes() == _digest(compiled):
                return
            with tempfile.TemporaryDirectory(prefix="draft-", dir=self._cache) as name:
                draft, others = Path(name), self._load_path(sources.required(self.texts[module]))
                (draft / f"{module}.v").write_text(self.texts[module], "utf-8")
                try:
                    installation.run(["coqc", "-w", "none", *others, "-Q", ".", PREFIX, f"{module}.v"], draft)
                except CoqFailed as failure:
                    self._failures[module] = failure
                    raise
                (draft / seal.name).write_bytes(_digest(draft / compiled.name))
                for file in (compiled, seal):
                    (draft / file.name).replace(file)

    def _compiled(self, modules: list[str]) -> list[str]:
        """The options with which Coq finds these modules, once they are compiled."""
        needed = self._needed(modules)
        with ThreadPoolExecutor(len(needed)) as pool:
            list(pool.map(self._compile, needed))
        return self._load_path(modules)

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
        typed = [f"({PREFIX}.{self.theorems[n]}.{n}_holds : {PREFIX}.Spec.{n}_statement)" for n in names]
        script = f"Definition audited := (tt, {', '.join(typed)}).\nPrint Assumptions audited.\n"
        return " ".join(self.ask(sorted({"Spec", *(self.theorems[name] for name in names)}), script).split())

    @cached_property
    def _all_are_closed(self) -> bool:
        """Asking about all theorems at once takes little longer than asking about one."""
        try:
            return self._assumptions(list(self.theorems)) == _CLOSED
        except CoqFailed:
            return False

    def objection(self, name: str) -> str | None:
        """Why the theorem is no proof of its statement, or None if it is one. Raises `CoqFailed`."""
        if name not in self.theorems:
            return f"there is no theorem {name}_holds"
        printed = _CLOSED if self._all_are_closed else self._assumptions([name])
        return None if printed == _CLOSED else f"the proof assumes something: {printed[:300]}"

    def kernel_objection(self) -> str | None:
        """What coqchk, Coq's separate checker, has against the compiled proofs. It takes MathComp as it is."""
        modules = [word for module in self.texts for word in ("-norec", f"{PREFIX}.{module}")]
        printed = installation.run(
            ["coqchk", "-silent", "-o", *self._compiled(list(self.texts)), *modules], self._cache
        )
        # With -norec, the sealed modules of the libraries are listed among the axioms.
        if "CONTEXT SUMMARY" not in printed:
            return "it printed no summary"
        ours = re.findall(rf"{PREFIX}\.\S+", printed)
        return f"these are assumed or unchecked: {', '.join(ours)[:300]}" if ours else None


def _digest(file: Path) -> bytes:
    return hashlib.sha256(file.read_bytes()).digest()


@cache
def _scratch() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="spreadcheck-")


@cache
def shipped_library() -> Library:
    return Library(sources.shipped(), cache_folder("coq") or Path(_scratch().name))
