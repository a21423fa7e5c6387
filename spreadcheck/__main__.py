"""`python -m spreadcheck` is the command `spreadcheck`."""

from verify.cli import main

main()
