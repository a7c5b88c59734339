#!/usr/bin/env python3
"""Interrupts import, close and restate in real ways, and checks that the ledger loses nothing. Linux only.

After each fault the ledger must verify and hold the command whole or not at all, and the command, run again, must leave the
levels that an undisturbed run left.
"""
import argparse
import collections
import contextlib
import json
import os
import random
import resource
import shutil
import signal
import socket
import sqlite3
import subprocess
import sys
import tempfile
import threading
import time
import uuid
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

STORE_FAILED = 3


@dataclass(frozen=True)
class Job:
    """A command, the ledger that it starts from, and what an undisturbed run gave."""
    words: list[str]
    start: Path | None
    before: int
    after: int
    levels: str
    seconds: float
    growth: int


class Tool:
    def __init__(self, command: str) -> None:
        self.command = command

    def start(self, ledger: str, words: list[str], prepare: Callable[[], None] | None = None) -> "subprocess.Popen[str]":
        return subprocess.Popen([self.command, *words, "--ledger", ledger], stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                                stderr=subprocess.PIPE, text=True, preexec_fn=prepare)

    def run(self, ledger: str, *words: str) -> str:
        line = [self.command, *words, "--ledger", ledger]
        done = subprocess.run(line, stdin=subprocess.DEVNULL, capture_output=True, text=True)
        if done.returncode != 0:
            raise AssertionError(f"'{' '.join(words)}' exited with {done.returncode}: {done.stderr[-500:]}")
        return done.stdout

    def verified_position(self, ledger: str) -> int:
        try:
            return int(json.loads(self.run(ledger, "verify", "--format", "json"))["position"])
        except AssertionError:
            if json.loads(self.run(ledger, "status", "--format", "json"))["position"] == 0:
                return 0
            raise

    def levels(self, ledger: str) -> str:
        return self.run(ledger, "levels", "--precise", "--format", "csv")


def rehearse(tool: Tool, folder: Path) -> list[Job]:
    ledger, market = folder / "undisturbed.db", str(folder / "market")
    tool.run(str(ledger), "demo", "--files", market, "--years", "2")
    jobs, restate = [], ["restate", "--from", "2025-03-03", "--reason", "A late rate"]
    for words in (["import", market], ["close", "--approve-reviews"], restate):
        if words[0] == "restate":
            tool.run(str(ledger), "enter", "tax", "--country", "FR", "--date", "2025-03-03", "--withholding", "41%",
                     "--correct", "--reason", "A late rate")
        start = Path(shutil.copy(ledger, folder / f"before-{words[0]}.db")) if ledger.exists() else None
        before, began = tool.verified_position(str(ledger)), time.monotonic()
        tool.run(str(ledger), *words)
        seconds, growth = time.monotonic() - began, ledger.stat().st_size - (start.stat().st_size if start else 0)
        jobs.append(Job(words, start, before, tool.verified_position(str(ledger)), tool.levels(str(ledger)), seconds, growth))
        assert jobs[-1].after > before, f"{words[0]} wrote nothing"
    return jobs


def size_of(path: str) -> int:
    return os.path.getsize(path) if os.path.exists(path) else 0


def fails_plainly(process: "subprocess.Popen[str]", saying: str) -> None:
    said = process.communicate()[1]
    plain = process.returncode == STORE_FAILED and saying in said and "   at " not in said and "of its own" not in said
    assert process.returncode == 0 or plain, f"It exited with {process.returncode}: {said[-500:]}"


