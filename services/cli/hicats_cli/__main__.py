"""`python -m hicats_cli`, which is how `hicats up` starts its services."""

from hicats_cli.main import main

main(prog_name="hicats")
