"""Facts, tables and warnings as the subcommands print them."""

import sys
from collections.abc import Iterable, Sequence


def print_facts(facts: dict[str, str]) -> None:
    """Print names and values in two columns."""
    width = max(map(len, facts))
    for name, fact in facts.items():
        print(f"{name:{width}}  {fact}")


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print an empty line and a table, with the first column flush left and the others right."""
    lines = [header, *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    print()
    for first, *others in lines:
        print(first.ljust(widths[0]), *map(str.rjust, others, widths[1:]), sep="  ")


def print_warnings(messages: Iterable[str]) -> None:
    """Print warnings on stderr, after all that has been printed on stdout."""
    sys.stdout.flush()
    for message in messages:
        print(f"warning: {message}", file=sys.stderr)