def heed_ctrl_c() -> None:
    """A shell starts its background jobs deaf to it."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def signalled(number: signal.Signals) -> Callable[[Tool, Job, str, random.Random], None]:
    def fault(tool: Tool, job: Job, ledger: str, dice: random.Random) -> None:
        process = tool.start(ledger, job.words, heed_ctrl_c)
        # The commit is a small part of the time, so half of the moments are drawn from it.
        if dice.random() < 0.5:
            written = dice.uniform(0, job.growth)
            while process.poll() is None and size_of(f"{ledger}-wal") <= written:
                time.sleep(0.0005)
        else:
            time.sleep(dice.uniform(0, job.seconds))
        process.send_signal(number)
        assert "   at " not in process.communicate()[1], "It printed a stack trace"
    return fault


def file_limit(tool: Tool, job: Job, ledger: str, dice: random.Random) -> None:
    most = dice.randrange(job.growth // 8, job.growth)

    def limit() -> None:
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (most, most))
        # Otherwise the runtime keeps its compiled code in a file, which would meet the limit first.
        os.environ["DOTNET_EnableWriteXorExecute"] = "0"
    fails_plainly(tool.start(ledger, job.words, limit), "disk")


def full_disk(tool: Tool, job: Job, ledger: str, dice: random.Random) -> None:
    with tempfile.TemporaryFile(dir=os.path.dirname(ledger)) as ballast:
        os.posix_fallocate(ballast.fileno(), 0, shutil.disk_usage(os.path.dirname(ledger)).free - dice.randrange(job.growth))
        fails_plainly(tool.start(ledger, job.words), "disk")


def locked(tool: Tool, job: Job, ledger: str, dice: random.Random) -> None:
    with contextlib.closing(sqlite3.connect(ledger, isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        process = tool.start(ledger, job.words)
        time.sleep(job.seconds * dice.uniform(1, 2))
        assert process.poll() is None, "It did not wait for the other writer"
    said = process.communicate()[1]
    assert process.returncode == 0, f"It did not go on once the lock was free: {said[-500:]}"


@contextlib.contextmanager
def fraying_line(ledger: str, budget: int, before_cut: Callable[[], None] = lambda: None) -> Iterator[str]:
    """Gives a URL that leads to the ledger over loopback, and cuts every connection once that many bytes have gone to it."""
    url, left, ends = urlsplit(ledger), [budget], []

    def carry(source: socket.socket, target: socket.socket, counted: bool) -> None:
        with contextlib.suppress(OSError):
            while left[0] > 0 and (chunk := source.recv(1 << 14)):
                left[0] -= len(chunk) * counted
                target.sendall(chunk)
        if left[0] <= 0:
            before_cut()
        for end in (source, target):
            with contextlib.suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)

    def serve() -> None:
        with contextlib.suppress(OSError):
            while True:
                ends.extend((listener.accept()[0], socket.create_connection((url.hostname, url.port or 5432))))
                for way in ((ends[-2], ends[-1], True), (ends[-1], ends[-2], False)):
                    way[1].setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    threading.Thread(target=carry, args=way, daemon=True).start()

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=serve, daemon=True).start()
        yield url._replace(netloc=f"{url.username}@127.0.0.1:{listener.getsockname()[1]}").geturl()
        listener.shutdown(socket.SHUT_RDWR)
    for end in ends:
        end.close()


def lost_connection(tool: Tool, job: Job, ledger: str, dice: random.Random) -> None:
    with fraying_line(ledger, dice.randrange(2 * job.growth)) as frayed:
        fails_plainly(tool.start(frayed, job.words), "PostgreSQL")


def killed_on_postgres(tool: Tool, job: Job, ledger: str, dice: random.Random) -> None:
    with fraying_line(ledger, dice.randrange(2 * job.growth), lambda: process.kill()) as frayed:
        process: subprocess.Popen[str] = tool.start(frayed, job.words)
        process.communicate()


@contextlib.contextmanager
def ledger_for(tool: Tool, job: Job, where: str) -> Iterator[str]:
    if "://" in where:
        ledger = f"{where}?ledger=fault-{uuid.uuid4().hex}"
        if job.start:
            tool.run(str(job.start), "export", "--out", f"{job.start}.jsonl")
            tool.run(ledger, "restore", f"{job.start}.jsonl")
        yield ledger
        return
    with tempfile.TemporaryDirectory(dir=where) as folder:
        yield str(shutil.copy(job.start, f"{folder}/ledger.db")) if job.start else f"{folder}/ledger.db"


def survives(tool: Tool, job: Job, ledger: str) -> str:
    position = tool.verified_position(ledger)
    assert position in (job.before, job.after), f"Position {position} is neither {job.before} nor {job.after}"
    again = json.loads(tool.run(ledger, *job.words, "--format", "json"))["position"]
    assert again == job.after, f"Run again, it ends at {again} and not at {job.after}"
    assert tool.levels(ledger) == job.levels, "Run again, it gives other levels"
    return "whole" if position == job.after else "not at all"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--command", default="eventledger", help="the installed tool")
    parser.add_argument("--kills", type=int, default=200)
    parser.add_argument("--others", type=int, default=9, help="how many of each other fault")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--small-disk", help="a folder on a file system of 100 to 1000 MB, which will be filled up")
    parser.add_argument("--postgres", help="a database to leave ledgers in, as postgresql://user@host:port/database")
    options = parser.parse_args()
    if shutil.which(options.command) is None:
        parser.error("--command must be the installed tool; see scripts/install.sh")
    if options.small_disk and shutil.disk_usage(options.small_disk).total > 1 << 30:
        parser.error("--small-disk is on a file system of more than 1 GB; mount a small tmpfs for it")

    tool, dice = Tool(options.command), random.Random(options.seed)
    with tempfile.TemporaryDirectory() as scratch:
        jobs = rehearse(tool, Path(scratch))
        for name, fault, count, where in (
            ("kill -9", signalled(signal.SIGKILL), options.kills, scratch),
            ("Ctrl-C", signalled(signal.SIGINT), options.others, scratch),
            ("a limit on the file's size", file_limit, options.others, scratch),
            ("a locked file", locked, options.others, scratch),
            ("a full disk", full_disk, options.others, options.small_disk),
            ("kill -9 on PostgreSQL", killed_on_postgres, options.others, options.postgres),
            ("a lost connection", lost_connection, options.others, options.postgres),
        ):
            held: collections.Counter[str] = collections.Counter()
            for turn in range(count if where else 0):
                job = jobs[turn % len(jobs)]
                try:
                    with ledger_for(tool, job, where) as ledger:
                        fault(tool, job, ledger, dice)
                        held[survives(tool, job, ledger)] += 1
                except AssertionError as failure:
                    sys.exit(f"Seed {options.seed}, {name}, turn {turn}, {job.words[0]}: {failure}")
            if held:
                print(f"{name}: held whole {held['whole']} times, and not at all {held['not at all']} times", flush=True)


if __name__ == "__main__":
    main()
