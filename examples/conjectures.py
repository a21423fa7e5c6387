"""Two guesses about a partial spread. The first is true of the paper's code, and the second is not."""

from itertools import combinations


def conjecture_holes_are_few(code):
    """Fewer than $q^{k+r}$ points lie in no codeword."""
    holes = (code.q**code.n - 1) // (code.q - 1) - len(
        {tuple(point) for codeword in code for point in codeword.points()}
    )
    yield holes < code.q ** (code.k + code.r), {"holes": holes}


def conjecture_sums_are_spanned(code):
    """A codeword that meets the sum of the first codeword and another lies in that sum."""
    for (i, u), (j, v) in combinations(enumerate(code[1:12], 1), 2):
        yield (v & (code[0] + u)).dim in (0, code.k), {"other": i, "meets": j, "sum": code[0] + u, "word": v}
