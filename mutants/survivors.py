"""The automatic edits that `make regress` passes, under the reason why they change no answer."""

_REASONS = {
    "it only chooses between routes that give the same answers": [
        "if len(array) > 4 * code.[[k -> n]]:",
        "if not is_long(self.code.q, self.code.k, self.code.[[n -> k]]):",
    ],
    "it turns the portable route into the processor's, with the same answers; `make test` checks that both run": [
        "by_instruction = carryless.HAS_THE_INSTRUCTION [[and -> or]] not portable",
    ],
    "it only makes a run refuse, by name, some very large cases that it could have listed": [
        "return construction_size(parameters) * parameters.[[k -> n]] * parameters.n <= MAX_LISTED_ENTRIES",
    ],
    "the bound grows, so sums are reduced earlier than they need be": [
        "return (p - 1) + products * (p [[- -> +]] 1) * (p - 1) >= ENTRY_LIMIT",
    ],
    "codeword 0 is never the later codeword of a pair": [
        "for start in range([[0 -> 1]], size, lanes):",
    ],
    "the least excess is then found by counting up, and not by bisection": [
        "middle = low if low [[== -> !=]] 1 else (low + high) // 2"
        "  # the paper's code is often a largest, so that is tried first",
    ],
    "a number that is 2 modulo 4 is no square, so the integer root is the same": [
        "twice_theta = math.isqrt([[1 -> 2]] + 4 * qk * (qk - qr)) - (2 * qk - 2 * qr + 1)",
    ],
    "it weakens the check of a value that is right, and that `library-bounds` checks apart": [
        "return (x + d) [[* -> +]] (x + d + 1) <= d * qk < (x + d + 1) * (x + d + 2)",
    ],
    "it changes which codes the search comes upon; `check` examines the one that it returns": [
        "for place in range(changes - 1, [[- -> +]]1, -1):",
        "order = [[min -> max]](source.choices(_ORDERS, k=2))",
        "chosen = usable[np.unique(owners[owners [[>= -> >]] 0])]",
        "is_listed = packings.all_are_listed(code.q, code.[[k -> n]], n)",
    ],
    "it adds a length only for k = 1, where the paper's code has every point": [
        "for n in range(2 * code.k + code.r, code.n + [[1 -> 2]], code.k):",
    ],
    "no projective space has exactly 100,000 points": [
        "if wanted <= 0 or point_count(code.q, n) [[> -> >=]] packings.MAX_POINTS:",
    ],
    "it refuses exactly 10^9 trials, for which no check can wait, and changes nothing else": [
        "if trials [[> -> >=]] MAX_TRIALS:",
    ],
    "it changes a number in the wording of a refusal, which `make test` checks": [
        'last = str(self.size [[- -> +]] 1) if self.size < 10**30 else f"size - 1 ({shown(self.size - 1)})"',
    ],
    "a space of dimension 2k or more fails the check of the distance anyway": [
        "if not 0 < space.dim < 2 * blocks.[[k -> n]]:",
    ],
    "no columns are added after the block": [
        "return [[0] * before + list(row[: self.k]) + [[[0 -> 1]]] * after + list(row[self.k :]) for row in pair]",
    ],
}
SURVIVORS = {edit: reason for reason, edits in _REASONS.items() for edit in edits}
