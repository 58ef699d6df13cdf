"""Print the speed table and the time by stage: `python -m benchmarks.speed [ROW ...]`.

With no row named it measures all five, in about four minutes. It needs ../shared/data, and Linux or macOS.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile

import psutil

from . import stocks

US_STOCK, COUNCIL_STOCK = 624_000, 2_000
FIRST_NIGHT, NEXT_NIGHT = "2019-12-30", "2019-12-31"
BRIDGESCREEN = str(Path(sys.executable).with_name("bridgescreen"))
READ_CSV = ("import pandas", "pandas.read_csv(sys.argv[1], quoting=3, low_memory=False)")
IMPORT_GX = ("pass", "import great_expectations")

# The work, its target, what was measured, and whether that meets the target.
Row = tuple[str, str, str, bool]


@dataclass(frozen=True)
class Measured:
    seconds: float
    gib: float
    printed: str


def measure(*command: object) -> Measured:
    """Wall time and peak memory of a command, start-up included, with the memory of any process that it starts."""
    with TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen([str(word) for word in command], stdout=output, stderr=subprocess.STDOUT)
        with ThreadPoolExecutor(1) as beside:
            of_children = beside.submit(peak_of_children, psutil.Process(process.pid))
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
        output.seek(0)
        printed = output.read()
    if status:
        sys.exit(f"{command} failed:\n{printed}")
    own = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Measured(seconds, (own + of_children.result()) / 2**30, printed)


def peak_of_children(parent: psutil.Process) -> int:
    """The most bytes that they were seen to hold together. The system counts only the largest process of a family."""
    peak = 0
    while parent.is_running():
        with suppress(psutil.Error):
            peak = max(peak, sum(child.memory_info().rss for child in parent.children()))
        time.sleep(0.2)
    return peak


def baseline_seconds(program: tuple[str, str], *arguments: object) -> float:
    """The best of three times for a program's second statement, each in a new process."""
    setup, timed = program
    code = f"import sys, time; {setup}; start = time.perf_counter(); {timed}; print(time.perf_counter() - start)"
    return min(float(measure(sys.executable, "-c", code, *arguments).printed.split()[-1]) for _ in range(3))


class Runs:
    """Screenings by the command line. `best` holds the quickest of each name, and its seconds in each stage."""

    def __init__(self, work: Path, national_bridges: int) -> None:
        self.work, self.national_bridges = work, national_bridges
        self.best: dict[str, tuple[Measured, dict[str, float]]] = {}
        # Kernels and bytecode are compiled once, as they are for an installed package, and not on the clock.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        measure(BRIDGESCREEN, "demo", "--out", work / "demo")

    def screen(self, name: str, source: Path, as_of: str, *options: str) -> None:
        out = self.work / "out"
        taken = measure(BRIDGESCREEN, "run", source, "--as-of", as_of, "--out", out, *options)
        if name not in self.best or taken.seconds < self.best[name][0].seconds:
            run = out / "runs" / (out / "LATEST").read_text().strip()
            self.best[name] = taken, json.loads((run / "manifest.json").read_text())["stage_seconds"]

    def forget(self) -> None:
        """Remove the stored runs, so that the next has none to reuse or to be compared with."""
        shutil.rmtree(self.work / "out")

    @cached_property
    def national_file(self) -> Path:
        stocks.write_nbi(self.work / "national.txt", self.national_bridges)
        return self.work / "national.txt"

    @cached_property
    def nights(self) -> tuple[Measured, Measured]:
        """The first night and the next, each the better of two. They take turns, so that noise falls on both."""
        changed = self.work / "next" / self.national_file.name
        changed.parent.mkdir()
        stocks.write_changed(self.national_file, changed, share=0.01)
        for _ in range(2):
            self.screen("First night", self.national_file, FIRST_NIGHT, "--no-report")
            self.screen("Next night", changed, NEXT_NIGHT, "--no-report")
            self.forget()
        return self.best["First night"][0], self.best["Next night"][0]


def ratio(ours: float, theirs: float) -> str:
    return f"{ours / theirs:.2f} times ({ours:.1f} s, {theirs:.1f} s)"


def national(runs: Runs) -> Row:
    first, reading = runs.nights[0], baseline_seconds(READ_CSV, runs.national_file)
    work = f"{runs.national_bridges:,} NBI rows, file to stored run, beside `read_csv(quoting=3, low_memory=False)`"
    found = f"{ratio(first.seconds, reading)}, in {first.gib:.2f} GiB"
    return work, "4 times, in 2.5 GiB", found, first.seconds <= 4 * reading and first.gib <= 2.5


def night(runs: Runs) -> Row:
    first, second = (taken.seconds for taken in runs.nights)
    work = "The same stock next night with 1% of bridges changed, with its diff"
    return work, "No slower than the first night", ratio(second, first), second <= first


def council(runs: Runs) -> Row:
    stocks.write_nbi(runs.work / "council.txt", COUNCIL_STOCK)
    for _ in range(3):
        runs.screen("Council", runs.work / "council.txt", FIRST_NIGHT)
        runs.forget()
    ours, importing = runs.best["Council"][0].seconds, baseline_seconds(IMPORT_GX)
    work = f"{COUNCIL_STOCK:,} bridges with the report, beside importing Great Expectations alone"
    return work, "1.4 times", ratio(ours, importing), ours <= 1.4 * importing


def envelopes(_: Runs) -> Row:
    from .envelopes import beside_pycba

    theirs, ours, error = beside_pycba()
    found = f"{theirs / ours:,.0f} times ({ours * 1e6:.1f} µs, {theirs * 1e3:.0f} ms); worst error {error:.3%}"
    work = "Envelopes on Ontario's spans, beside PyCBA at 0.1 m, within 0.1%"
    return work, "25,000 times", found, theirs / ours >= 25_000 and error <= 1e-3


def spans(_: Runs) -> Row:
    from .envelopes import seconds_for_spans

    growth = seconds_for_spans(200) / seconds_for_spans(20)
    return "200 spans beside 20", "11 times", f"{growth:.1f} times", growth <= 11


ROWS: dict[str, Callable[[Runs], Row]] = {row.__name__: row for row in (national, night, council, envelopes, spans)}


def print_stages(runs: Runs) -> None:
    stages = list(dict.fromkeys(stage for _, seconds in runs.best.values() for stage in seconds))
    print(f"\n| Seconds | {' | '.join(stages)} | wall |\n{'|---' * (len(stages) + 2)}|")
    for name, (taken, seconds) in runs.best.items():
        print(f"| {name} | {' | '.join(f'{seconds.get(stage, 0):.1f}' for stage in stages)} | {taken.seconds:.1f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"any of: {', '.join(ROWS)}")
    parser.add_argument("--bridges", type=int, default=US_STOCK, help="the size of the national stock")
    chosen = parser.parse_args()
    if unknown := [name for name in chosen.rows if name not in ROWS]:
        parser.error(f"there is no row {unknown[0]}. The rows: {', '.join(ROWS)}")
    if not stocks.DATA.exists():
        sys.exit(f"This needs the real inventories in {stocks.DATA}.")
    with TemporaryDirectory() as work:
        runs = Runs(Path(work), chosen.bridges)
        print("| Work | Target | Measured | Met |\n|---|---|---|---|")
        for name in chosen.rows or ROWS:
            *cells, met = ROWS[name](runs)
            print(f"| {' | '.join(cells)} | {'yes' if met else '**no**'} |", flush=True)
    if runs.best:
        print_stages(runs)


if __name__ == "__main__":
    main()
