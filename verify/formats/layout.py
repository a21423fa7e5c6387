"""Plain numbers can be laid out in several ways. This settles which, or says what option would."""

import itertools
import re

from verify.algebra.field import to_digits
from verify.errors import shown
from verify.formats.entries import integer_value
from verify.formats.table import MAX_LENGTH, Table


def _length(table: Table, row: int) -> int:
    return table.ends[row] - (table.ends[row - 1] if row else 0)


def _copy(table: Table, first: int = 0, spread: bool = False) -> Table:
    """The rows from `first` on. With `spread`, every digit is an entry."""
    copy = table.emptied()
    copy.starts = [0, *(start - first for start in table.starts if start > first)]
    copy.breaks = [start - first for start in table.breaks if start > first]
    copy.grouped = len(copy.starts) > 1
    for row, entries in table.rows(first):
        copy.add_row("".join(entries) if spread else entries, table.marks[row])
    return copy


def _without_header(table: Table, q: int) -> Table:
    """Drop a line that counts the words, with any square generator matrices before it."""
    if len(table) < 3:
        return table
    last = table.row(len(table) - 1)
    # Where rows are single numbers, a count can be told from them only if some are padded with zeros.
    digits = len(last[0]) if len(last) == 1 else 0
    if digits and not any(len(text) > 1 and text[0] == "0" for text in table.texts):
        return table
    for row, entries in itertools.islice(table.rows(), min(len(table) - 1, 4 * MAX_LENGTH)):
        if len(entries) != 1 or len(entries[0]) == digits:
            continue
        count, rest = integer_value(entries[0]) or 0, len(table) - row - 1
        words = 1 + sum(start > row + 1 for start in table.starts)
        if (
            count >= q
            and row % (digits or len(last) or 1) == 0
            and (rest % count == 0 if words == 1 else words == count)
        ):
            table = _copy(table, row + 1)
            table.notes.append(f"a header that announces {count} words was passed over")
            table.announced = count
        break
    return table


def _one_word_a_line(table: Table, q: int, n: int, packed: bool) -> Table:
    """Each entry is a row: its digits, or with `packed` an integer whose first coordinate is least significant."""
    words = table.emptied()
    words.kind = f"one word a line, rows as {f'base-{q} integers' if packed else 'digits'}"
    for row, entries in table.rows():
        if len(entries) != _length(table, len(table) // 2):
            cause = f"{len(entries)} numbers, but other lines have {_length(table, len(table) // 2)}"
            table.refuse(cause + ("; the file may be truncated" if row else "; if this is a header, use --skip"), row)
        words.start_word()
        for text in entries:
            if packed:
                number = int(text) if re.fullmatch(r"[0-9]{1,4000}", text) else -1
                if not 0 <= number < q**n:
                    table.refuse(f"{shown(text)} is not a vector of GF({q})^{n}, which is a number below {q}^{n}", row)
            words.add_row(map(str, to_digits(number, q, n)) if packed else text, table.marks[row])
    return words


def _are_digit_strings(table: Table, q: int, n: int | None, widths: list[int]) -> bool:
    """Whether entries like 0110 are runs of digits. `widths` are those of the entries on a typical line."""
    runs = [text for text in map(str.strip, table.texts) if re.fullmatch(r"[0-9]{2,}", text)]
    if max(widths, default=0) < 2 or not runs:
        return False
    if any(run[0] == "0" for run in runs):
        return True
    return (
        q <= 10
        and n in (None, widths[0], sum(widths))
        and all(len(run) in widths and int(max(run)) < q for run in runs)
    )


def settled(table: Table, q: int, n: int | None, received: bool = False) -> Table:
    """A table with one entry for each coordinate. In `received` spaces, only plain lines can need this."""
    plain = table.kind == "rows" or (table.kind in ("lists", "numpy") and not table.grouped and not received)
    if not plain or not len(table):
        return table
    table = table if received else _without_header(table, q)
    widths = [len(text) for text in table.row(len(table) // 2)]
    if n == len(widths):
        return table
    if _are_digit_strings(table, q, n, widths):
        in_blocks = table.grouped and len(table.starts) < len(table)
        if len(widths) == 1 or n == sum(widths) or (n is None and (in_blocks or len(set(widths)) > 1)):
            return _copy(table, spread=True)
        if n is None:
            table.refuse(f"a line may be one row (-n {sum(widths)}) or one codeword (-n {widths[0]}); give -n", 0)
        return _one_word_a_line(table, q, n, packed=False)
    if received and any(text.strip()[:1] == "0" for text in table.texts):
        return table  # a row with a slip in it, more likely than integers of which one is the zero vector
    if received and len(widths) == 1 and all(re.fullmatch(f"[0-{min(q - 1, 9)}]+", text) for text in table.texts):
        return _copy(table, spread=True) if q <= 10 else table
    too_large = (
        re.fullmatch(r"[0-9]+", text) and (len(text) > 9 or int(text) >= q) for text in map(str.strip, table.texts)
    )
    return _one_word_a_line(table, q, n, packed=True) if n and len(widths) < n and any(too_large) else table


def word_starts(table: Table, k: int | None) -> list[int]:
    """The first row of each word."""
    rows = len(table)
    spaced = table.kind == "rows" and len(table.starts) == rows and k not in (None, 1)
    if table.grouped and not spaced:
        return table.starts
    if k is None and table.announced:
        k = rows // table.announced
    if k is None and table.breaks and [0, *table.breaks] == list(range(0, rows, table.breaks[0])):
        k = table.breaks[0]
    if k is None:
        table.refuse("nothing marks where a codeword ends; give -k, and for one word a line as base-q integers, -n")
    if rows % k:
        table.refuse(
            f"{rows} rows do not make words of k = {k} rows; the file may be truncated, or need --skip", rows - 1
        )
    if table.announced and rows != k * table.announced:
        table.refuse(f"the header announces {table.announced} words, but there are {rows // k} of {k} rows", rows - 1)
    return list(range(0, rows, k))


def matrix_starts(table: Table) -> list[int]:
    """The first row of each received matrix. A comment starts one only if it is among numbered captions for all."""
    parted = sorted(table.starts + table.breaks)
    captions = (texts for form, texts in table.captions.items() if not re.search("row|vector", form.lower()))
    return parted if table.kind == "GAP" or any(len(texts) == len(parted) for texts in captions) else table.starts
