"""A stored run beside its plan: a record that is missing must not go unnoticed."""

from verify.harness import identity
from verify.harness.case import Json
from verify.harness.claim import all_claims
from verify.harness.plan import Piece, Selection, make_plan
from verify.harness.results import Key, combine, key, piece_result


def by_this_code(document: Json) -> bool:
    return bool(document["run"]) and document["run"]["source"] == identity.source_digest()


def heading(place: Key) -> Json:
    """What the plan settles about a record."""
    name, case, method = place
    claim = all_claims()[name]
    expected, unit = claim.expected(case, method), claim.checkers[method].unit
    return {"claim": name, "case": case.to_json(), "method": method, "expected": expected, "unit": unit}


def planned(run: Json) -> tuple[dict[Key, list[Piece]], set[Key]]:
    """The pieces of each record of a run by this code, and the records in which its shard has a part."""
    pieces: dict[Key, list[Piece]] = {}
    own: set[Key] = set()
    for selection in map(Selection.from_json, run.get("parts") or [run["selection"]]):
        plan = make_plan(selection, own_code=bool(run["construction"]))
        pieces |= plan.by_record()
        own |= {piece.key for piece in plan.shard(*selection.shard)}
    return pieces, own


def completed(document: Json) -> Json:
    """The document, with `not-run` for each record that its plan has and it lacks.

    The plan of other code cannot be made again. There the reports go by the stored number of planned records.
    """
    if not by_this_code(document):
        return document
    pieces, own = planned(document["run"])
    listed = {key(record) for record in document["results"]}
    missing = [
        combine(heading(place), [piece_result(piece, "not-run", "its record is missing") for piece in pieces[place]])
        for place in pieces
        if place in own and place not in listed
    ]
    known = {claim["id"] for claim in document["claims"]}
    return document | {
        "claims": document["claims"] + [claim.to_json() for claim in all_claims().values() if claim.id not in known],
        "results": document["results"] + missing,
        "elsewhere": [record for record in document["elsewhere"] if key(record) not in own],
    }
