"""A user's conjecture as a claim like the others."""

from verify.checking import Claim, Code, Json, Limits, Outcome, costs, refuted, verified
from verify.records.values import CONJECTURE
from verify.runner.user_files import Conjectures

_WORDS = Limits(quick=100, standard=300, deep=1100, asked=10**6)


def as_claim(name: str, statement: str, file: Conjectures | None = None) -> Claim:
    """Without its file, the claim can be planned and reported, but not checked."""
    claim = Claim(name, CONJECTURE, statement)

    @claim.witness
    def false_instance(code: Code, instance: int, description: object) -> Json:
        """Only the user's function can judge it, so this is its word."""
        named = description if isinstance(description, dict) else {}
        brief = {key: value for key, value in named.items() if len(str(value)) <= 20} if named else description
        told = ", ".join(f"{key} = {value}" for key, value in brief.items()) if isinstance(brief, dict) else brief or ""
        return {"says": f"Instance {instance} is false{': ' if told else ''}{told}"[:300].rstrip(".") + "."}

    @claim.checker("exhaustive", "instances", costs.words, _WORDS)
    def every_instance(code: Code) -> Outcome:
        assert file
        found = file.tried(name, code.case, code.words.matrices())
        if "description" not in found:
            return verified(found["checked"])
        return refuted(
            false_instance, found["checked"], instance=found["checked"] + 1, description=found["description"]
        )

    return claim
