"""Which field a file is over. The data decide, then the options, and only then what the file says beside its data."""

from typing import Any

from verify.algebra import GF, Field, show
from verify.algebra.field import prime_power
from verify.algebra.polynomial import PolynomialLike
from verify.errors import InputError, shown
from verify.formats import entries
from verify.formats.table import Table


def given(table: Table, name: str, option: Any) -> Any:
    """An option and the data must agree."""
    declared = table.declared.get(name)
    if None not in (option, declared) and option != declared:
        table.refuse(f"the file says {name} = {shown(declared)}, but -{name} is {option}")
    return declared if option is None else option


def _order_said(table: Table, names: set[str]) -> int:
    """A statement counts if the entries use its generator, or if it is no command and nothing else is plausible."""
    used = [
        named for name in names if (named := table.generators.get(name) or table.fields.get(name.removesuffix(".1")))
    ]
    if used:
        return entries.field_order(table, *used[0].order)
    stated = {entries.field_order(table, *named.order) for named in table.fields.values() if not named.commanded}
    if len(stated) == 1 and table.remarked.get("q", q := min(stated)) == q:
        try:
            p, m = prime_power(q)
        except InputError as error:
            table.refuse(str(error))
        if m == 1 or names or any((entries.integer_value(text) or 0) >= p for text in table.texts):
            table.notes.append("q is taken from a statement")
            return q
    elif not stated and table.remarked.get("q"):
        table.notes.append("q is taken from a comment")
        return table.remarked["q"]
    cause = (
        "a field is named, but the entries may be over another"
        if table.fields
        else "the file does not say which field it is over"
    )
    table.refuse(f"{cause}; give -q")


def chosen_field(table: Table, q: int | None, modulus: PolynomialLike) -> Field:
    of_entries, names = entries.own_field(table), entries.generator_names(table)
    q = given(table, "q", q) or of_entries or _order_said(table, names)
    own = table.declared.get("modulus")
    stated = {named.modulus for named in table.fields.values() if named.order[1] <= 16 and pow(*named.order) == q}
    if own is None and modulus is None:
        own = max(stated, key=bool, default=None) or (
            table.remarked.get("modulus") if table.remarked.get("q", q) == q else None
        )
        if len(stated - {None}) > 1:
            table.refuse(f"GF({q}) is named with several moduli; give --modulus")
    if own == "?" and modulus is None:
        start = next((named.start for named in table.fields.values() if named.modulus == "?"), table.marks[0])
        table.refuse_at("cannot read this modulus; give --modulus", start)
    try:
        field = GF(q, None if own == "?" else own)
    except InputError as error:
        table.refuse(str(error))
    if modulus is not None and own not in (None, "?") and GF(q, modulus) is not field:
        table.refuse(f"the file's modulus is {show(field.modulus)}, which is not that of --modulus")
    if table.kind == "PARI" and names and field.q > 4 and field.degree > 1 and own is None and modulus is None:
        table.refuse("PARI does not print its modulus, which is seldom Conway's; give --modulus, as in x.mod")
    return field if modulus is None else GF(q, modulus)
