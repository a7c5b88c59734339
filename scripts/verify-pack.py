#!/usr/bin/env python3
"""Checks an EventLedger reconstruction pack, with nothing but Python 3.9 or later.

Exit status: 0 if every check holds, 1 if one fails, 2 for a wrong command line.

The three parts follow three pages that are in the pack: signatures and proofs (docs/log-format.md), the index
calculation (docs/calculation.md), and the pack's own rules (docs/pack-format.md). `verify`, at the end, is the outline.
"""

from __future__ import annotations

import argparse
import base64
import copy
import csv
import hashlib
import io
import json
import math
import re
import sys
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from html.parser import HTMLParser
from itertools import zip_longest
from pathlib import Path
from typing import Any

Json = dict[str, Any]
Day = str  # YYYY-MM-DD, which sorts as text. The empty string is "from the start".
NEVER: Day = "9999-12-31"
ZERO, ONE = Fraction(0), Fraction(1)
LARGEST_PACK = 2 << 30


class Failure(Exception):
    """A check that does not hold."""


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise Failure(otherwise)


def sha256(data: bytes) -> bytes:
    return hashlib.sha256(data).digest()


# Part 1: signatures and proofs

PRIME = 2**255 - 19
CURVE_D = -121665 * pow(121666, -1, PRIME) % PRIME
GROUP_ORDER = 2**252 + 27742317777372353535851937790883648493
Point = tuple[int, int]


def add(a: Point, b: Point) -> Point:
    t = CURVE_D * a[0] * b[0] * a[1] * b[1] % PRIME
    x, y = a[0] * b[1] + a[1] * b[0], a[1] * b[1] + a[0] * b[0]
    return x * pow(1 + t, -1, PRIME) % PRIME, y * pow(1 - t, -1, PRIME) % PRIME


