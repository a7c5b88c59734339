#!/usr/bin/env python3
"""time-api.py URL INDEX...: times a level and a composition at random closed days. The key is read from EVENTLEDGER_API_KEY."""
import http.client
import json
import os
import random
import statistics
import sys
import time
from urllib.parse import urlsplit

WARM_UP, TIMED = 100, 200


def get(server: http.client.HTTPConnection, path: str) -> tuple[bytes, float]:
    """The answer, and the milliseconds that it took."""
    start = time.perf_counter()
    server.request("GET", f"/api/v1/{path}", headers={"Authorization": f"Bearer {os.environ['EVENTLEDGER_API_KEY']}"})
    response = server.getresponse()
    body = response.read()
    if response.status != 200:
        sys.exit(f"{path}: {response.status} {body.decode()}")
    return body, 1000 * (time.perf_counter() - start)


def main() -> None:
    if len(sys.argv) < 3 or "EVENTLEDGER_API_KEY" not in os.environ:
        sys.exit(__doc__)
    server, dice = http.client.HTTPConnection(urlsplit(sys.argv[1]).netloc), random.Random(1)
    for index in sys.argv[2:]:
        days = [row["date"] for row in json.loads(get(server, f"indices/{index}/levels?limit=100000")[0])["tables"]["levels"]]
        for query in ("levels?from={0}&to={0}", "composition?date={0}"):
            times = [get(server, f"indices/{index}/{query.format(dice.choice(days))}")[1] for _ in range(WARM_UP + TIMED)]
            cuts = statistics.quantiles(times[WARM_UP:], n=20)
            print(f"{index} {query.split('?')[0]}: median {cuts[9]:.1f} ms, 95th percentile {cuts[18]:.1f} ms")


if __name__ == "__main__":
    main()
