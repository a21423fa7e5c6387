"""The automatic edits that `make regress` passes, under the reason why they change no answer."""

_REASONS = {
    "an array with a zero is then checked entry by entry": [
        "return bool([[0 -> 1]] <= array.min() <= array.max() < code.q)",
    ],
    "it only sets how many spaces are taken at once": [
        "at_once = max(1, min(BATCH, ([[1 -> 2]] << 22) // (self.code.k * self.code.n)))",
        "at_once = max(1, min(BATCH, (1 << 22) [[// -> *]] (self.code.k * self.code.n)))",
        "at_once = max(1, min(BATCH, (1 << 22) // (self.code.k [[* -> +]] self.code.n)))",
        "at_once = max(1, min(BATCH, (1 << 22) // (self.code.k * self.code.[[n -> k]])))",
    ],
    "fewer digits are taken at once": [
        "self._in_a_word = 62 // (self.code.q [[- -> +]] 1).bit_length()  # digits",
    ],
    "the start of a family is a multiple of its size, so the digits that are kept are the same": [
        "digits = to_digits(message [[- -> +]] self.starts[lead], self.q, sum(map(len, free)))",
    ],
    "it only chooses between routes that give the same answers": [
        "return code.q ** (code.[[k -> n]] + code.r) <= MAX_TABLE_ORDER",
        "return code.q ** (code.k [[+ -> -]] code.r) <= MAX_TABLE_ORDER",
        "return k * n >= _LONG_WORD or q ** (k [[+ -> -]] n % k) > MAX_TABLE_ORDER",
        "if not is_long(self.code.q, self.code.k, self.code.[[n -> k]]):",
    ],
    "it refuses exactly 10^9 trials, for which no check can wait, and changes nothing else": [
        "if trials [[> -> >=]] MAX_TRIALS:",
    ],
    "a space of dimension 2k or more fails the check of the distance anyway": [
        "if not 0 < space.dim < 2 * blocks.[[k -> n]]:",
    ],
    "no columns are added after the block": [
        "return [[0] * before + list(row[: self.k]) + [[[0 -> 1]]] * after + list(row[self.k :]) for row in pair]",
    ],
    "the extra entry is overwritten by the next row, or falls outside the matrix": [
        "copy(out[i][1:], out[i - 1][: m [[- -> +]] 1])",
    ],
    "the extra entry is zero": [
        "add_multiple(tables, high[shift:], c, low[: low_degree + [[1 -> 2]]])",
    ],
    "the two degrees end equal only if no word is near, and the answer is then refused": [
        "least = 0 if excess < [[0 -> 1]] else 1",
    ],
    "this value stays only if no word is near, and the answer is then refused": [
        "out[:] = [[0 -> 1]]",
    ],
    "vectors that disagree are dropped only to save time": [
        "while pivot >= 0 [[and -> or]] vectors[pivot, column] == 0:",
        "vectors = spaces[index][: _vanishing(tables, spaces[index][:t], [[0 -> 1]], lead)]",
    ],
}
SURVIVORS = {edit: reason for reason, edits in _REASONS.items() for edit in edits}
