#!/usr/bin/env python3
"""Times whole processes of the installed tool on the demo's market, beside yardstick.py, and prints a Markdown table.

Each figure is the median of --runs. Run it on an idle Linux machine, with a Python that has pandas.
"""
import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import uuid
from dataclasses import dataclass
from pathlib import Path

import api_load

LAST_DAY = "2025-12-11"
DAY_BEFORE = "2025-12-10"


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def measure(*commands: list[str]) -> Cost:
    """The time of the commands together, and the peak memory of the largest."""
    start, peak = time.perf_counter(), 0
    for command in commands:
        with tempfile.TemporaryFile() as errors:
            process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors)
            _, status, usage = os.wait4(process.pid, 0)
            if status != 0:
                errors.seek(0)
                sys.exit(f"{' '.join(command)} failed:\n{errors.read().decode()[-2000:]}")
        peak = max(peak, usage.ru_maxrss)
    return Cost(time.perf_counter() - start, peak / 1024)


def set_last_day_aside(market: Path, aside: Path) -> None:
    with open(market / "prices.csv", "r+b") as prices:
        header = prices.readline()
        tail_at = prices.seek(max(prices.tell(), os.path.getsize(prices.name) - 4_000_000))
        tail = prices.read()
        cut = tail.index(f"\n{LAST_DAY},".encode()) + 1
        aside.write_bytes(header + tail[cut:])
        prices.truncate(tail_at + cut)


def one_run(tool: str, folder: Path, year: int, postgres: str | None) -> dict[str, Cost]:
    run = folder / "run"
    shutil.rmtree(run, ignore_errors=True)
    run.mkdir()
    ledger = f"{postgres}?ledger=benchmark-{uuid.uuid4().hex}" if postgres else str(run / "ledger.db")
    os.environ.update(EVENTLEDGER_LEDGER=ledger, EVENTLEDGER_KEY_FILE=str(run / "signing.key"))
    market, day = str(folder / "market"), f"{year}-06-{next(d for d in (15, 16, 17) if is_weekday(year, d))}"
    pack = ["--from", f"{year}-06-01", "--to", f"{year}-06-30", "--out", str(run / "pack.zip")]
    return {
        "the yardstick": measure([sys.executable, str(Path(__file__).with_name("yardstick.py")), market]),
        "`import` and `close`, from nothing": measure(
            [tool, "import", market], [tool, "close", "--through", DAY_BEFORE, "--approve-reviews"]
        ),
        "`verify`": measure([tool, "verify"]),
        "`composition EU500`": measure([tool, "composition", "EU500", "--date", day]),
        "`explain AEX`": measure([tool, "explain", "AEX", "--date", day]),
        "a month's `reconstruct EU500`": measure([tool, "reconstruct", "EU500", *pack]),
        "one action entered": measure([tool, "action", "dividend", "IMACHI", "--ex-date", "2025-12-19", "--amount", "0.01"]),
        "one more day imported and closed": measure([tool, "import", str(folder / "prices.csv")], [tool, "close"]),
    }


def is_weekday(year: int, day_of_june: int) -> bool:
    return time.strptime(f"{year}-06-{day_of_june}", "%Y-%m-%d").tm_wday < 5


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--command", default="eventledger", help="the installed tool")
    parser.add_argument("--years", type=int, default=20)
    parser.add_argument("--instruments", type=int, default=1500)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--postgres", help="a database to leave the ledgers in, as postgresql://user@host:port/database")
    parser.add_argument("--api", action="store_true", help="also time the API")
    options = parser.parse_args()
    if shutil.which(options.command) is None or options.runs < 1:
        parser.error("--command must be the installed tool (see scripts/install.sh), and --runs at least 1")

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        size = ["--years", str(options.years), "--instruments", str(options.instruments)]
        measure([options.command, "demo", "--files", str(folder / "market"), *size])
        set_last_day_aside(folder / "market", folder / "prices.csv")
        runs = [one_run(options.command, folder, 2026 - options.years // 2, options.postgres) for _ in range(options.runs)]
        megabytes = sum(file.stat().st_size for file in folder.glob("run/ledger.db")) / 2 ** 20
        api = api_load.report(options.command) if options.api else []

    seconds = {work: statistics.median(run[work].seconds for run in runs) for work in runs[0]}
    print("| work | seconds | times the yardstick's | peak MB |\n| --- | ---: | ---: | ---: |")
    for work, median in seconds.items():
        peak = statistics.median(run[work].megabytes for run in runs)
        print(f"| {work} | {median:.2f} | {median / seconds['the yardstick']:.2f} | {peak:.0f} |")
    print("", *api, f"The ledger's file takes {megabytes:.0f} MB." if megabytes else "", sep="\n")


if __name__ == "__main__":
    main()
