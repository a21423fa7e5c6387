"""The command that compares a construction with its baseline."""

from pathlib import Path
from typing import Annotated

from typer import Option

from verify.cli.options import AsJson, Cases, ConstructionFile, ConstructionTimeout, General, Jobs, triple
from verify.cli.progress import progress, say
from verify.errors import ExitCode, seconds_given


def regress(
    construction: ConstructionFile = None,
    general: General = False,
    case: Cases = None,
    baseline: Annotated[
        Path | None,
        Option(metavar="FILE", help="By default FILE.baseline.json beside a construction, or reports/baseline.json."),
    ] = None,
    accept: Annotated[bool, Option("--accept", help="Store the present state as the baseline.")] = False,
    out: Annotated[Path, Option(metavar="DIR", help="Where the full report goes.")] = Path("reports/regress"),
    seconds: Annotated[float, Option(metavar="T", help="For telling whether changed codes are equivalent.")] = 60,
    jobs: Jobs = None,
    construction_timeout: ConstructionTimeout = 20,
    as_json: AsJson = False,
) -> ExitCode:
    """Run the quick profile, and say what has changed since the baseline. Exits with 1 if anything has.

    \b
    Example:
      spreadcheck regress --case 2,2,4 --accept; spreadcheck regress --case 2,2,4
    """
    from verify.runner.listener import Listener
    from verify.runner.regressing import regress
    from verify.runner.user_files import Construction
    from verify.runner.work import Workers

    timeout = seconds_given(construction_timeout, "--construction-timeout")
    request = regress.Request(
        construction=Construction.read(construction, timeout) if construction else None,
        general=general,
        cases=tuple(map(triple, case or ())),
        named_baseline=baseline,
        out=out,
        workers=Workers(jobs),
        seconds=seconds_given(seconds, "--seconds"),
    )
    answer = (regress.accept if accept else regress.compare)(request, Listener(say, progress))
    print(answer.as_json if as_json else answer.text)
    return answer.exit_code
