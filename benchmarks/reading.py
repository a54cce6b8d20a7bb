"""Time and memory of `jsp.read` on a large table, as CSV and as xlsx.

    python benchmarks/reading.py [--rows 100000] [--repeats 3]

Each reading runs in a fresh process. Its time includes the imports, and its memory is that process's peak.
"""

import argparse
import csv
import random
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

from xlsxwriter import Workbook

HEADINGS = ["Order", "Product", "Op no", "Operation", "Work centre", "Quantity", "Setup (min)"]
HEADINGS += ["Time per piece (min)", "Due date", "Customer"]

READ = """
import resource, sys, time
began = time.perf_counter()
import jsp
operations = sum(len(job.operations) for job in jsp.read(sys.argv[1]).jobs)
seconds = time.perf_counter() - began
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(operations, seconds, peak / 1e6)
"""


def rows(count: int) -> Iterator[list[object]]:
    """Orders of ten steps on 200 machines, as an ERP system would list them."""
    rng = random.Random(1)
    for row in range(count):
        order, step = divmod(row, 10)
        times = [1 + order * 7 % 200, rng.randrange(60), rng.randrange(10, 999) / 100]
        due = date(2027, 1, 11) + timedelta(order % 300)
        work = [10 * (step + 1), f"Process {rng.randrange(30)}", f"Machine {rng.randrange(200)}"]
        yield [f"WO-{order:06}", f"P{order % 900}", *work, *times, due, f"Customer {order % 70}"]


def write_csv(path: Path, count: int) -> None:
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([HEADINGS, *rows(count)])


def write_xlsx(path: Path, count: int) -> None:
    with Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as workbook:
        sheet = workbook.add_worksheet()
        for number, row in enumerate([HEADINGS, *rows(count)]):
            sheet.write_row(number, 0, row)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--rows", type=int, default=100_000)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    print("| Format | File | Operations | Median time | Peak memory |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for suffix, write in (("csv", write_csv), ("xlsx", write_xlsx)):
            path = Path(folder, f"shop.{suffix}")
            write(path, arguments.rows)
            command = [sys.executable, "-c", READ, str(path)]
            runs = [map(float, subprocess.check_output(command).split()) for _ in range(arguments.repeats)]
            operations, seconds, peaks = zip(*runs, strict=True)
            figures = f"{operations[0]:,.0f} | {statistics.median(seconds):.1f} s | {max(peaks):.0f} MB"
            print(f"| {suffix} | {path.stat().st_size / 1e6:.1f} MB | {figures} |")


if __name__ == "__main__":
    main()
