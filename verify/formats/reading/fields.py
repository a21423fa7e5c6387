"""Which field a file is over. The data decide, then the options, and only then what the file says beside its data."""

from typing import Any, NamedTuple

from verify.algebra import Field
from verify.algebra.field import MAX_ORDER, prime_power
from verify.errors import InputError, shown
from verify.formats.contents import Contents
from verify.formats.notation import field_order, is_digits
from verify.formats.reading import entries, remarks
from verify.formats.reading.moduli import with_its_modulus
from verify.formats.reading.remarks import Remark
from verify.formats.refusals import Hint, Options, Refusal, hint, hint_without_value


class ChosenField(NamedTuple):
    field: Field
    note: str = ""
    may_be_larger: bool = False  # only its entries told the field


def given(contents: Contents, name: str, option: Any) -> Any:
    """q, k or n. An option and the data must agree."""
    declared = contents.declarations.value_of(name)
    if None not in (option, declared) and option != declared:
        raise Refusal(f"the file says {name} = {shown(declared)}, but -{name} is {option}")
    return declared if option is None else option


def _is_a_prime_power(q: int) -> bool:
    try:
        prime_power(q)
    except InputError:
        return False
    return True


def _any_order(contents: Contents) -> Hint:
    """A few orders that the entries allow. The largest digit is never taken for an answer."""
    largest = entries.largest_number(contents)
    largest_digit = max((int(max(text)) for text in contents.rows.texts if is_digits(text)), default=1)
    orders = [4, 9, 25, 49] if entries.generator_names(contents) else []
    for least in (largest_digit + 1, largest + 1, 2):
        orders += [next((q for q in range(max(least, 2), MAX_ORDER + 1) if _is_a_prime_power(q)), 2)]
    return hint_without_value("-q", "q", dict.fromkeys(orders))


def _could_be_over_a_subfield(contents: Contents, q: int) -> bool:
    try:
        p, m = prime_power(q)
    except InputError as error:
        raise Refusal(str(error)) from None
    if m == 1 or entries.generator_names(contents):
        return False
    largest_subfield = max(p**d for d in range(1, m) if m % d == 0)
    texts = contents.rows.texts
    if q <= 10 and all(map(is_digits, texts)):  # rows may be digits run together
        return max(int(max(text)) for text in texts) < largest_subfield
    return entries.largest_number(contents) < largest_subfield


def _order_beside_the_data(contents: Contents, remarked: list[Remark]) -> tuple[int, str]:
    """The order, and a note on where it is from."""
    for name in sorted(entries.generator_names(contents)):
        if (named := contents.declarations.generators.get(name)) and named.exponent:
            return field_order(named.base, named.exponent), ""

    stated = {
        field_order(named.base, named.exponent)
        for named in contents.declarations.fields
        if named.exponent and not named.commanded
    }
    remark = remarks.agreed(remarked)
    if len(stated) == 1 and (not remarked or (remark and remark.value in stated)):
        (q,) = stated
        if (remark and remark.is_bare) or not _could_be_over_a_subfield(contents, q):
            return q, "q is taken from a statement"
    elif not stated and remark:
        is_contradicted = bool(remarks.orders_of_geometries(remark.aside) - {remark.value})
        if remark.is_bare or not (is_contradicted or _could_be_over_a_subfield(contents, remark.value)):
            return remark.value, "q is taken from a comment"

    if contents.declarations.fields or remarked:
        mark = remarked[0].aside.mark if remarked else contents.declarations.fields[0].mark
        raise Refusal("a field is named, but the entries may be over another", mark, [_any_order(contents)])
    raise Refusal("nothing says which field it is over", hints=[_any_order(contents)])


def _refuse_another_order(q: int, remarked: list[Remark], is_confirmed: bool) -> None:
    """A line that says nothing but the field is not overruled, unless the data and the option both do so."""
    bare = [remark for remark in remarked if remark.is_bare]
    if bare and not is_confirmed and all(remark.value != q for remark in bare):
        said = bare[0].value
        raise Refusal(f"this says q = {shown(said)}, and not {q}", bare[0].aside.mark, [hint(q=said), hint(q=q)])


def chosen_field(contents: Contents, options: Options, remarked: list[Remark]) -> ChosenField:
    of_the_entries = entries.own_field(contents).order
    declared = contents.declarations.value_of("q")
    q = given(contents, "q", options.q) or of_the_entries
    note = ""
    if q is None:
        q, note = _order_beside_the_data(contents, remarked)
    _refuse_another_order(q, remarked, is_confirmed=options.q is not None and q in (declared, of_the_entries))
    may_be_larger = options.q is None and declared is None and of_the_entries is not None
    return ChosenField(with_its_modulus(q, contents, options.modulus), note, may_be_larger)
