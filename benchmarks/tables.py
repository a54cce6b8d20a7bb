"""Markdown tables, printed a row at a time because rows take long."""


def print_row(*cells: object) -> None:
    """One row."""
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def print_head(*headings: str) -> None:
    """The headings of a table whose first column is text and whose others are numbers."""
    print_row(*headings)
    print_row("---", *("---:" for _ in headings[1:]))
