"""The commands about any code, and about all partial spreads."""

import json
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from typer import Option

from verify import interrupts
from verify.cli.options import (
    EXIT_CODES,
    AsJson,
    File,
    K,
    N,
    Q,
    Reading,
)
from verify.cli.progress import progress, say
from verify.errors import ExitCode

Budget = Annotated[int, Option(metavar="STEPS", help="For the search for a k-space to add.")]


def check(
    file: File,
    reading: Reading,
    budget: Budget = 10**9,
    distance: Annotated[int | None, Option(metavar="D", help="Ask for a minimum distance of at least D.")] = None,
    holes: Annotated[bool, Option("--holes", help="List the holes.")] = False,
    group: Annotated[bool, Option("--group", help="Find the order of the code's group in PGammaL(n,q).")] = False,
    seconds: Annotated[float | None, Option(metavar="T", help="For the search for the group; by default 60.")] = None,
    as_json: AsJson = False,
) -> ExitCode:
    """Examine any set of k-spaces: distances, holes, maximality, and its size beside the bounds.

    Reads JSON, CSV, numpy's files, and what algebra systems print. Exits with 1 if the code is
    not a partial spread, and with 3 if maximality or the group is undecided. With --distance, it
    exits with 0 if the code has that minimum distance, and with 1 if not. It then also tells whether
    a k-space can be added at that distance.

    \b
    Example:
      spreadcheck build -q 2 -k 3 -n 8 | spreadcheck check -
    """
    from verify import codes
    from verify.cli.answers import describe_check

    found = codes.check(
        file, budget=budget, distance=distance, holes=holes, group=group, seconds=seconds, **vars(reading)
    )
    say(f"Read {found.understood}")
    asked_for = {"hole_points": holes, "automorphisms": group}
    asked_for |= dict.fromkeys(("meets_distance", "maximal_at_distance", "addable_at_distance"), distance is not None)
    if as_json:
        fields = {name: value for name, value in vars(found).items() if asked_for.get(name, True)}
        print(json.dumps(fields, default=asdict))
    else:
        print(describe_check(found, distance, group))
    group_is_undecided = group and found.automorphisms is None
    if group_is_undecided:
        say("The search for the group was stopped, since the time ran out; give more --seconds")
    if distance is not None:
        return EXIT_CODES[found.meets_distance]
    if not found.partial_spread:
        return ExitCode.NO
    return ExitCode.UNDECIDED if found.maximal is None or group_is_undecided else ExitCode.AS_EXPECTED


def certify(
    file: File,
    out: Annotated[Path, Option(metavar="DIR", help="The folder for the certificate.")],
    reading: Reading,
    budget: Budget = 10**9,
    seconds: Annotated[float, Option(metavar="T", help="For Coq.")] = 600,
    as_json: AsJson = False,
) -> ExitCode:
    """Prove in Coq that a code is a partial spread, and whether it is maximal, in a folder that anyone can check.

    Reads what check reads. Exits with 1 if the code is not a partial spread, and with 3 if Coq is
    missing or too slow.

    \b
    Example:
      spreadcheck build -q 2 -k 2 -n 5 | spreadcheck certify - --out certificate
    """
    from verify import codes
    from verify.cli.answers import describe_certification

    with progress(None, "steps") as advance:
        found = codes.certify(file, out, budget=budget, seconds=seconds, progress=advance, **vars(reading))
    say(f"Read {found.understood}")
    print(json.dumps(asdict(found)) if as_json else describe_certification(found))
    if not found.partial_spread:
        return ExitCode.NO
    if not found.checked:
        say(f"The certificate is written, but not checked: {found.reason}")
        return ExitCode.UNDECIDED
    return ExitCode.AS_EXPECTED


def compare(
    first: File,
    second: File,
    reading: Reading,
    seconds: Annotated[float, Option(metavar="T", help="For the search.")] = 60,
    as_json: AsJson = False,
) -> ExitCode:
    """Tell whether two codes are equivalent under PGammaL(n,q). Exits with 1 if not, and with 3 if undecided.

    \b
    Example:
      spreadcheck build -q 2 -k 2 -n 5 > a.json; spreadcheck compare a.json a.json
    """
    from verify import codes
    from verify.cli.answers import describe_comparison

    found = codes.compare(first, second, seconds=seconds, **vars(reading))
    for understood in found.understood:
        say(f"Read {understood}")
    print(json.dumps(asdict(found)) if as_json else describe_comparison(found))
    return EXIT_CODES[found.equivalent]


def search(
    q: Q,
    k: K,
    n: N,
    size: Annotated[
        int | None, Option(metavar="M", help="The number of codewords; by default as many as can be.")
    ] = None,
    maximal: Annotated[bool, Option("--maximal", help="No codeword can be added.")] = False,
    seed: Annotated[int, Option(metavar="S", help="Fixes the attempts.")] = 0,
    seconds: Annotated[float, Option(metavar="T", help="When to give up.")] = 60,
) -> ExitCode:
    """Search for a partial spread, and print the best as JSON. Exits with 3 if it is not what was asked for.

    \b
    Example:
      spreadcheck search -q 3 -k 2 -n 4 --size 7 --maximal
    """
    from verify import codes
    from verify.cli.answers import describe_search
    from verify.formats.writers import written

    with progress(None, "attempts") as advance:
        found = codes.search(
            q,
            k,
            n,
            size,
            maximal=maximal,
            seed=seed,
            seconds=seconds,
            progress=lambda best: advance(f"{best} codewords"),
        )
    sys.stdout.writelines(written(found.code, "json"))
    say(describe_search(found))
    is_an_answer = found.reached and not interrupts.happened.is_set()
    return ExitCode.AS_EXPECTED if is_an_answer else ExitCode.UNDECIDED


def bounds(
    q: Q,
    k: K,
    n: N,
    explain: Annotated[bool, Option("--explain", help="Give the derivation in words.")] = False,
    as_json: AsJson = False,
) -> ExitCode:
    """Compare the construction's size with the bounds on partial spreads.

    \b
    Example:
      spreadcheck bounds -q 2 -k 3 -n 8
    """
    from verify import codes
    from verify.cli.answers import describe_bounds, describe_derivation

    known = codes.bounds(q, k, n)
    if as_json:
        explanation = {"explanation": describe_derivation(known)} if explain else {}
        print(json.dumps(asdict(known) | explanation))
    else:
        print(describe_bounds(known))
        if explain:
            print(f"\n{describe_derivation(known)}")
    return ExitCode.AS_EXPECTED
