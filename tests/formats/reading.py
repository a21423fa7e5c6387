"""The parts of the reader that `read_code` does not show."""

from verify.formats import reader
from verify.formats.refusals import Options
from verify.formats.sources import as_read


def understood(source, q=None, **options):
    return as_read(source, Options(q, **options)).understood


def read_matrices(source, q, n, modulus, skip, layout=None):
    return reader.read_matrices(source, Options(q, None, n, modulus, skip, layout))