def times(n: int, a: Point) -> Point:
    return (0, 1) if n == 0 else add(times(n // 2, add(a, a)), a if n % 2 else (0, 1))


def point(encoded: bytes) -> Point:
    odd, y = divmod(int.from_bytes(encoded, "little"), 2**255)
    square = (y * y - 1) * pow(CURVE_D * y * y + 1, -1, PRIME) % PRIME
    root = pow(square, (PRIME + 3) // 8, PRIME)
    for x in (root, root * pow(2, (PRIME - 1) // 4, PRIME) % PRIME):
        if x * x % PRIME == square and y < PRIME and (x or not odd):
            return x if x % 2 == odd else PRIME - x, y
    raise Failure("a key or a signature is not valid")


def is_signed(public: bytes, message: bytes, signature: bytes) -> bool:
    """Ed25519, as in RFC 8032, 5.1.7."""
    r, s = signature[:32], int.from_bytes(signature[32:], "little")
    k = int.from_bytes(hashlib.sha512(r + public + message).digest(), "little") % GROUP_ORDER
    base = point((4 * pow(5, -1, PRIME) % PRIME).to_bytes(32, "little"))
    return len(signature) == 64 and s < GROUP_ORDER and times(s, base) == add(point(r), times(k, point(public)))


def signed_lines(note: str, what: str, *keys: str) -> list[str]:
    """The text of a note that exactly these keys have signed."""
    text, _, signatures = note.rpartition("\n\n")
    require(signatures.count("\n") == len(keys) and note.endswith("\n"), f"{what} has signatures missing or added")
    for key, line in zip(keys, signatures.split("\n")):
        name, _, encoded = key.split("+", 2)
        public, signature = base64.b64decode(encoded), base64.b64decode(line.rpartition(" ")[2])[4:]
        key_id = sha256(name.encode() + b"\n" + public)[:4]
        spelled = line == f"— {name} {base64.b64encode(key_id + signature).decode()}" and len(public) == 33
        require(spelled and is_signed(public[1:], f"{text}\n".encode(), signature), f"{what} is not signed by {key}")
    return text.split("\n")


def roots(leaf: bytes, position: int, size: int, proof: list[str]) -> tuple[bytes, bytes]:
    """The roots that an inclusion proof leads to: of the whole log, and of the log when this event was its last."""
    on_left, low, high = [], 0, size
    while high - low > 1:
        split = low + (1 << (high - low - 1).bit_length() - 1)
        on_left.append(position > split)
        low, high = (split, high) if position > split else (low, split)
    require(len(proof) == len(on_left) and 1 <= position <= size, f"the proof of event {position} has the wrong length")
    whole = then = leaf
    for left, sibling in zip(reversed(on_left), map(base64.b64decode, proof)):
        whole = sha256(b"\1" + (sibling + whole if left else whole + sibling))
        then = sha256(b"\1" + sibling + then) if left else then
    return whole, then


# Part 2: the calculation

ACTION_ORDER = """suspension resumption removal takeover dividend scrip-dividend special-dividend other-rights spin-off rights
    tender bonus split dividend-correction""".split()
EXITS, DIVIDENDS, ADJUSTING = ("removal", "takeover"), ("dividend", "scrip-dividend"), ACTION_ORDER[6:13]
BEL, EUROPE = ("BEL20", "BELM", "BELS"), ("EU500", "EZ300")
CALCULATIONS = (1, 2)
# Version 2 reads the lists of codes among a rule book's parameters. Version 1 ignores those, and has these entries.
CODE_LISTS = ("excludes.", "BEL20.excludes.isin.", "country.", "supersector.")
HOMES = """XAMS.NL XBRU.BE XPAR.FR XLIS.PT XDUB.IE XESM.IE XWBO.AT XHEL.FI XETR.DE MTAA.IT XLUX.LU XMAD.ES XCSE.DK XOSL.NO
    XSTO.SE XSWX.CH XLON.GB""".split()
FIXED_IN_VERSION_1 = {
    "all-share": [f"country.{home}" for home in HOMES],
    "bel": ["BEL20.excludes.isin.BE0003008019"],
    "europe": """excludes.industry.8985 excludes.industry.8995 excludes.segment.XETR.general-standard
        excludes.segment.XETR.recovery-box excludes.segment.XETR.penalty-bench""".split(),
}
# For each type of event that states facts: their kind, the members that make the subject, and the member that is the date.
KEYS = {
    "instruments-recorded": ("instrument", "instrument", "date"),
    "rates-recorded": ("rate", "currency/series", "date"),
    "shares-recorded": ("shares", "instrument", "date"),
    "free-floats-recorded": ("free-float", "instrument", "date"),
    "shareholdings-recorded": ("shareholdings", "instrument", "date"),
    "tax-rates-recorded": ("tax", "country", "date"),
    "holidays-recorded": ("holiday", "calendar", "date"),
    "actions-recorded": ("action", "id", ""),
    "indices-recorded": ("index", "code", ""),
    "launches-recorded": ("launch", "index", ""),
    "compositions-recorded": ("composition", "index", "date"),
    "rule-books-recorded": ("rule-book", "book", "effective"),
    "eligibility-recorded": ("eligibility", "family/instrument", "date"),
    "cessations-recorded": ("cessation", "index", ""),
    "pre-opening-closes-recorded": ("pre-opening-close", "index", "date"),
}


class Written(Fraction):
    """A number from an event. It remembers its spelling, because trailing zeros count in the state hash."""

    text: str

    def __new__(cls, text: str) -> Written:
        require(len(text) < 64 and "e" not in text.lower(), "a number is not a plain decimal")
        number = super().__new__(cls, int(text.replace(".", "")), 10 ** len(text.partition(".")[2]))
        number.text = text
        return number

    def __deepcopy__(self, memo: object) -> Written:
        return self


def rounded(x: Fraction, places: int) -> Fraction:
    up, down = 10 ** max(places, 0), 10 ** max(-places, 0)
    units = (2 * abs(x.numerator) * up + x.denominator * down) // (2 * x.denominator * down)
    return Fraction(units * down * (1 if x.numerator > 0 else -1), up)


def carry(x: Fraction) -> Fraction:
    lead = len(str(abs(x.numerator))) - len(str(x.denominator))
    lead -= abs(x.numerator) * 10 ** max(-lead, 0) < x.denominator * 10 ** max(lead, 0)
    return rounded(x, min(28, 17 - lead))


def decimal(x: Fraction) -> str:
    if isinstance(x, Written):
        return x.text
    whole_part, rest = divmod(abs(x.numerator) * 10**28 // x.denominator, 10**28)
    return f"{'-' if x < 0 else ''}{whole_part}.{rest:028}".rstrip("0").rstrip(".")


def plus(day: Day, days: int) -> Day:
    return (date.fromisoformat(day) + timedelta(days)).isoformat()


def by_id(text: str) -> bytes:
    return text.encode("utf-16-be")


def in_order(actions: Iterable[Json]) -> list[Json]:
    return sorted(actions, key=lambda a: (a["exDate"], ACTION_ORDER.index(a["type"]), by_id(a["instrument"]), by_id(a["id"])))


def ratio(action: Json) -> Fraction:
    return Fraction(action["new"] / action["held"])


def share_factor(actions: Iterable[Json]) -> Fraction:
    return Fraction(math.prod(ratio(a) + (a["type"] == "bonus") for a in actions if a["type"] in ("split", "bonus")))


def exit_of(due: list[Json], instrument: str) -> Json:
    """Its first, or empty. A second one finds the line gone."""
    return next((a for a in due if a["type"] in EXITS and a["instrument"] == instrument), {})


def chain_from(due: list[Json], instrument: str) -> list[Json]:
    """An instrument's exit, then that of the bidder whose shares it offers, and so on, until one would come again."""
    links: list[Json] = []
    link = exit_of(due, instrument)
    while link and link not in links:
        links.append(link)
        link = exit_of(due, link["other"]) if "new" in link else {}
    return links


def review_book(index: Json) -> str:
    """Empty for an index that is not reviewed."""
    tier = index.get("review", index.get("capping"))
    return "" if not tier else "bel" if tier in BEL else "europe" if tier in EUROPE else "aex"


def easter(year: int) -> date:
    golden, century = year % 19, year // 100
    moon = (19 * golden + 15 + century - century // 4 - (8 * century + 13) // 25) % 30
    full = date(year, 3, 21) + timedelta(moon - (moon == 29 or (moon == 28 and golden > 10)))
    return full + timedelta(7 - full.isoweekday() % 7)


class Facts:
    """What the ledger knew at a position, and the version of the calculation that reads it.

    Each fact gets the member `event`: the position that stated it.
    """

    def __init__(self, events: list[Json], family: str) -> None:
        self.unread, self.family = events[::-1], family
        self.known: dict[str, dict[str, dict[Day, Json]]] = defaultdict(lambda: defaultdict(dict))
        self.closes: dict[Day, dict[str, tuple[Fraction, Fraction]]] = defaultdict(dict)
        self.catch_ups: dict[str, Day] = {}
        self.reviews: dict[str, Json] = {}
        self.supplements: dict[str, list[Json]] = {}
        self.calculation = CALCULATIONS[-1]

    def read_through(self, position: int) -> Facts:
        news = set()
        while self.unread and self.unread[-1]["position"] <= position:
            news.add(self.unread[-1]["type"])
            self.read(self.unread.pop())
        if news <= {"levels-published", "closes-recorded"}:
            return self
        stated = (versions[""] for versions in self.known["action"].values() if versions)
        self.actions = in_order(action for action in stated if not action.get("pending"))
        self.actions_of: dict[str, list[Json]] = defaultdict(list)
        for action in self.actions:
            self.actions_of[action["instrument"]].append(action)
        codes = sorted(code for code, launch in self.known["launch"].items() if launch)
        self.launched = [index for index in map(self.index, codes) if index["family"] == self.family]
        self.merged: dict[tuple[str, Day, int], Json] = {}
        return self

    def read(self, event: Json) -> None:
        name, data = event["type"], event["data"]
        if name in KEYS:
            kind, subject, dated = KEYS[name]
            for fact in data["facts"]:
                key = "/".join(fact[member] for member in subject.split("/"))
                self.state(kind, key, fact.get(dated, ""), {**fact, "event": event["position"]})
        elif name == "closes-recorded":
            for instrument, close, volume in zip_longest(data["instruments"], data["closes"], data.get("volumes", [])):
                self.closes[data["date"]][instrument] = (close, volume or ZERO)
        elif name == "fact-withdrawn":
            self.state(data["fact"]["kind"], data["fact"]["subject"], data["fact"].get("date", ""), {})
        elif name == "late-action-ruled" and self.latest("action", data["action"]):
            self.catch_ups[data["action"]] = next((c["date"] for c in data["catchUps"] if c["family"] == self.family), "")
        elif name == "levels-retracted" and data["family"] == self.family:
            self.catch_ups = {action: day for action, day in self.catch_ups.items() if action not in data["lapsed"]}
        elif name == "rule-book-supplemented":
            self.supplements[data["book"]] = data["parameters"]
        elif name == "review-selected" and data["family"] == self.family:
            self.reviews[data["dates"]["month"]] = {**data, "event": event["position"], "weights": []}
        elif name == "review-weighted" and data["family"] == self.family:
            self.reviews.get(data["review"], {})["weights"] = data["indices"]

    def state(self, kind: str, subject: str, day: Day, fact: Json) -> None:
        old = self.known[kind][subject].pop(day, {})
        if fact:
            self.known[kind][subject][day] = fact
        if kind == "close":
            self.closes[day].pop(subject, None)
        if kind == "action" and old.get("exDate") != fact.get("exDate"):
            self.catch_ups.pop(subject, None)

    def latest(self, kind: str, subject: str, day: Day = "") -> Json:
        """Empty if there is none."""
        versions = self.known[kind].get(subject, {})
        return versions.get(max((dated for dated in versions if dated <= day), default=""), {})

    def profile(self, instrument: str, day: Day) -> Json:
        return self.latest("instrument", instrument, max(day, min(self.known["instrument"][instrument])))

    def find_index(self, code: str) -> Json:
        """Empty if it is not defined."""
        parent = self.latest("index", code[:-3])
        sector = {**parent, "code": code, "parent": code[:-3], "industry": code[-2:], "hasSectors": False}
        return self.latest("index", code) or (sector if parent.get("hasSectors") and re.search(r"-[0-9]{2}$", code) else {})

    def index(self, code: str) -> Json:
        require(index := self.find_index(code), f"the index {code} is not defined")
        return index

    def end_of(self, code: str) -> Day:
        """The day after whose close an index ends, by a cessation of its own or of its parent."""
        return min(str(self.latest("cessation", x).get("after", NEVER)) for x in (code, self.index(code).get("parent", "")))

    def parameters(self, version: Json) -> Json:
        book, is_first = version["book"], "effective" not in version
        stated = {p["name"]: p["value"] for p in version["parameters"]}
        if self.calculation == 1:
            fixed = dict.fromkeys(FIXED_IN_VERSION_1.get(book, []) if is_first else [], ONE)
            return {**{name: value for name, value in stated.items() if not name.startswith(CODE_LISTS)}, **fixed}
        return {**stated, **{p["name"]: p["value"] for p in self.supplements.get(book, []) if is_first}}

    def rules(self, book: str, day: Day) -> Json:
        key = (book, day, self.calculation)
        if key not in self.merged:
            books = [sorted(self.known["rule-book"][name].items()) for name in (book, self.family)]
            in_force = [version for versions in books for dated, version in versions if dated <= day]
            self.merged[key] = {name: value for version in in_force for name, value in self.parameters(version).items()}
        return self.merged[key]

    def industry(self, instrument: str, day: Day) -> str:
        """The two digits of its sector index. Empty if it has none, as a code of the ICB before 2019 does from version 2."""
        code: str = self.profile(instrument, day).get("industry", "")
        is_old = self.calculation > 1 and len(code) in (3, 4) and not self.rules("all-share", day).get(f"supersector.{code}")
        return "" if is_old else code[:2]

    def is_open(self, day: Day) -> bool:
        calendar, d = self.launched[0]["calendar"], date.fromisoformat(day)
        closed = day[5:] in ("01-01", "12-25", "12-26") or (d - easter(d.year)).days in (-2, 1)
        if calendar == "euronext-dublin":
            mondays = ["01-02", "01-03", "12-27", "12-28"] + ["03-18", "03-19"] * (d.year <= 2000)
            first_mondays = [5] * (d.year not in (2019, 2020)) + [6] * (d.year <= 2018)
            years = {"03-17": d.year <= 2000, "12-24": d.year <= 2004, "05-01": d.year in (2008, 2009) or d.year >= 2019}
            closed = closed or years.get(day[5:], False) or (d.weekday() == 1 and day[5:] in ("12-27", "12-28"))
            closed = closed or (d.weekday() == 0 and (day[5:] in mondays or (d.day <= 7 and d.month in first_mondays)))
        else:
            closed = (closed or day[5:] == "05-01") and calendar == "euronext"
        recorded = self.known["holiday"][calendar].get(day)
        return d.weekday() < 5 and not closed and (recorded is None or "closesAt" in recorded)

    def step(self, day: Day, direction: int) -> Day:
        """The next trading day (1) or the one before (-1)."""
        day = plus(day, direction)
        return day if self.is_open(day) else self.step(day, direction)

    def days(self, after: Day, through: Day) -> Iterator[Day]:
        while (after := self.step(after, 1)) <= through:
            yield after

    def spans(self, first: Day, last: Day, count: Fraction) -> bool:
        return len(list(zip(range(int(count)), self.days(plus(first, -1), last)))) == count

    def year(self, day: Day) -> list[Day]:
        return list(self.days(f"{int(day[:4]) - 1}{day[4:]}".replace("-02-29", "-02-28"), day))

    def due(self, previous: Day, day: Day) -> list[Json]:
        """One that is caught up on has that day as its ex-date, and itself as recorded in the member `late`."""
        dated = ((action, self.catch_ups.get(action["id"])) for action in self.actions)
        moved: Iterator[Json] = ({**action, "exDate": on, "late": action} if on else action for action, on in dated)
        return in_order(action for action in moved if previous < action["exDate"] <= day)

    def between(self, instrument: str, after: Day, through: Day, *types: str) -> list[Json]:
        return [a for a in self.actions_of[instrument] if after < a["exDate"] <= through and (a["type"] in types or not types)]

    def origin(self, instrument: str, day: Day) -> Json:
        found = [a for a in self.actions if a["type"] == "spin-off" and a["other"] == instrument and a["exDate"] <= day]
        return found[-1] if found else {}

    def last_closed(self, instrument: str, day: Day) -> Day:
        return max((dated for dated, closes in self.closes.items() if dated <= day and instrument in closes), default="")

    def has_price(self, instrument: str, day: Day) -> bool:
        return bool(self.last_closed(instrument, day) or self.origin(instrument, day))

    def listed_shares(self, instrument: str, day: Day) -> Fraction:
        """0 if there is no share count."""
        count = self.latest("shares", instrument, day)
        return carry(count["shares"] * share_factor(self.between(instrument, count["date"], day))) if count else ZERO


@dataclass
class Rates:
    facts: Facts
    day: Day
    series: tuple[str, str] = ("closing", "reference")
    used: dict[str, Fraction] = field(default_factory=dict)
    given: dict[str, Fraction] = field(default_factory=dict)  # They prevail over the series, but count only once they are used.

    def per_eur(self, currency: str) -> Fraction:
        if currency != "EUR" and currency not in self.used:
            first, second = (self.facts.latest("rate", f"{currency}/{series}", self.day) for series in self.series)
            self.used[currency] = self.given.get(currency) or (first or second)["perEur"]
        return self.used.get(currency, ONE)

    def convert(self, amount: Fraction, source: str, target: str) -> Fraction:
        if source == target:
            return amount
        amount = amount / (100 if source == "GBX" else 1) * (100 if target == "GBX" else 1)
        source, target = source.replace("GBX", "GBP"), target.replace("GBX", "GBP")
        return amount if source == target else amount * self.per_eur(target) / self.per_eur(source)


@dataclass
class Line:
    instrument: str
    currency: str
    shares: Fraction
    free_float: Fraction
    capping: Fraction
    price: Fraction
    closed_on: Day | None
    adjusted_on: Day | None
    spun_off_from: str | None

    @property
    def index_shares(self) -> Fraction:
        return carry(self.shares * self.free_float * self.capping)

    @property
    def awaits_close(self) -> bool:
        return bool(self.spun_off_from and self.adjusted_on)


@dataclass
class State:
    code: str
    published_from: Day | None = None
    level: Fraction = ZERO
    net: Fraction = ZERO
    gross: Fraction = ZERO
    divisor: Fraction = ZERO
    rates: dict[str, Fraction] = field(default_factory=dict)
    entitlements: list[list[Any]] = field(default_factory=list)
    lines: dict[str, Line] = field(default_factory=dict)

    def ordered(self) -> list[Line]:
        return [self.lines[instrument] for instrument in sorted(self.lines, key=by_id)]

    def hash(self, day: Day) -> str:
        def encode(value: object) -> bytes:
            if isinstance(value, int):
                return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + encode(value >> 7)
            if isinstance(value, str):
                return encode(len(value.encode())) + value.encode()
            if isinstance(value, Fraction):
                text = decimal(value)
                return encode([2 * len(text.partition(".")[2]) + (value < 0), abs(int(text.replace(".", "")))])
            return b"".join(map(encode, value)) if isinstance(value, (list, tuple)) else b""

        def age(then: Day | None) -> int:
            return 1 + (date.fromisoformat(day) - date.fromisoformat(then)).days if then else 0

        lines, dates = self.ordered(), [int((d or "0").replace("-", "")) for d in (day, self.published_from)]
        head = [self.code, dates, self.level, self.net, self.gross, self.divisor]
        head += [len(self.rates), sorted(self.rates.items()), len(self.entitlements), self.entitlements]
        holdings = [(x.instrument, x.currency, x.shares, x.free_float, x.capping, x.spun_off_from or "") for x in lines]
        prices = [(x.price, age(x.closed_on), age(x.adjusted_on)) for x in lines]
        return sha256(encode(head) + sha256(encode([len(lines), holdings])) + encode(prices)).hex()


class IndexDay:
    """One index, from the close of `previous` to that of `day`. `rows` collects its part of the tables of results."""

    def __init__(self, facts: Facts, state: State, previous: Day, day: Day) -> None:
        self.facts, self.state, self.previous, self.day = facts, state, previous, day
        self.index, self.lines = facts.index(state.code), state.lines
        self.rates = Rates(facts, previous, used=dict(state.rates))
        self.family: list[IndexDay] = []
        self.exit_prices: dict[str, Fraction] = {}
        self.implied_prices: dict[str, Fraction] = {}
        self.dividends: list[Json] = []
        self.rows: dict[str, list[Json]] = defaultdict(list)
        self.to_keep = ZERO

    def worth(self, line: Line, amount: Fraction) -> Fraction:
        return self.rates.convert(amount, line.currency, self.index["currency"])

    def value(self, *lines: Line) -> Fraction:
        return sum((self.worth(x, x.index_shares * self.exit_prices.get(x.instrument, x.price)) for x in lines), ZERO)

    def note(self, table: str, cause: Json, **figures: object) -> None:
        names = {"instrument": cause.get("instrument"), "action": cause.get("id"), "event": cause.get("event")}
        self.rows[table].append({**names, **figures})

    def entry(self, cause: Json, change: Fraction, kind: str = "") -> None:
        self.note("divisor-changes", cause, kind=kind or cause["type"], value_change=change)

    def leave(self, line: Line, cause: Json, kind: str = "") -> None:
        self.entry({**cause, "instrument": line.instrument}, -self.take_out(line), kind)

    def take_out(self, line: Line) -> Fraction:
        value = self.value(self.lines.pop(line.instrument))
        self.exit_prices.pop(line.instrument, None)
        return value

    def join(self, line: Line) -> None:
        self.lines[line.instrument] = line
        self.entry({"instrument": line.instrument}, self.value(line), "listing")

    def gain(self, line: Line, index_shares: Fraction) -> None:
        if line.instrument in self.lines:
            line.shares = carry(line.shares + index_shares / line.free_float / line.capping)
        self.lines[line.instrument] = line

    def cash(self, action: Json, amount: Fraction, currency: str, source: str = "") -> Fraction:
        rates = Rates(self.facts, plus(action["exDate"], -1), ("reference", "closing"))
        return rates.convert(amount, source or self.declared_in(action), currency) if amount else ZERO

    def declared_in(self, action: Json) -> str:
        return str(action.get("currency") or self.facts.profile(action["instrument"], plus(action["exDate"], -1))["currency"])

    def amount(self, action: Json, currency: str) -> Fraction:
        in_euro = currency == "EUR" != self.declared_in(action) and "eurAmount" in action
        amount: Fraction = action["eurAmount"] if in_euro else self.cash(action, action.get("amount", ZERO), currency)
        ex_date = self.facts.latest("action", action["id"])["exDate"]
        same_day = self.facts.between(action["instrument"], plus(ex_date, -1), ex_date)
        return amount * share_factor(same_day if action.get("basis") == "after" else [])

    def effect(self, action: Json, line: Line, rates: Rates) -> tuple[Fraction, Fraction] | None:
        """The adjusted price, and the factor on the shares."""
        kind, price, facts = action["type"], line.price, self.facts
        rules = facts.rules(self.index["treatments"], action["exDate"])
        if kind in ("special-dividend", "other-rights") and self.amount(action, line.currency):
            return price - self.amount(action, line.currency), ONE
        if kind in ("split", "bonus"):
            return price / share_factor([action]), share_factor([action])
        if kind == "rights":
            r, missed = ratio(action), self.amount(action, line.currency)
            cost = self.cash(action, action["price"], line.currency) + missed
            added = r < rules["rights.ratio_below"] and not missed and action.get("fungible", True)
            return ((price + r * cost) / (1 + r), 1 + r if added else ONE) if cost < price else None
        if kind == "tender" and rules["tender.adjusts"]:
            x, offer = action["fraction"], self.cash(action, action["price"], line.currency)
            cum_day = facts.step(action["exDate"], -1)
            earlier = self.new_line({"instrument": line.instrument}, cum_day, facts.step(cum_day, -1))
            close = rates.convert(earlier.price, earlier.currency, line.currency)
            return ((price - x * offer) / (1 - x), 1 - x) if (offer - close) * x > rules["tender.premium"] * close else None
        if kind == "spin-off":
            estimate, currency = action.get("price"), facts.profile(action["other"], action["exDate"])["currency"]
            return price - (ratio(action) * rates.convert(estimate, currency, line.currency) if estimate else ZERO), ONE
        return None

    def effect_on_its_day(self, action: Json, line: Line) -> tuple[Fraction, Fraction] | None:
        return self.effect(action, line, Rates(self.facts, self.facts.step(action["exDate"], -1)))

    def new_line(self, given: Json, day: Day, closed_by: Day = "") -> Line:
        facts, instrument = self.facts, given["instrument"]
        closed = facts.last_closed(instrument, closed_by or day)
        origin = {} if closed else facts.origin(instrument, day)
        require(closed or origin, f"{instrument} has no price by {day}")
        since, price = closed or origin["exDate"], facts.closes[closed][instrument][0] if closed else origin.get("price", ZERO)
        currency = facts.profile(instrument, since)["currency"]
        line = Line(instrument, currency, ONE, ONE, ONE, price, closed or None, origin.get("exDate"), origin.get("instrument"))
        for action in facts.between(instrument, since, day):
            if effect := self.effect_on_its_day(action, line):
                line.price, line.adjusted_on = carry(effect[0]), action["exDate"]
        return self.weighted(line, given)

    def as_it_stood(self, line: Line, day: Day) -> Line:
        """A copy, at the instrument's price of an earlier day if it had one."""
        had_price = self.facts.has_price(line.instrument, day)
        return self.new_line({"instrument": line.instrument}, day) if had_price else replace(line)

    def weighted(self, line: Line, given: Json) -> Line:
        free_float = ONE if self.index["weighting"] == "full" else given.get("freeFloat", ONE)
        return replace(line, shares=given.get("shares", ONE), free_float=free_float, capping=given.get("capping", ONE))

    def qualifies(self, instrument: str, day: Day = "") -> bool:
        p, index = self.facts.profile(instrument, day or self.day), self.index
        rules = self.facts.rules(index["treatments"], self.day)
        lists = self.facts.rules(review_book(index), self.day) if review_book(index) else {}
        industry = p.get("industry", "")
        entries = [f"segment.{p['market']}.{p.get('segment')}", f"industry.{industry}"]
        entries += [f"industry.{industry}00"] * (len(industry) == 6) + [f"kind.{p['kind']}"] * (p["kind"] != "ordinary")
        return bool(
            (p["market"] in index["markets"] or not index["markets"])
            and rules.get("admits." + p["kind"])
            and (p["continuous"] or not rules.get("continuous.required"))
            and (p["currency"] == "EUR" or not index["euroOnly"])
            and not any(lists.get(f"excludes.{entry}") for entry in entries)
        )

    def admits(self, instrument: str, announced: Day = "", day: Day = "") -> bool:
        facts, day = self.facts, day or self.day
        if not self.qualifies(instrument, day) or self.index.get("review") not in (*BEL, *EUROPE):
            return self.qualifies(instrument, day)
        p = facts.profile(instrument, day)
        if facts.latest("eligibility", f"{facts.family}/{instrument}", day).get("decision") == "excluded":
            return False
        if "holds" in p and self.bars_its_holder(p["holds"], day):
            return False
        if self.index["review"] not in BEL:
            return bool(p["mainListing"])
        rules = facts.rules("bel", day)
        notice, holders = facts.latest("free-float", instrument, day), facts.latest("shareholdings", instrument, day)
        free = notice.get("freeFloat", ONE)
        if holders.get("date", "") > notice.get("date", ""):
            free = 1 - sum(h["stake"] for h in holders["holdings"] if is_block(h, holders["holdings"], rules["free_float.block"]))
        return not (
            rounded(free / rules["free_float.band"], 0) * rules["free_float.band"] < rules["screen.free_float"]
            or (p.get("listed", day) < announced and not facts.spans(p["listed"], self.previous, rules["screen.listed_days"]))
            or rules.get(f"{self.index['review']}.excludes.isin.{p.get('isin', instrument)}")
        )

    def bars_its_holder(self, held: str, day: Day) -> bool:
        if self.index["review"] in BEL and self.facts.calculation > 1:
            return any(held in one.lines for one in self.family)
        return not self.index["markets"] or self.facts.profile(held, day)["market"] in self.index["markets"]

    def is_foreign(self, instrument: str) -> bool:
        p, rules = self.facts.profile(instrument, self.day), self.facts.rules("all-share", self.day)
        market = p["market"] if self.facts.calculation == 1 else p.get("referenceMarket", p["market"])
        return not rules.get(f"country.{market}.{p['country']}") and p["country"] != self.index.get("sparedCountry")

    def is_secondary(self, instrument: str) -> bool:
        return not self.facts.profile(instrument, self.day)["mainListing"] and self.is_foreign(instrument)

    def ceases_to_qualify(self, line: Line) -> bool:
        return self.admits(line.instrument, day=self.previous) and not self.admits(line.instrument)

    def is_replaced(self, offer: Json, target: Line) -> bool:
        rules, bidder = self.facts.rules(self.index["treatments"], self.day), offer.get("other", "")
        siblings = [one for one in self.family if one is not self and one.index["exclusive"] and self.index["exclusive"]]
        if "new" not in offer or not rules["takeover.replaces"] or any(bidder in one.lines for one in siblings):
            return False
        if not self.admits(bidder, offer.get("announced", self.previous)):
            return False
        if not offer.get("amount"):
            return True
        cash, rates = self.amount(offer, target.currency), Rates(self.facts, offer["announced"])
        if self.facts.calculation == 1 or self.facts.has_price(bidder, offer["announced"]):
            then = self.new_line({"instrument": bidder}, offer["announced"])
            shares = ratio(offer) * rates.convert(then.price, then.currency, target.currency)
        else:  # The market has not priced the bidder, but it has priced the offer as a whole.
            then = self.as_it_stood(target, offer["announced"])
            shares = rates.convert(then.price, then.currency, target.currency) - cash
        return bool(shares >= rules["takeover.share_part"] * (shares + cash))

    def bidder(self, due: list[Json], offer: Json, target: Line) -> Line:
        """Its own line, or the one that it would get."""
        facts, other = self.facts, offer["other"]
        given = {"instrument": other, **part_for(offer, target)}
        if facts.calculation == 1:
            return self.lines.get(other) or self.new_line(given, self.previous)
        links = chain_from(due, offer["instrument"])
        is_circle = "new" in links[-1] and any(link["instrument"] == links[-1]["other"] for link in links)
        require(not is_circle, f"the takeovers {', '.join(link['id'] for link in links)} go round in a circle")
        if other in self.lines:
            return self.lines[other]
        for left in facts.between(other, "", self.previous, *EXITS)[-1:]:
            is_late = any(action.get("late") is left for action in due)
            has_traded = facts.last_closed(other, self.previous) >= left["exDate"]
            require(is_late or has_traded, f"the takeover {offer['id']} offers shares in {other}, which left on {left['exDate']}")
        return self.newcomer(due, given)

    def newcomer(self, due: list[Json], given: Json) -> Line:
        """Without a price it joins at the one that the day's offers imply, which is worked out before any target leaves."""
        instrument = given["instrument"]
        if self.facts.has_price(instrument, self.previous):
            return self.new_line(given, self.previous)
        currency = self.facts.profile(instrument, self.day)["currency"]
        if instrument not in self.implied_prices:
            value = shares = ZERO
            for offer, target, index_shares in self.targets(due, instrument):
                less_cash = target.price - self.amount(offer, target.currency)
                value += self.rates.convert(less_cash * index_shares, target.currency, currency)
                shares += ratio(offer) * index_shares
            require(value > 0, f"{instrument} has no close, and the offers for its targets leave its shares no value")
            self.implied_prices[instrument] = carry(value / shares)
        return self.weighted(Line(instrument, currency, ONE, ONE, ONE, self.implied_prices[instrument], None, None, None), given)

    def targets(self, due: list[Json], bidder: str) -> Iterator[tuple[Json, Line, Fraction]]:
        """The lines that a bidder replaces, each with its offer, and its index shares once its own targets have joined it."""
        for offer in (a for a in due if "new" in a and a.get("other") == bidder and a is exit_of(due, a["instrument"])):
            held = self.lines.get(offer["instrument"])
            gained = sum((ratio(earlier) * shares for earlier, _, shares in self.targets(due, offer["instrument"])), ZERO)
            if index_shares := gained + (held.index_shares if held else ZERO):
                target = held or self.newcomer(due, {"instrument": offer["instrument"]})
                if self.is_replaced(offer, target):
                    yield offer, target, index_shares

    def held(self, due: list[Json], *types: str) -> Iterator[tuple[Json, Line]]:
        """Lazily, because one action can bring in or take out the line of the next."""
        return ((a, self.lines[a["instrument"]]) for a in due if a["type"] in types and a["instrument"] in self.lines)

    def on_cum_day(self, action: Json, line: Line) -> Line:
        """At the price that an action met: the close before its ex-date, after the actions that come before it."""
        eve = plus(action["exDate"], -1)
        cum, same_day = self.as_it_stood(line, eve), self.facts.between(line.instrument, eve, action["exDate"])
        for earlier in same_day[: same_day.index(action)]:
            if effect := self.effect_on_its_day(earlier, cum):
                cum.price = carry(effect[0])
        return cum

    def factors(self, action: Json, line: Line) -> tuple[Fraction, Fraction] | None:
        """What an action did to the price and to the shares on its real ex-date."""
        cum = self.on_cum_day(action, line)
        effect = self.effect_on_its_day(action, cum)
        return effect and (effect[0] / cum.price if cum.price else 1 / effect[1], effect[1])

    def late_child(self, action: Json, parent: Line) -> Line:
        """It may have traded since, and then has a better price than its estimate."""
        if action["other"] in self.lines:
            return self.lines[action["other"]]
        child = self.new_line({"instrument": action["other"], **part_for(action, parent)}, self.previous)
        return replace(child, spun_off_from=parent.instrument)

    def claim_late(self, dividend: Json, line: Line) -> None:
        """It is owed on the shares of its own cum-day, not on those that splits and issues have made of them since."""
        index_shares, cum = line.index_shares, self.on_cum_day(dividend, line)
        for action in self.facts.between(line.instrument, plus(dividend["exDate"], -1), self.previous, *ADJUSTING):
            if self.index["weighting"] != "price" and self.facts.catch_ups.get(action["id"], "") <= self.previous:
                index_shares /= (self.factors(action, line) or (ONE, ONE))[1]
        price = carry(self.rates.convert(cum.price, cum.currency, line.currency))
        self.dividends.append({"action": dividend, "line": line, "P": price, "N": index_shares, "late": True})

    def revalue(self, line: Line, late: list[Json]) -> dict[str, Fraction]:
        """Values a line as if it were not ex its late actions. Gives the price to which each of those must bring it back."""
        ex_prices, price = {}, line.price
        for action in (a for a in reversed(late) if (line.closed_on or "") >= a["exDate"]):
            ex_prices[action["id"]] = price
            if action["type"] == "spin-off":
                price = carry(price + self.handed_out(action, line, self.late_child(action, line)))
            else:
                price = carry(price / (self.factors(action, line) or (ONE, ONE))[0])
        cause = next((action for action in late if action["type"] not in DIVIDENDS), None)
        if cause and price != line.price:
            self.reprice(cause, line, price)
            line.price = price
        return ex_prices

    def reprice(self, cause: Json, line: Line, price: Fraction) -> None:
        """The index bears the difference. A coming composition has no level to bear it."""
        if self.state.divisor:
            difference = self.worth(line, (price - line.price) * line.index_shares)
            points, self.to_keep = carry(difference / self.state.divisor), self.to_keep + difference
            self.note("exit-prices", cause, last_price=line.price, exit_price=carry(price), points=points)

    def catch_up(self, due: list[Json]) -> None:
        """Step 0, from version 2."""
        late: dict[str, list[Json]] = defaultdict(list)
        for action in in_order(a["late"] for a in due if "late" in a and a["type"] not in EXITS and self.facts.calculation > 1):
            late[action["instrument"]].append(action)
        for line in (self.lines[instrument] for instrument in late if instrument in self.lines):
            ex_prices = self.revalue(line, late[line.instrument])
            for action in late[line.instrument]:
                if action["type"] in DIVIDENDS:
                    self.claim_late(action, line)
                elif action["type"] == "spin-off":
                    self.spin_off(action, line, self.late_child(action, line), ex_prices.get(action["id"]))
                elif action["type"] in ADJUSTING:
                    factors = self.factors(action, line)
                    on_price, on_shares = factors or (ONE, ONE)
                    self.apply(action, line, ex_prices.get(action["id"], on_price * line.price), on_shares, bool(factors))

    def exit_price(self, due: list[Json], action: Json, line: Line) -> Fraction:
        if self.is_replaced(action, line):
            bidder = self.bidder(due, action, line)
            onward = exit_of(due, bidder.instrument) if self.facts.calculation > 1 else {}
            price = self.exit_price(due, onward, bidder) if onward else bidder.price
            return ratio(action) * self.rates.convert(price, bidder.currency, line.currency) + self.amount(action, line.currency)
        if "price" in action:
            return self.cash(action, action["price"], line.currency)
        halts = self.facts.between(line.instrument, "", action["exDate"], "suspension", "resumption")
        return ZERO if action["type"] == "removal" and halts and halts[-1]["type"] == "suspension" else line.price

    def set_exit_prices(self, due: list[Json]) -> None:
        """Step 1."""
        for action, line in self.held(due, *EXITS):
            if line.instrument not in self.exit_prices:
                price = self.exit_prices[line.instrument] = self.exit_price(due, action, line)
                if (price - line.price) * line.index_shares:
                    self.reprice(action, line, price)

    def recompose(self) -> None:
        """Step 2."""
        facts, code = self.facts, self.state.code
        launched, given = facts.latest("launch", code)["date"], facts.latest("composition", code, plus(self.day, -1))
        review = next((r for r in facts.reviews.values() if self.previous <= r["dates"]["effective"] < self.day), None)
        if given and given["date"] >= self.previous and given["date"] > launched:
            kind, cause = "composition", given
            lines = [self.lines.get(x["instrument"]) or self.new_line(x, self.previous) for x in given["lines"]]
            coming = [self.weighted(line, x) for line, x in zip(lines, given["lines"])]
        elif review and review_book(self.index) and launched <= review["dates"]["cutOff"]:
            kind, cause, coming = "review", review, []
            for x in bring_forward(facts, review, self.previous)[code].ordered():
                figures = {"shares": x.shares, "freeFloat": x.free_float, "capping": x.capping}
                coming.append(self.weighted(self.lines.get(x.instrument, x), figures))
        else:
            return
        self.entry({"event": cause["event"]}, self.value(*coming) - self.value(*self.lines.values()), kind)
        self.lines = self.state.lines = {line.instrument: line for line in coming}

    def let_leave(self, due: list[Json]) -> None:
        """Step 3. From version 2, a target goes before a bidder that leaves too."""
        leavers = [action for action in due if action["type"] in (*EXITS, "spin-off")]
        if self.facts.calculation > 1:
            leavers.sort(key=lambda a: len(chain_from(due, a["instrument"])) if a["type"] in EXITS else 1, reverse=True)
        for action, line in self.held(leavers, *EXITS, "spin-off"):
            if action["type"] == "spin-off":
                children = [a["other"] for a, parent in self.held(due, "spin-off") if parent is line]
                if self.ceases_to_qualify(line) and not any(map(self.admits, children)):
                    self.leave(line, action)
            elif self.is_replaced(action, line):
                bidder, gained = self.bidder(due, action, line), ratio(action) * line.index_shares
                price = self.exit_prices.get(bidder.instrument, bidder.price)
                self.entry(action, self.worth(bidder, gained * price) - self.take_out(line))
                self.gain(bidder, gained)
            else:
                self.leave(line, action)
        for line in reversed(self.state.ordered()):
            if line.spun_off_from and not line.awaits_close:
                line.spun_off_from = None
                tests_listing = self.facts.calculation == 1 and self.index["kind"] == "all-share"
                if not self.admits(line.instrument) or (tests_listing and self.is_secondary(line.instrument)):
                    self.leave(line, self.facts.origin(line.instrument, self.day), "spin-off")

    def can_be_listed(self, instrument: str, closed_by: Day) -> bool:
        if not self.facts.latest("instrument", instrument, self.day) or not self.qualifies(instrument):
            return False
        closed = self.facts.last_closed(instrument, closed_by)
        return bool(closed) and not self.facts.between(instrument, closed, self.day, *EXITS)

    def main_lines(self, instruments: list[str], day: Day) -> list[str]:
        def turnover(instrument: str) -> Fraction:
            closes = (self.facts.closes[d].get(instrument, (ZERO, ZERO)) for d in self.facts.year(day))
            traded = sum((close * volume for close, volume in closes), ZERO)
            return Rates(self.facts, day).convert(traded, self.facts.profile(instrument, day)["currency"], "EUR")

        companies = defaultdict(list)
        for instrument in sorted(instruments, key=by_id):
            companies[self.facts.profile(instrument, day).get("company", (instrument,))].append(instrument)
        return sorted((max(lines, key=turnover) if lines[1:] else lines[0] for lines in companies.values()), key=by_id)

    def follow_market(self) -> None:
        """Step 4, for the index without a parent."""
        facts, previous, day = self.facts, self.previous, self.day
        rules = facts.rules("all-share", day)
        test_day = previous[:7] != day[:7] and (int(day[5:7]) - rules["foreign.first_month"]) % rules["foreign.every_months"] == 0
        assessed = facts.step(plus(day[:8] + "01", -1)[:8] + "01", -1)

        def passes(instrument: str) -> bool:
            year, p = facts.year(assessed), facts.profile(instrument, day)
            counts = [(d, facts.listed_shares(instrument, d)) for d in year]
            turned = [facts.closes[d].get(instrument, (ZERO, ZERO))[1] / shares for d, shares in counts if shares]
            old_enough = "listed" not in p or facts.spans(p["listed"], assessed, rules["foreign.listed_days"])
            velocity = sum(turned, ZERO) * len(year) / (len(turned) or 1)
            return old_enough and bool(p["mainListing"] or velocity >= rules["foreign.velocity"])

        def arrives(instrument: str) -> bool:
            changed = facts.latest("instrument", instrument, previous) is not facts.latest("instrument", instrument, day)
            p = facts.profile(instrument, day)
            trades_elsewhere = not p["mainListing"] or p.get("soleListing") is False
            if not (changed or test_day and trades_elsewhere or instrument in recent):
                return False
            waits = trades_elsewhere and self.is_foreign(instrument)
            return self.can_be_listed(instrument, previous) and (not waits or test_day and passes(instrument))

        earlier = facts.step(previous, -1)
        recent = {instrument for d, closes in facts.closes.items() if earlier < d <= previous for instrument in closes}
        candidates = [x for x, rows in facts.known["instrument"].items() if rows and x not in self.lines and arrives(x)]
        sitting = [line.instrument for line in self.state.ordered() if not line.awaits_close]
        for x in sitting:
            if not self.qualifies(x) or (test_day and self.is_secondary(x) and not passes(x)):
                self.leave(self.lines[x], {}, "listing")
        sitting = [x for x in sitting if x in self.lines]
        taken = {facts.profile(x, day).get("company", "") for x in sitting}
        free = [x for x in candidates if facts.profile(x, day).get("company") not in taken]
        kept = self.main_lines(sitting + candidates if test_day else free, previous)
        for x in sitting:
            if test_day and x not in kept:
                self.leave(self.lines[x], {}, "listing")
        for x in kept:
            if x not in self.lines:
                shares = facts.listed_shares(x, previous) or facts.listed_shares(x, day)
                self.join(self.new_line({"instrument": x, "shares": shares}, previous))

    def part_of(self, parent: State) -> dict[str, Line]:
        def belongs(line: Line) -> bool:
            instrument = str(line.spun_off_from) if line.awaits_close else line.instrument
            in_industry = "industry" not in self.index or self.facts.industry(instrument, self.day) == self.index["industry"]
            return in_industry and (self.facts.profile(instrument, self.day)["continuous"] or not self.index["continuousOnly"])

        return {line.instrument: replace(line) for line in parent.ordered() if belongs(line)}

    def follow_parent(self, parent: State) -> None:
        """Step 4, for the others."""
        members = self.part_of(parent)
        for line in self.state.ordered():
            if line.instrument not in members:
                self.leave(line, {}, "listing")
        for line in members.values():
            if line.instrument not in self.lines:
                self.join(line)

    def adjust(self, due: list[Json]) -> None:
        """Step 5."""
        remaining = [action for action in due if "late" not in action or self.facts.calculation == 1]
        for action, line in self.held(remaining, *DIVIDENDS, *ADJUSTING):
            if action["type"] in DIVIDENDS:
                self.dividends.append({"action": action, "line": line, "P": line.price, "N": line.index_shares})
            elif action["type"] == "spin-off":
                self.spin_off(action, line, self.child(action, line))
            else:
                effect = self.effect(action, line, self.rates)
                price, k = effect or (line.price, ONE)
                self.apply(action, line, price, k, bool(effect))

    def apply(self, action: Json, line: Line, price: Fraction, k: Fraction, has_effect: bool) -> None:
        k = ONE if self.index["weighting"] == "price" else k
        self.entry(action, self.worth(line, (k * price - line.price) * line.index_shares))
        if has_effect:
            line.price, line.adjusted_on = carry(price), action["exDate"]
            line.shares = line.shares if k == 1 else carry(k * line.shares)

    def child(self, action: Json, parent: Line) -> Line:
        other, ex_date = action["other"], action["exDate"]
        currency, price = self.facts.profile(other, ex_date)["currency"], action.get("price", ZERO)
        shares = (carry(ratio(action) * parent.shares), parent.free_float, parent.capping)
        return self.lines.get(other) or Line(other, currency, *shares, price, None, ex_date, parent.instrument)

    def handed_out(self, action: Json, parent: Line, child: Line) -> Fraction:
        return ratio(action) * self.rates.convert(child.price, child.currency, parent.currency) if child.price else ZERO

    def spin_off(self, action: Json, parent: Line, child: Line, ex_price: Fraction | None = None) -> None:
        parent.price = carry(parent.price - self.handed_out(action, parent, child)) if ex_price is None else ex_price
        parent.adjusted_on = action["exDate"]
        if self.ceases_to_qualify(parent):
            parent.spun_off_from = parent.instrument
        self.gain(child, ratio(action) * parent.index_shares)
        self.entry(action, ZERO)

    def count_shares(self, due: list[Json]) -> None:
        """Step 6."""
        for line in self.state.ordered():
            if not line.awaits_close and (shares := self.facts.listed_shares(line.instrument, self.day)) != line.shares:
                before, line.shares = self.value(line), shares
                self.entry(self.facts.latest("shares", line.instrument, self.day), self.value(line) - before, "shares")
        for dividend in (dividend for dividend in self.dividends if "late" not in dividend):
            line, ex_date = dividend["line"], dividend["action"]["exDate"]
            later = [a for a in due if a["instrument"] == line.instrument and a["exDate"] >= ex_date]
            dividend["N"] = line.index_shares / share_factor(later)

    def take(self, line: Line, close: Fraction, day: Day) -> None:
        line.price, line.closed_on, line.adjusted_on = close, day, None
        line.currency = self.facts.profile(line.instrument, day)["currency"]

    def take_closes(self) -> None:
        for day in sorted(d for d in self.facts.closes if self.previous < d <= self.day):
            for line in self.lines.values():
                if line.instrument in self.facts.closes[day] and (line.adjusted_on or "") <= day:
                    self.take(line, self.facts.closes[day][line.instrument][0], day)

    def take_prices(self) -> Rates:
        """The closes, or for an index that never opened the prices of its last tick. Gives the rates that go with them."""
        unopened = self.facts.known["pre-opening-close"][self.state.code].get(self.day)
        if not unopened:
            self.take_closes()
            return Rates(self.facts, self.day)
        for last in (last for last in unopened["prices"] if last["instrument"] in self.lines):
            self.take(self.lines[last["instrument"]], last["price"], self.day)
        quotes = {rate["currency"]: rate["perEur"] for rate in unopened["rates"]}
        return Rates(self.facts, self.previous, given={**self.state.rates, **quotes})

    def closing_value(self, rates: Rates) -> Fraction:
        self.rates, self.exit_prices = rates, {}
        values = [(line, self.value(line)) for line in self.state.ordered()]
        total, self.state.rates = sum((value for _, value in values), ZERO), dict(self.rates.used)
        for line, value in values:
            row = {**vars(line), "rate": carry(self.worth(line, ONE)), "weight": carry(value / (total or 1))}
            self.rows["lines"].append({k: v for k, v in row.items() if k not in ("adjusted_on", "spun_off_from")})
        return total

    def set_divisor(self) -> None:
        """Step 7, and the day's dividend points."""
        state, value, divisor = self.state, self.to_keep, self.state.divisor
        level_to_keep, shown = value / divisor or state.level, divisor
        for entry in self.rows["divisor-changes"]:
            value += entry["value_change"]
            entry["divisor_before"], entry["value_change"] = shown, carry(entry["value_change"])
            entry["divisor_after"] = shown = carry(value / level_to_keep) or divisor
        state.divisor = divisor if value == self.to_keep else shown
        self.opening_value, self.points = value, [self.pay(dividend) for dividend in self.dividends]

    def reach(self, state: State, closing: Fraction) -> None:
        """Step 8, at a close or a tick."""
        last, points = state.level, self.points
        if closing and not self.opening_value:
            state.divisor = carry(closing / last)
        state.level = carry(closing / state.divisor) or last
        state.gross = carry(state.gross * (state.level + sum(gross for gross, _ in points)) / last)
        state.net = carry(state.net * (state.level + sum(net for _, net in points)) / last)

    def pay(self, dividend: Json) -> tuple[Fraction, Fraction]:
        action, currency = dividend["action"], self.index["currency"]
        if "amount" in action:
            declared, amount = action["amount"], self.amount(action, currency)
        else:
            declared = dividend["P"] * ratio(action) / (1 + ratio(action))
            amount = self.cash(action, declared, currency, dividend["line"].currency)
        country = self.facts.profile(action["instrument"], action["exDate"])["country"]
        tax = self.facts.latest("tax", country, action["exDate"])["withholding"]
        points = amount * dividend["N"] / self.state.divisor
        figures = {"amount": carry(amount), "index_shares": carry(dividend["N"]), "gross_points": carry(points)}
        dividend.update(declared=declared, points=points, figures=figures)
        self.note("dividends", action, **figures, withholding=tax, net_points=carry(points * (1 - tax)))
        return points, points * (1 - tax)

    def count_points(self, parent: IndexDay, due: list[Json]) -> None:
        """A dividend point index."""
        state, rules = self.state, self.facts.rules("dividend", self.previous)
        first = date(int(self.previous[:4]), int(rules["settlement.month"]), 1)
        friday = plus(first.isoformat(), (4 - first.weekday()) % 7 + 7 * (int(rules["settlement.friday"]) - 1))
        if self.previous <= self.facts.step(plus(friday, 1), -1) < self.day:
            state.level, state.entitlements = ZERO, []
        for paid in (dividend for dividend in parent.dividends if dividend["declared"]):
            state.level += paid["points"]
            state.entitlements.append([paid["action"]["id"], carry(paid["declared"]), carry(paid["points"] / paid["declared"])])
            self.note("dividends", paid["action"], **paid["figures"])
        for action in due:
            if counted := next((e for e in state.entitlements if e[0] == action.get("corrects")), None):
                difference, counted[1] = action["amount"] - counted[1], action["amount"]
                state.level += difference * counted[2]
                self.note("dividends", action, amount=carry(difference), gross_points=carry(difference * counted[2]))
        state.level = carry(state.level)

    def launch(self, launch: Json, family: dict[str, State]) -> bool:
        """Step 9. False for a sector index that has no value yet."""
        facts, state, day = self.facts, self.state, self.day
        state.level = carry(launch["level"])
        if self.index["kind"] == "dividend":
            return True
        if self.index["kind"] == "basket":
            given = facts.known["composition"][state.code][launch["date"]]["lines"]
        elif "parent" in self.index:
            given = []
            self.lines.update(self.part_of(family[self.index["parent"]]))
        else:
            listed = [x for x in facts.known["instrument"] if self.can_be_listed(x, day) and not self.is_secondary(x)]
            given = [{"instrument": x, "shares": facts.listed_shares(x, day)} for x in self.main_lines(listed, day)]
        self.lines.update({x["instrument"]: self.new_line(x, day) for x in given})
        value = self.closing_value(Rates(facts, day))
        state.net, state.gross = (carry(launch.get(name, launch["level"])) for name in ("net", "gross"))
        state.divisor = carry(value / launch["level"])
        figures = {"value_change": carry(value), "divisor_before": ZERO, "divisor_after": state.divisor}
        self.note("divisor-changes", launch, kind="launch", **figures)
        return value > 0


def part_for(action: Json, line: Line) -> Json:
    """The figures of the line that a takeover or a spin-off makes from another."""
    return {"shares": carry(ratio(action) * line.shares), "freeFloat": line.free_float, "capping": line.capping}


def is_block(holding: Json, holdings: list[Json], least: Fraction) -> bool:
    kind, concert = holding["kind"], [h for h in holdings if "concert" in h and h["concert"] == holding.get("concert")]
    group = [h for h in holdings if h["holder"] == holding["holder"]]
    for kinds in (("employees", "management"), ("treasury",)):
        group = [h for h in holdings if h["kind"] in kinds] if kind in kinds else group
    if kind in ("fund", "pension-fund") and not any(h["boardSeat"] for h in group):
        group = []
    return any(sum(h["stake"] for h in together) >= least for together in (concert, group) if together)


def bring_forward(facts: Facts, review: Json, through: Day) -> dict[str, State]:
    previous, coming = review["dates"]["cutOff"], {one["index"]: State(one["index"]) for one in review["indices"]}
    for one in review["indices"]:
        index = IndexDay(facts, coming[one["index"]], previous, previous)
        index.lines.update({x["instrument"]: index.new_line(x, previous) for x in one["lines"]})
    unapplied = list(review["weights"])
    for day in [*facts.days(previous, through), ""]:
        while unapplied and (not day or day > review["dates"]["weighting"]):
            weights = unapplied.pop()
            factors = {x["instrument"]: x["factor"] for x in weights["factors"]}
            for line in coming[weights["index"]].lines.values():
                line.capping = factors.get(line.instrument, ONE) if line.price else line.capping
        if day:
            family, due = [IndexDay(facts, state, previous, day) for state in coming.values()], facts.due(previous, day)
            for index in family:
                index.family = family
            for index in family:
                index.catch_up(due)
            for index in family:
                index.let_leave(due)
            for index in family:
                index.adjust(due)
                index.take_closes()
            previous = day
    return coming


@dataclass
class Family:
    day: Day
    states: dict[str, State]

    def next_day(self, facts: Facts) -> Day:
        """NEVER once all its indices have ended."""
        earliest, ends = self.day and facts.step(self.day, 1), {i["code"]: facts.end_of(i["code"]) for i in facts.launched}
        if earliest and set(ends.values()) == {NEVER}:
            return earliest
        firsts = {code: max(earliest, facts.step(plus(facts.latest("launch", code)["date"], -1), 1)) for code in ends}
        return min((day for code, day in firsts.items() if day <= ends[code]), default=NEVER)

    def is_missing(self, facts: Facts, code: str, day: Day) -> bool:
        return code not in self.states and day <= facts.end_of(code)

    def start_sectors(self, facts: Facts, parent: str, day: Day, published_from: Day | None) -> list[IndexDay]:
        industries = {facts.industry(x, day) for x in self.states[parent].lines} - {""}
        codes = [f"{parent}-{industry}" for industry in industries if self.is_missing(facts, f"{parent}-{industry}", day)]
        launch = {"level": facts.rules("all-share", day)["sector.base_level"]}
        sectors = [IndexDay(facts, State(code, published_from), day, day) for code in codes]
        sectors = [sector for sector in sectors if sector.launch(launch, self.states)]
        self.states.update({sector.state.code: sector.state for sector in sectors})
        return sectors

    def open(self, facts: Facts) -> dict[str, IndexDay]:
        """Takes every index to the opening of the next trading day."""
        previous, day = self.day, self.next_day(facts)
        require(day != NEVER, f"every index of the family has ended by {previous}, but more is published")
        for code in [code for code in self.states if facts.index(code)["hasSectors"] and previous[:4] < day[:4]]:
            month = int(facts.rules("all-share", previous)["sector.published_month"])
            self.start_sectors(facts, code, previous, f"{int(previous[:4]) + 1}-{month:02}-01")
        self.states = {code: state for code, state in self.states.items() if day <= facts.end_of(code)}
        days = {code: IndexDay(facts, self.states[code], previous, day) for code in sorted(self.states)}
        family, due = [one for one in days.values() if one.index["kind"] != "dividend"], facts.due(previous, day)
        all_share = [one for one in family if one.index["kind"] == "all-share"]
        for one in family:
            one.family, one.to_keep = family, one.value(*one.lines.values())
        for one in family:
            one.catch_up(due)
        for one in family:
            one.set_exit_prices(due)
        for one in (one for one in family if one.index["kind"] == "basket"):
            one.recompose()
        for one in family:
            one.let_leave(due)
        for market in (one for one in all_share if "parent" not in one.index):
            market.follow_market()
            for one in (one for one in all_share if one is not market):
                one.follow_parent(market.state)
        for one in family:
            one.adjust(due)
            if one in all_share:
                one.count_shares(due)
            one.set_divisor()
        for one in (one for one in days.values() if one not in family):
            one.count_points(days[one.index["parent"]], due)
        return days

    def close(self, facts: Facts) -> dict[str, IndexDay]:
        """Goes on to the next trading day, and gives the indices that are published on it."""
        previous, day, days = self.day, self.next_day(facts), self.open(facts)
        for one in (one for one in days.values() if one.index["kind"] != "dividend"):
            one.reach(one.state, one.closing_value(one.take_prices()))
        launches = [facts.latest("launch", i["code"]) for i in sorted(facts.launched, key=lambda i: "parent" in i)]
        starting = {x["index"]: x for x in launches if previous < x["date"] <= day and self.is_missing(facts, x["index"], day)}
        for code, launch in starting.items():
            days[code] = IndexDay(facts, self.states.setdefault(code, State(code)), day, day)
            days[code].launch(launch, self.states)
        for code in (code for code in starting if facts.index(code)["hasSectors"]):
            days.update({sector.state.code: sector for sector in self.start_sectors(facts, code, day, None)})
        for state in self.states.values():
            state.published_from = state.published_from if (state.published_from or "") > day else None
        self.day = day
        return {code: days[code] for code in sorted(days) if not self.states[code].published_from}


def second(time: str) -> int:
    return int(time[:2]) * 3600 + int(time[3:5]) * 60 + int(time[6:8])


class LiveIndex:
    """One index from its opening on, by "In the log" in docs/intraday.md."""

    def __init__(self, opened: IndexDay) -> None:
        self.opened, facts, day, code = opened, opened.facts, opened.day, opened.state.code
        self.counts_points = opened.index["kind"] == "dividend"
        index = facts.index(opened.index["parent"]) if self.counts_points else opened.index
        rules = facts.rules("all-share" if index["kind"] == "all-share" else review_book(index) or index["treatments"], day)
        start, end = (second(self.clock(rules[f"session.{x}_time"])) for x in ("start", "end"))
        self.share = rules.get(f"{index.get('review', code)}.opening.share", rules["opening.share"])
        self.share_counts_from = start + rules["opening.wait_seconds"]
        if self.counts_points:
            own = facts.rules("dividend", day)
            start = second(self.clock(own.get(f"{code}.points_time", own["points_time"])))
        early = facts.known["holiday"][index["calendar"]].get(day, {}).get("closesAt", "24:00:00")
        self.ticks = range(start, min(end, second(early)), int(rules["session.interval_seconds"]))
        self.lines = [(x, x.index_shares, facts.profile(x.instrument, day)["currency"]) for x in opened.lines.values()]
        for line, _, currency in self.lines:
            for quoted_in in (line.currency, currency):  # Fixes each rate of the previous close before more facts are read.
                opened.rates.convert(ONE, quoted_in, index["currency"])

    @staticmethod
    def clock(hhmm: Fraction) -> str:
        return f"{int(hhmm) // 100:02}:{int(hhmm) % 100:02}:00"

    def status(self, now: int, control: str, prices: dict[str, Decimal], so_far: list[Json]) -> str:
        """Empty if it has no level at this tick."""
        if now not in self.ticks or control == "suspend" or self.counts_points and (so_far or control == "delay"):
            return ""
        if control == "indicative" or self.counts_points:
            return "indicative" if control == "indicative" else "closing"
        if any(row["status"] == "opening" for row in so_far):
            return "live"
        traded = [line for line, _, _ in self.lines if prices.get(line.instrument)]
        enough = now >= self.share_counts_from and self.opened.value(*traded) >= self.share * self.opened.opening_value
        return "opening" if control != "delay" and (not self.share or len(traded) == len(self.lines) or enough) else "pre-opening"

    def levels(self, prices: dict[str, Decimal], quotes: dict[str, Fraction]) -> list[Fraction]:
        opened, state = self.opened, replace(self.opened.state)
        if not self.counts_points:
            rates = replace(opened.rates, used={c: quotes.get(c) or rate for c, rate in opened.rates.used.items()})
            sums: dict[str, Fraction] = defaultdict(Fraction)
            for line, index_shares, currency in self.lines:
                price = prices.get(line.instrument)
                sums[currency if price else line.currency] += index_shares * (Fraction(price) if price else line.price)
            opened.reach(state, sum((rates.convert(value, c, opened.index["currency"]) for c, value in sums.items()), ZERO))
        figures = [state.level] if self.counts_points else [state.level, state.net, state.gross]
        return [rounded(figure, int(opened.index["decimals"])) for figure in figures]


class Tape:
    """One day's ticks. `rows` collects the levels of the indices in `live`."""

    def __init__(self, controls: list[Json]) -> None:
        self.controls, self.time = controls, ""
        self.prices: dict[str, Decimal] = {}
        self.quotes: dict[str, Fraction] = {}
        self.rows: dict[str, list[Json]] = defaultdict(list)
        self.started: Json = {}
        self.live: dict[str, LiveIndex] = {}

    def move(self, words: str) -> None:
        at = 0
        for word in words.split():
            if word[0] != ">" and word != "0":
                instrument = self.started["instruments"][at]
                if word[0] == "=":
                    self.prices[instrument] = Decimal(word[1:])
                else:
                    self.prices[instrument] += Decimal(word).scaleb(int(self.prices[instrument].as_tuple().exponent))
            at += int(word[1:]) if word[0] == ">" else 1

    def tick(self, event: Json) -> None:
        tick, position = event["data"], event["position"]
        require(tick["time"] > self.time, f"event {position} publishes {tick['time']} twice, or out of order")
        self.time = tick["time"]
        self.move(tick["prices"])
        self.quotes.update({rate["currency"]: rate["perEur"] for rate in tick.get("rates", [])})
        letters = dict(zip(self.started["indices"], tick["status"]))
        published = dict(zip((code for code in letters if letters[code] != "-"), tick["levels"]))
        for code, index in self.live.items():
            own = (e for e in self.controls if e["data"].get("index", code) == code)
            decided = ((e["data"]["from"], e["position"], e["data"]["control"]) for e in own)
            control = max((d for d in decided if d[0] <= self.time and d[1] < position), default=("", 0, "resume"))[2]
            status = index.status(second(self.time), control, self.prices, self.rows[code])
            levels = index.levels(self.prices, self.quotes) if status else None
            holds = (letters[code], published.get(code)) == (status[:1] or "-", levels)
            require(holds, f"{code} at {self.time} on {tick['date']} is not what follows from the prices in event {position}")
            if levels:
                row = {"date": tick["date"], "time": self.time, "index": code, "position": position, "status": status}
                self.rows[code].append({**row, **dict(zip(("level", "net", "gross"), levels))})

    def gives(self, close: Json) -> bool:
        """Whether a pre-opening close is that of an index that has not opened, with the prices and rates that stand."""
        statuses = {row["status"] for row in self.rows[close["index"]]}
        prices = {x: Fraction(self.prices[x]) for x in self.started.get("instruments", []) if self.prices.get(x)}
        return (
            statuses & {"pre-opening", "opening"} == {"pre-opening"}
            and {last["instrument"]: last["price"] for last in close["prices"]} == prices
            and {rate["currency"]: rate["perEur"] for rate in close["rates"]} == {c: x for c, x in self.quotes.items() if x}
        )

    def range_of(self, code: str) -> Json:
        official = [row["level"] for row in self.rows[code] if row["status"] in ("opening", "live")]
        opened = {"open": official[0], "high": max(official), "low": min(official)} if official else {}
        return {"index": code, "last": self.rows[code][-1]["level"], **opened}


# Part 3: the pack

STANDING = "instruments indices launches rule-books holidays tax-rates eligibility".split()
NOT_EVIDENCE = ("access-", "api-key-", "request-")
TAPE = ("intraday-started", "intraday-published")
EVENT_VERSIONS = dict.fromkeys(("actions-recorded", "instruments-recorded", "four-eyes-set"), (1, 2))  # Others have only 1.
MARKET = "*"
TAKEN_BACK = {"levels-restated": "superseded", "levels-retracted": "retracted"}
DECISIONS = (*TAKEN_BACK, "calculation-adopted")
ENVELOPE = "position type recordedAt actor approver source reason command".split()
RESULTS = "levels lines divisor-changes exit-prices dividends".split()
OTHER_FILES = """manifest.txt report.html verify-pack.py docs/calculation.md docs/log-format.md docs/pack-format.md
    docs/intraday.md evidence/checkpoint.txt evidence/register.tsv evidence/events.jsonl evidence/proofs.jsonl
    evidence/pack.json""".split()


def parse(text: bytes) -> Any:
    def without_repeats(members: list[tuple[str, Any]]) -> Json:
        require(len(dict(members)) == len(members), "an object has a member twice")
        return dict(members)

    return json.loads(text, parse_int=Written, parse_float=Written, object_pairs_hook=without_repeats)


def books(index: Json) -> list[str]:
    """The rule books that an index follows."""
    if index["kind"] == "dividend":
        return ["dividend"]
    tiers = [review_book({"review": index[member]}) for member in ("review", "capping") if member in index]
    return [index["treatments"], *tiers, *["all-share"] * (index["kind"] == "all-share")]


def register_of(checkpoint: list[str]) -> str:
    """The hash on a checkpoint's register line. Empty if it has none."""
    return next((line[9:] for line in checkpoint[3:] if line.startswith("register ")), "")


def calculation_of(event: Json) -> int:
    version = event["data"]["calculation"]
    require(version in CALCULATIONS, f"event {event['position']} was calculated by a version that this program does not know")
    return int(version)


def flatten(data: Json) -> list[Json]:
    cells, rows = {}, []
    for name, value in data.items():
        if isinstance(value, dict):
            rows += flatten(value)
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            rows += [row for item in value for row in flatten(item)]
        elif name != "content":
            cells[name] = value
    return [{**cells, **row} for row in rows or [{}]]


def spelled(value: object) -> str:
    if isinstance(value, list):
        return " ".join(map(spelled, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    return decimal(value) if isinstance(value, Fraction) else "" if value is None else str(value)


def agrees(cell: str, value: object) -> bool:
    if isinstance(value, Fraction):
        return cell == decimal(value) or bool(re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", cell)) and Written(cell) == value
    return cell == ("'" if re.match(r"[\t\r]|\s*[=+@-]", spelled(value)) else "") + spelled(value)


class Report(HTMLParser):
    """Collects the report's citations with their text, and the points of its chart."""

    def __init__(self, html: str) -> None:
        super().__init__()
        self.citations: list[list[str]] = []
        self.charts: list[str] = []
        self.citing = False
        self.feed(html)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        require(not self.citing and tag != "script", "the report has a script, or markup inside a citation")
        self.citing = "data-cite" in given
        self.citations += [[given["data-cite"], ""]] if self.citing else []
        self.charts += [given["points"]] if tag == "polyline" else []

    def handle_data(self, data: str) -> None:
        if self.citing:
            self.citations[-1][1] += data

    def handle_endtag(self, tag: str) -> None:
        self.citing = False


class Pack:
    def __init__(self, path: Path) -> None:
        with path.open("rb") as file, zipfile.ZipFile(file) as archive:
            file.seek(-22, io.SEEK_END)
            is_bare = file.read(4) == b"PK\5\6" and min(entry.header_offset for entry in archive.infolist()) == 0
            require(is_bare, "something was added before or after the zip file")
            entries = [entry for entry in archive.infolist() if entry.file_size or not entry.is_dir()]
            require(sum(entry.file_size for entry in entries) <= LARGEST_PACK, "it unpacks to more than 2 GiB")
            self.files = {entry.filename: archive.read(entry) for entry in entries}
        require(len(self.files) == len(entries), "it has two files of one name")
        for name in OTHER_FILES:
            require(name in self.files, f"{name} is missing")
        self.about: Json = parse(self.files["evidence/pack.json"])
        self.results: dict[tuple[Day, str, int], dict[str, list[Json]]] = {}
        self.tables: dict[str, list[Json]] = defaultdict(list)
        self.tapes: dict[Day, Tape] = {}
        self.to_cite = {run.get(member) for run in self.about["runs"] for member in ("restatement", "until")}

    def lines(self, name: str) -> list[bytes]:
        *lines, rest = self.files[name].split(b"\n")
        require(not rest, f"{name} ends in the middle of a line")
        return lines

    def check_signatures(self, readers_key: str | None) -> None:
        key = self.about["key"]
        title, *listed = signed_lines(self.files["manifest.txt"].decode(), "the manifest", key)
        require(title in ("EventLedger pack 1", "EventLedger pack 2"), "it is not a pack of version 1 or 2")
        self.version = int(title[-1])
        found = {f"{sha256(content).hex()}  {name}" for name, content in self.files.items() if name != "manifest.txt"}
        for line in sorted(found.symmetric_difference(listed)):
            raise Failure(f"{line[66:]} was changed, added or removed after the pack was signed")
        self.checkpoint = signed_lines(self.files["evidence/checkpoint.txt"].decode(), "the checkpoint", key)
        self.origin, size, root = self.checkpoint[:3]
        self.size, self.root, trusted = int(size), base64.b64decode(root), readers_key or key
        for note in self.about["handovers"]:
            title, old, new = signed_lines(note, "a handover", *note.split("\n")[1:3])
            trusted = new if (title, old) == ("EventLedger key handover", trusted) else trusted
        require(trusted == key, f"it is signed by {key}, which is not your key or its successor")

    def check_proofs(self, kept: list[str] | None) -> None:
        self.events: list[Json] = []
        earlier_roots = {self.size: self.root}
        for line, proof in zip_longest(self.lines("evidence/events.jsonl"), self.lines("evidence/proofs.jsonl")):
            require(line and proof, "there is not one proof for each event")
            event = parse(line)
            position = event["position"] = int(event["position"])
            root, earlier_roots[position] = roots(sha256(b"\0" + line), position, self.size, parse(proof))
            require(root == self.root, f"event {position} is not in the checkpoint's log")
            is_known = event["version"] in EVENT_VERSIONS.get(event["type"], (1,))
            require(is_known, f"event {position} is of a version that this program does not know")
            require(not self.events or self.events[-1]["position"] < position, f"event {position} is out of order")
            self.events.append(event)
        if tie := self.about.get("kept"):
            size = int(tie["size"])
            root, earlier_roots[size] = roots(bytes.fromhex(tie["last"]), size, self.size, tie["proof"])
            require(root == self.root, f"event {size} is not in the checkpoint's log")
        if kept:
            origin, size, old_root = kept[0], int(kept[1]), base64.b64decode(kept[2])
            require(origin == self.origin, "your checkpoint is of a log with another first event")
            require(size <= self.size, f"your checkpoint is of {size} events, and the pack knows only {self.size}")
            require(size in earlier_roots, "it cannot be tied to your checkpoint: ask for one made with --checkpoint")
            require(earlier_roots[size] == old_root, "its log does not extend your checkpoint: it was rewritten")

    def check_whole_register(self) -> None:
        """A pack of version 1 has a row for every event, and the log's last event vouches for them."""
        rows, chain = self.lines("evidence/register.tsv"), ""
        require(len(rows) == self.size, "the register does not have a row for each event of the checkpoint")
        vouched = {event["position"]: event["register"] for event in self.events}
        require(self.size in vouched, f"event {self.size} was left out")
        for position, row in enumerate(rows, 1):
            chain = sha256(chain.encode() + row + b"\n").hex()
            require(vouched.get(position, chain) == chain, f"the register is not the one that event {position} vouches for")
        columns = {row: row.decode().split("\t") for row in set(rows)}
        self.register = {position: columns[row] for position, row in enumerate(rows, 1)}

    def check_topics(self, kept: list[str] | None) -> None:
        """A pack of version 2 has the rows of its own topics, and each checkpoint vouches for those up to its size."""
        family = self.index["family"]
        defined = (x for e in self.events if e["type"] == "indices-recorded" for x in e["data"]["facts"] if x["family"] == family)
        topics: dict[str, list[tuple[int, bytes]]] = {name: [] for index in defined for name in (MARKET, family, *books(index))}
        self.register = {}
        for row in self.lines("evidence/register.tsv"):
            topic, position, withheld, *columns = row.decode().split("\t")
            require(topic in topics and int(position) <= self.size, "the register has a row that does not belong in the pack")
            topics[topic].append((int(position), row + b"\n"))
            self.register.update({} if withheld else {int(position): columns})
        for event in self.events:
            listed = self.register.get(event["position"], [""])[0]
            require(listed == event["type"], f"the register does not list event {event['position']} as what it is")

        registers = {int(register["size"]): register for register in self.about["registers"]}
        checkpoints = {"its checkpoint": self.checkpoint, **({"your checkpoint": kept} if kept and register_of(kept) else {})}
        for whose, checkpoint in checkpoints.items():
            size, root = int(checkpoint[1]), base64.b64decode(checkpoint[2]).hex()
            require(size in registers, "it cannot be tied to your checkpoint: ask for one made with --checkpoint")
            parts, salts = registers[size]["parts"], registers[size]["salts"]
            other = f"the register is not the one that {whose} vouches for"
            require(all(re.fullmatch("[0-9a-f]{64}", text) for part in parts.items() for text in part), other)
            listing = "".join(f"{name} {part}\n" for name, part in sorted(parts.items()))
            require(sha256(listing.encode()).hex() == register_of(checkpoint), other)
            for topic, rows in topics.items():
                text = b"".join(row for position, row in rows if position <= size)
                # A longer salt could swallow the first rows.
                require(len(salts[topic].encode()) == 64, other)
                part = sha256(salts[topic].encode() + text).hex() if text else None
                require(parts.get(sha256((root + topic).encode()).hex()) == part, other)

    def check_register(self, kept: list[str] | None) -> None:
        self.index = Facts(self.events, "").read_through(self.size).index(self.about["index"])
        if self.version == 1:
            self.check_whole_register()
        else:
            self.check_topics(kept)

    def check_completeness(self) -> None:
        first, last, horizon = self.about["from"], self.about["to"], self.about["horizon"]
        facts = Facts(self.events, self.index["family"]).read_through(self.size)
        codes = [index["code"] for index in facts.launched]
        self.covered = [self.index["code"]] + ([self.index["parent"]] if self.index["kind"] == "dividend" else [])
        require(horizon <= min(first, *(run["day"] or first for run in self.about["runs"])), "the horizon is too late")
        rows = self.register.values()
        notices = {subject for name, day, subject in rows if name == "message-received" and horizon <= day <= last}
        commands = {event["commandStart"]: event["position"] for event in self.events if "source" in event}

        def is_required(position: int, name: str, day: Day, subject: str) -> bool:
            ours, in_reach = subject == self.index["family"], bool(horizon <= day <= last)
            if name == "fact-withdrawn" or name.removesuffix("-recorded") in STANDING:
                return True
            if name == "file-received":
                return any(start <= position < end for start, end in commands.items())
            if name in (*DECISIONS, "levels-published", "outage-accepted"):
                return ours and (in_reach or name in DECISIONS)
            if name in ("cessations-recorded", "pre-opening-closes-recorded"):
                return facts.find_index(subject).get("family") == facts.family and (in_reach or name == "cessations-recorded")
            if name in ("review-selected", "review-weighted"):
                return bool(ours and horizon[:7] <= day[:7] <= last[:7])
            if name in TAPE:
                return bool(self.about["intraday"] and first <= day <= last)
            if name == "intraday-ended" and self.version > 1:
                return bool(self.about["intraday"] and in_reach)
            if name.startswith(NOT_EVIDENCE) or (name == "compositions-recorded" and subject not in ("", *codes)):
                return False
            if name in ("message-received", "proposal-decided"):
                return subject in notices
            if name.startswith("complaint-") or name == "document-attached":
                return bool(subject in ("", *self.covered) and first <= day <= last)
            return not day or in_reach

        present = {event["position"] for event in self.events}
        for position, row in self.register.items():
            require(position in present or not is_required(position, *row), f"event {position} ({' '.join(row)}) was left out")

    def of_family(self, *types: str) -> list[Json]:
        return [e for e in self.events if e["type"] in types and e["data"]["family"] == self.index["family"]]

    def calculation_at(self, position: int) -> int:
        """The version that the family last adopted, or else the one that it began with."""
        adopted = [e for e in self.decisions if e["type"] == "calculation-adopted" and e["position"] < position]
        return calculation_of(adopted[-1] if adopted else self.publications[0])

    def standing(self, until: int) -> tuple[list[Json], list[Json]]:
        """The publications and the restatements just before a position, less the days that had been retracted by then."""
        retractions = [e for e in self.decisions if e["type"] == "levels-retracted" and e["position"] < until]

        def last_kept(event: Json) -> Day:
            return min((plus(r["data"]["from"], -1) for r in retractions if r["position"] > event["position"]), default=NEVER)

        published = [e for e in self.publications if e["position"] < until and e["data"]["date"] <= last_kept(e)]
        restated = [e for e in self.decisions if e["type"] == "levels-restated" and e["position"] < until]
        cut = [{**e, "data": {**e["data"], "through": min(e["data"]["through"], last_kept(e))}} for e in restated]
        return published, [e for e in cut if e["data"]["from"] <= e["data"]["through"]]

    def status(self, publication: Json, code: str) -> str:
        """By the first decision that took the level back. A retraction is of the whole family."""
        for event in (e for e in self.decisions if e["type"] in TAKEN_BACK and e["position"] > publication["position"]):
            if event["data"]["from"] <= publication["data"]["date"] and code in (event["data"].get("indices") or [code]):
                self.to_cite.add(event["position"])
                return TAKEN_BACK[event["type"]]
        return "official"

    def start(self, run: Json, events: list[Json], before: int) -> Family:
        day, family = run["day"] or "", {}
        published = [e["data"] for e in events if e["position"] < before or e["data"].get("restatement") == before]
        for given in run["indices"]:
            state = family[given["code"]] = State(**given)
            state.lines = {x["instrument"]: Line(**x) for x in given["lines"]}
            hashes = [x["state"] for one in published if one["date"] == day for x in one["levels"] if x["index"] == state.code]
            allowed = hashes if run["restatement"] else hashes[-1:]
            require(state.hash(day) in allowed, f"the starting state of {state.code} is not the one published for {day}")
        return Family(day, family)

    def compare(self, event: Json, day: Day, closed: dict[str, IndexDay]) -> None:
        data, where = event["data"], f"event {event['position']}"
        in_force = self.calculation_at(event["position"])
        require(calculation_of(event) == in_force, f"{where} does not name version {in_force} of the calculation, then in force")
        require(data["date"] == day, f"{where} publishes {data['date']}, but the next trading day is {day}")
        require([x["index"] for x in data["levels"]] == list(closed), f"{where} should publish {', '.join(closed)}")
        for level in data["levels"]:
            code, one = level["index"], closed[level["index"]]
            for name in ("divisor", "level", "gross", "net"):
                was, now = level.get(name, ZERO), getattr(one.state, name)
                require(was == now, f"the {name} of {code} on {day} is {decimal(was)} in {where}, not {decimal(now)}")
            require(level["state"] == one.state.hash(day), f"the state of {code} on {day} is not that of {where}")
            if code in self.covered and day >= self.about["from"]:
                row = {"status": self.status(event, code), "divisor": level.get("divisor")}
                for name in level.keys() & {"level", "net", "gross"}:
                    row.update({name: rounded(level[name], int(one.index["decimals"])), f"exact_{name}": level[name]})
                row.update(state=level["state"], rule_books=", ".join(data["ruleBooks"]), restatement=data.get("restatement"))
                self.results[day, code, event["position"]] = {**one.rows, "levels": [row]}
        self.unchecked.discard(event["position"])

    def follow(self, event: Json, facts: Facts, family: Family) -> None:
        """An intraday event, with the family at its last close before it."""
        data, where = event["data"], f"event {event['position']}"
        if event["type"] == "pre-opening-closes-recorded":
            for close in (x for x in data["facts"] if x["index"] in self.covered):
                holds = close["date"] in self.tapes and self.tapes[close["date"]].gives(close)
                require(holds, f"the pre-opening close of {close['index']} in {where} is not that of its ticks")
            return
        if data["date"] not in self.tapes:
            controls = [e for e in self.events if e["type"] == "intraday-controlled" and e["data"]["date"] == data["date"]]
            self.tapes[data["date"]] = Tape(controls)
        tape = self.tapes[data["date"]]
        if event["type"] == "intraday-published":
            tape.tick(event)
        elif event["type"] == "intraday-ended":
            ranges = (given for given in data["ranges"] if given["index"] in self.covered)
            require(all(x == tape.range_of(x["index"]) for x in ranges), f"{where} has another open, high or low than the ticks")
        else:
            facts.calculation, tape.started, tape.live = calculation_of(event), data, {}
            if codes := [code for code in data["indices"] if code in self.covered]:
                facts.read_through(event["position"])
                require(family.next_day(facts) == data["date"], f"{where} does not start the day after the last close")
                opened = copy.deepcopy(family).open(facts)
                tape.live = {code: LiveIndex(opened[code]) for code in codes}

    def replay(self, runs: dict[int, Json], since: int, until: int) -> None:
        """The period as it stood just before `until`, with the intraday events after `since`. `runs` is by restatement, or 0."""
        first, last, name = self.about["from"], self.about["to"], self.index["family"]
        published, restatements = self.standing(until)
        restated = {}
        for event in (e for e in restatements if e["position"] in runs):
            position, decision = event["position"], event["data"]
            facts = Facts(self.events, name).read_through(position)
            facts.calculation = self.calculation_at(position)
            family = restated[position] = self.start(runs[position], published, position)
            under = {e["data"]["date"]: e for e in published if e["data"].get("restatement") == position}
            while (day := family.next_day(facts)) <= min(decision["through"], last):
                closed = family.close(facts)
                if day >= decision["from"]:
                    require(day in under, f"restatement {position} did not publish {day}")
                    self.compare(under[day], day, {c: x for c, x in closed.items() if c in (decision["indices"] or [c])})

        after = runs[0]["day"] or ""
        originals = [e for e in published if "restatement" not in e["data"] and after < e["data"]["date"] <= last]
        if not originals:
            return
        types = (*TAPE, "intraday-ended", "pre-opening-closes-recorded") if self.about["intraday"] else ()
        ticks = [e for e in self.events if e["type"] in types and since < e["position"] < until]
        ticks = [e for e in ticks if first <= self.register[e["position"]][1] <= last]
        opened = originals + [e for e in ticks if e["type"] == "intraday-started"]
        begin, end = originals[0]["position"], max(e["position"] for e in opened)
        facts, family = Facts(self.events, name), self.start(runs[0], published, begin)
        passed = [e for e in restatements if begin < e["position"] < end and e["data"]["from"] <= last]
        for event in sorted(originals + passed + ticks, key=lambda e: int(e["position"])):
            if event["type"] in types:
                self.follow(event, facts, family)
            elif event["type"] == "levels-published":
                facts.calculation = calculation_of(event)
                closed = family.close(facts.read_through(event["position"]))
                self.compare(event, family.day, closed)
            else:
                run, named = restated[event["position"]], event["data"]["indices"]
                kept = {code: state for code, state in family.states.items() if named and code not in named}
                family = Family(run.day, {**run.states, **kept})

    def recalculate(self) -> None:
        self.publications, self.decisions = self.of_family("levels-published"), self.of_family(*DECISIONS)
        self.unchecked = {e["position"] for e in self.publications if self.about["from"] <= e["data"]["date"] <= self.about["to"]}
        retractions = [e["position"] for e in self.of_family("levels-retracted")]
        runs: dict[int, dict[int, Json]] = defaultdict(dict)
        for run in self.about["runs"]:
            require("until" not in run or run["until"] in retractions, "a run names no retraction of its family")
            runs[int(run.get("until", self.size + 1))][int(run["restatement"] or 0)] = run
        for since, until in zip([0, *sorted(runs)], sorted(runs)):
            self.replay(runs[until], since, until)
        require(not self.unchecked, f"no run recalculates event {min(self.unchecked, default=0)}")
        require(self.results, "it has no level of its index")

    def check_tables(self) -> None:
        tables, documents = self.tables, {}
        for (day, code, position), rows in sorted(self.results.items()):
            for name in RESULTS:
                key = {"date": day, "index": code, "position": position}
                tables[f"results/{name}.csv"] += [{**key, **row} for row in rows.get(name, [])]
        if self.about["intraday"]:
            ticks = (row for tape in self.tapes.values() for rows in tape.rows.values() for row in rows)
            tables["results/intraday.csv"] = sorted(ticks, key=lambda row: (row["date"], row["time"], row["index"]))
        for event in self.events:
            name, data, key = event["type"], event["data"], {"position": event["position"]}
            tables["records/events.csv"].append({member: event.get(member) for member in ENVELOPE})
            if name == "closes-recorded":
                for cells in zip_longest(data["instruments"], data["closes"], data.get("volumes", [])):
                    close = dict(zip(("instrument", "close", "volume"), cells))
                    tables["inputs/closes.csv"].append({**key, "date": data["date"], **close})
            elif name not in ("levels-published", "intraday-published"):
                file = f"inputs/{name[:-9]}.csv" if name.endswith("-recorded") else f"records/{name}.csv"
                tables[file] += [{**key, **row} for row in flatten(data)]
            if name == "document-attached" and "content" in data:
                documents[f"documents/{event['position']}-{re.sub('[^A-Za-z0-9.-]', '_', data['name'])}"] = data["sha256"]

        for name in sorted(self.files.keys() ^ {*tables, *documents, *OTHER_FILES}):
            raise Failure(f"{name} is missing, or does not belong in the pack")
        for name, digest in documents.items():
            require(sha256(self.files[name]).hex() == digest, f"{name} is not the document that was attached")
        csv.field_size_limit(1 << 30)
        for name, expected in tables.items():
            found = csv.DictReader(io.StringIO(self.files[name].decode(), newline=""))
            require(len(set(found.fieldnames or [])) == len(found.fieldnames or "?"), f"{name} has a wrong header")
            for number, (row, values) in enumerate(zip_longest(found, expected), 1):
                require(row and values, f"{name} has a row too many or too few")
                for column in (row.keys() | values.keys()) - {"clause", "working"}:
                    if not agrees(row.get(column, ""), values.get(column)):
                        raise Failure(f"{name}, row {number}: {column} should be '{spelled(values.get(column))}'")

    def check_report(self) -> None:
        report, cited = Report(self.files["report.html"].decode()), set()
        for citation, text in report.citations:
            name, number, column = citation.split(" ")
            value = self.tables[name][int(number) - 1].get(column)
            if isinstance(value, Fraction):
                holds = Written(text.replace(",", "")) == rounded(value, len(text.partition(".")[2]))
            else:
                holds = text == (value[:19].replace("T", " ") if column == "recordedAt" and value else spelled(value))
            require(holds, f"the report shows '{text}' for {citation}, which is '{spelled(value)}'")
            cited.add((name, int(number)))

        for name in ("results/levels.csv", "results/divisor-changes.csv", "records/events.csv"):
            for at, row in enumerate(self.tables[name], 1):
                level = "status" in row and row["index"] == self.index["code"]
                _, day, subject = self.register[row["position"]]
                complaint = row.get("type", "").startswith("complaint-") and subject in self.covered
                decision = "type" in row and row["position"] in self.to_cite
                record = decision or complaint and self.about["from"] <= day <= self.about["to"]
                needed = level or record or row.get("divisor_before") != row.get("divisor_after")
                require(not needed or (name, at) in cited, f"the report leaves out row {at} of {name}")
        levels = [row for row in self.tables["results/levels.csv"] if row["index"] == self.index["code"]]
        official: list[tuple[Any, ...]] = list(enumerate(row["level"] for row in levels if row["status"] == "official"))
        drawn = [[tuple(map(Written, xy.split(","))) for xy in chart.split()] for chart in report.charts]
        require(drawn == [official], "the report's chart does not show the official levels")


def verify(path: Path, key: str | None, kept: list[str] | None) -> list[str]:
    pack = Pack(path)
    pack.check_signatures(key)
    pack.check_proofs(kept)
    pack.check_register(kept)
    pack.check_completeness()
    pack.recalculate()
    pack.check_tables()
    pack.check_report()

    about, entries = pack.about, len(pack.tables["results/divisor-changes.csv"])
    shown = [
        f"The files are unchanged since they were signed with {about['key']}.",
        f"Its {len(pack.events)} events are in the log {pack.origin}, which then held {pack.size}.",
        f"By that log's register, no event that bears on the closes of {about['from']} to {about['to']} is left out.",
        f"Each closing level comes out to the last digit (levels: {len(pack.results)}; divisor entries: {entries}).",
        "The CSV files, and the figures, names and reasons that the report cites from them, agree with the events.",
    ]
    not_shown = [
        "That the inputs were true, that people were who the log says, or that events were recorded when it says.",
        "That reviews selected and capped by the rule book. Their outcomes are taken as recorded.",
        f"That the days before the starting state were right, or that a fact from before {about['horizon']} was the latest.",
        "That the register describes the other events truly. With the whole log, 'eventledger verify --checkpoint' shows that.",
        "That the report's prose and the clauses that it names are right. They are only signed.",
    ]
    if about["intraday"]:
        ticks = len(pack.tables["results/intraday.csv"])
        shown.append(f"Each intraday level and its status follow from the recorded prices (levels: {ticks}).")
        not_shown.append("That a tick had the latest trades, or that none is missing. The log holds prices, not the feed.")
    else:
        not_shown.append("Anything about intraday levels. Ask for a pack made with --intraday.")
    if key:
        shown.append("That key is the one that you gave, or was handed over to by it.")
    else:
        not_shown.insert(0, "WHO SIGNED IT. The key came with the pack, and anyone can make one. Give yours with --key.")
    if kept:
        shown.append(f"The log extends the checkpoint of {kept[1]} events that you kept.")
        if pack.version > 1 and register_of(kept):
            shown.append("Your checkpoint vouches for the register too, so none of those events can have been hidden since.")
        elif pack.version > 1:
            not_shown.insert(not key, "That no event was hidden after your checkpoint was made. Keep one made with --register.")
    else:
        not_shown.insert(not key, "That the log was never rewritten. Give a checkpoint that you kept, with --checkpoint.")
    head = f"VERIFIED: {about['index']} from {about['from']} to {about['to']}"
    return [head, "", "Shown:", *(f"- {s}" for s in shown), "", "Not shown:", *(f"- {s}" for s in not_shown)]


def main() -> int:
    parser = argparse.ArgumentParser(description="Checks an EventLedger reconstruction pack.")
    parser.add_argument("pack", type=Path, help="the zip file")
    parser.add_argument("--key", help="the administrator's public key, name+id+key, as you received it")
    parser.add_argument("--checkpoint", type=Path, help="a file with an earlier checkpoint that you kept")
    options = parser.parse_args()
    for path in (options.pack, options.checkpoint):
        if path and not path.is_file():
            parser.error(f"{path} is not a file")
    if options.key is not None and not re.fullmatch(r"[^+\s]+\+[0-9a-f]{8}\+[A-Za-z0-9+/]{44}", options.key):
        parser.error("--key takes the one line that 'eventledger key show' prints")
    text = options.checkpoint.read_text("utf-8-sig", "replace") if options.checkpoint else None
    kept = None if text is None else re.findall(r"register \S+|\S+", text)
    if kept is not None and not re.match(r"\S+ [0-9]{1,18} \S{43}=", " ".join(kept)):
        parser.error(f"{options.checkpoint} is not a checkpoint")
    try:
        lines, status = verify(options.pack, options.key, kept), 0
    except Failure as failure:
        lines, status = [f"FAILED: {failure}."], 1
    except Exception as fault:  # Whatever cannot be read or calculated is not verified.
        lines, status = [f"FAILED: it is damaged, or lacks something that the calculation needs ({fault!r:.200})."], 1
    # Text from a pack must not steer the terminal.
    sys.stdout.write("".join(re.sub(r"[^ -~]", "?", line) + "\n" for line in lines))
    return status


if __name__ == "__main__":
    sys.exit(main())
