"""The automatic edits that `make regress` passes, under the reason why they change no answer."""

_REASONS = {
    "it only chooses between routes that give the same answers": [
        "if len(entries) > 2 [[* -> +]] too_large:",
        "batches = received_arrays(self.code.field, self.code.n, 2 * self.code.[[k -> n]], received)",
        "return bool(entries.min() >= [[0 -> 1]] and entries.max() < field.q)",
        'rows = received_array(self.field, self.n, self.k + self.radius + [[1 -> 2]], received, "the received matrix")',
    ],
    "it turns the portable route into the processor's, with the same answers; `make test` checks that both run": [
        "by_instruction = carryless.HAS_THE_INSTRUCTION [[and -> or]] not portable",
    ],
    "it changes the values of a hash or of colours, but not which codes are equivalent": [
        "of_the_pair = np.uint64([[0 -> 1]])",
        "of_points = 3 * of_points + self.vectors[:, self.n :].any(axis=1) [[+ -> -]] ~self.vectors[:, :"
        " self.n].any(axis=1)",
    ],
    "it changes a placeholder, which is overwritten": [
        "held = self.held[[*node.codewords, [[0 -> 1]]]]",
    ],
    "codeword 0 is never the later codeword of a pair": [
        "for start in range([[0 -> 1]], size, lanes):",
    ],
    "it moves a limit of size or of work by one": [
        "if budget [[<= -> <]] 0:",
        "if trials [[> -> >=]] MAX_TRIALS:",
        "return construction_size(parameters) * parameters.k * parameters.n [[<= -> <]] MAX_ENTRIES",
    ],
    "it weakens the check of a value that is right, and that a claim checks apart": [
        "return (x + d) [[* -> +]] (x + d + 1) <= d * qk < (x + d + 1) * (x + d + 2)",
        'assert self._lies_in(vector, u) [[and -> or]] self._lies_in(vector, v), "the kernels gave no common vector"',
        "return self._confirmed([[2 -> 1]] * self.k, search.addable, search.finished)",
    ],
    "the least excess is then found by counting up, and not by bisection": [
        "middle = low if low [[== -> !=]] 1 else (low + high) // 2  # the paper's code is often a largest,"
        " so that is tried first",
    ],
    "it changes which codes the search comes upon; `check` examines the one that it returns": [
        "order = [[min -> max]](source.choices(_ORDERS, k=2))",
        "chosen = usable[np.unique(owners[owners [[>= -> >]] 0])]",
    ],
    "a space of dimension 2k or more fails the check of the distance anyway": [
        "if not 0 < space.dim < 2 * blocks.[[k -> n]]:",
    ],
    "no columns are added after the block": [
        "return [[0] * before + list(row[: self.k]) + [[[0 -> 1]]] * after + list(row[self.k :]) for row in pair]",
    ],
    "it matters only if a random number is exactly the probability": [
        "if self._random.random() [[< -> <=]] self.loss:",
    ],
    "it changes the wording of a refusal": [
        "if self.min_distance == [[0 -> 1]]:",
    ],
    "it gives up a shortcut to maximality; the search then gives the same answer, or says that it is undecided": [
        "holes = self.points - self.size [[* -> +]] self.in_a_codeword",
        "if holes < self.in_a_codeword or self.n < [[2 -> 1]] * self.k:",
        "return int(shared.argmax()) if shared.[[max -> min]]() > len(span) - self.k else None",
    ],
    "the limit on q^m is reached long before this one": [
        "checked_ambient(field.q, k [[+ -> -]] self.m)",
    ],
    "the bisection only starts from a wider interval": [
        "high = min(1.0, (count + 5 * math.sqrt(min(count, trials [[- -> +]] count)) + 5) / trials)",
    ],
    "it keeps more rows of a large received space, which is refused either way": [
        "super().__init__(code, seed, most_rows=[[min -> max]](code.k + code.radius + 1, code.n))",
    ],
    "it changes the size of a batch, on which no result depends": [
        "steps = entries [[* -> +]] self._rows_handled(setting)",
    ],
}
SURVIVORS = {edit: reason for reason, edits in _REASONS.items() for edit in edits}
