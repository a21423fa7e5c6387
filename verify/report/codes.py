"""The answers of `check` and `bounds` in words."""

from verify.algebra.polynomial import show
from verify.codes import Bounds, CodeCheck, Comparison
from verify.geometry.certificates import Certificate, sections


def _range(known: Bounds) -> str:
    return str(known.lower) if known.lower == known.upper else f"{known.lower} to {known.upper}"


def _aligned(rows: list[tuple[str, object]]) -> str:
    width = max(len(name) for name, _ in rows)
    return "\n".join(f"{name:{width}}  {value}" for name, value in rows)


def describe_bounds(known: Bounds) -> str:
    rows: list[tuple[str, object]] = [
        (
            f"{'at least' if bound.side == 'lower' else 'at most '} {bound.value}",
            f"{bound.source}; {f'checked by the claim {bound.checked_by}' if bound.checked_by else 'only cited'}",
        )
        for bound in known.bounds
        if bound.checked_by or bound.value < known.derived
    ]
    verdict = {
        True: f"is optimal, by {known.sources['upper']}",
        False: f"is not optimal, by {known.sources['lower']}",
        None: "may be optimal: these bounds leave that open",
    }[known.optimal]
    largest = f"The largest partial {known.k}-spread of GF({known.q})^{known.n} has {_range(known)} words."
    return f"{_aligned(rows)}\n\n{largest}\nThe construction has {known.construction} and {verdict}."


def describe_derivation(known: Bounds) -> str:
    certificate = Certificate.from_json(known.certificate)
    q, holes = known.q, certificate.holes
    if holes < 0:
        return f"{known.derived + 1} disjoint {known.k}-spaces would have more points than GF({q})^{known.n} has."
    lines = [
        f"{known.derived + 1} words would leave {holes} holes, and these would be {q}^{known.k - 1}-divisible.",
        f"A set of c points is {q}^e-divisible if every hyperplane holds c of them, modulo {q}^e.",
        f"Its part in a hyperplane is then {q}^(e-1)-divisible. Let X be its size, for a random linear form.",
    ]
    for number, step in enumerate(certificate.steps, 1):
        e, c, rule, *ends = step
        excluded = ", ".join(map(str, sections(q, step)))
        lines.append(
            f"{number}. No {c} points are {q}^{e}-divisible."
            + (f" By earlier steps X is not {excluded}." if excluded else "")
        )
        if rule == 1:
            lines.append(f"   So X is never below its mean {c}/{q}; yet the zero form puts it above.")
        else:
            a, b = ends
            factor, sign = ("", "not positive") if rule == 2 else (f"({c} - X)", "negative")
            lines.append(f"   X is never between {a} and {b}; yet the mean of {factor}(X - {a})(X - {b}) is {sign}.")
    return "\n".join(lines)


def describe_comparison(found: Comparison) -> str:
    verdict = {True: "yes", False: "no", None: "undecided"}[found.equivalent]
    orders = " and ".join("not known" if order is None else str(order) for order in found.automorphisms)
    rows: list[tuple[str, object]] = [("equivalent", f"{verdict}: {found.reason}"), ("group orders", orders)]
    if found.map:
        power = f"raise entries to the power p^{found.map['frobenius']}, then " if found.map["frobenius"] else ""
        rows.append(("map", f"{power}multiply rows by {found.map['matrix']}"))
    return _aligned(rows)


def describe_check(found: CodeCheck) -> str:
    witness = found.witness or {}
    modulus = f", modulus {show(found.modulus)}" if len(found.modulus) > 2 else ""
    spread = "yes, and a spread" if found.holes == 0 else "yes"
    if "pair" in witness:
        spread = "no: codewords {} and {} (counting from 0) share the vector {}".format(
            *witness["pair"], witness["vector"]
        )
    maximal = {
        True: "yes",
        False: f"no: this space can be added: {witness.get('addable')}",
        None: "undecided: the budget ran out (see --budget), or the space is too large to search",
    }[found.maximal]
    rows: list[tuple[str, object]] = [
        ("parameters", f"q = {found.q}, k = {found.k}, n = {found.n}{modulus}"),
        ("size", found.size),
        ("minimum distance", "none: there is one word" if found.min_distance is None else found.min_distance),
        *((f"pairs at distance {distance}", count) for distance, count in found.distances.items()),
        ("partial spread", spread),
        ("holes", "too many points to count" if found.holes is None else f"{found.holes} points"),
    ]
    if found.partial_spread:
        rows.append(("maximal", maximal))
    if known := found.bounds:
        difference = found.size - known.construction
        compared = (
            f"this has {abs(difference)} {'more' if difference > 0 else 'fewer'}" if difference else "as many as this"
        )
        rows.append(
            ("the paper's code", f"{known.construction} words" + (f"; {compared}" if found.partial_spread else ""))
        )
        sources = " and ".join(dict.fromkeys(known.sources[side] for side in ("lower", "upper")))
        rows.append(("largest partial spread", f"{_range(known)} words, by {sources}"))
    return _aligned(rows)
