"""What changed between two runs."""

from verify.harness.case import Case, Json
from verify.harness.outcome import DECIDED
from verify.harness.results import key, label

KINDS = ("changed verdict", "changed code", "lost coverage", "new case")
ALARMING = KINDS[:3]


def _fingerprints(document: Json) -> dict[Case, set[str]]:
    found: dict[Case, set[str]] = {}
    for record in document["results"]:
        if record["fingerprint"]:
            found.setdefault(key(record)[1], set()).add(record["fingerprint"])
    return found


def _compare(before: Json | None, after: Json | None) -> tuple[str, str] | None:
    was, now = (record["verdict"] if record else "absent" for record in (before, after))
    if was in ("absent", "not-run"):
        return None if now in ("absent", "not-run") else ("new case", now)
    if now not in DECIDED and was in DECIDED:
        return "lost coverage", f"{was} -> {now}"
    if was != now and after:
        return "changed verdict", f"{was} -> {now}"
    if before and after and was != "refuted" and before["unit"] == after["unit"] != "queries":
        if after["checked"] < before["checked"]:
            return "lost coverage", f"{before['checked']} -> {after['checked']} {after['unit']}"
        return None
    return None if after else ("lost coverage", f"{was} -> absent")


def changes(old: Json, new: Json) -> list[Json]:
    """Every difference that matters, by kind and then smallest case first."""
    before, after = ({key(record): record for record in document["results"]} for document in (old, new))
    found = []
    for place in sorted(before | after, key=lambda place: place[1].order):
        if change := _compare(before.get(place), after.get(place)):
            found.append({"kind": change[0], "what": label(place), "change": change[1]})
    old_codes, new_codes = _fingerprints(old), _fingerprints(new)
    for case in sorted(old_codes.keys() & new_codes.keys(), key=lambda case: case.order):
        if old_codes[case] != new_codes[case]:
            moved = " -> ".join("/".join(sorted(codes[case])) for codes in (old_codes, new_codes))
            found.append({"kind": "changed code", "what": str(case), "change": moved})
    return sorted(found, key=lambda change: KINDS.index(change["kind"]))


def regressions(baseline: Json, run: Json) -> list[Json]:
    """The alarming changes among the cases that this run has finished. Its report shows the rest as not run."""
    finished = {key(record) for record in run["results"] if record["verdict"] != "not-run"}
    relevant = {"results": [record for record in baseline["results"] if key(record) in finished]}
    return [change for change in changes(relevant, run) if change["kind"] in ALARMING]
