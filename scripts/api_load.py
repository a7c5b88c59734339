"""Times the API for benchmark.py: clients that each ask for a level or a composition at a random closed day, without a pause."""
import http.client
import json
import random
import socket
import statistics
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

CLIENTS, WARM_UP, TIMED = 16, 150, 150


def get(server: http.client.HTTPConnection, key: str, path: str) -> tuple[bytes, float]:
    """The answer, and the milliseconds that it took."""
    start = time.perf_counter()
    server.request("GET", f"/api/v1/{path}", headers={"Authorization": f"Bearer {key}"})
    response = server.getresponse()
    body = response.read()
    if response.status != 200:
        raise SystemExit(f"{path}: {response.status} {body.decode()}")
    return body, 1000 * (time.perf_counter() - start)


def time_clients(port: int, key: str, query: str, days: list[str]) -> str:
    def client(seed: int) -> list[float]:
        server, dice = http.client.HTTPConnection("127.0.0.1", port), random.Random(seed)
        return [get(server, key, query.format(dice.choice(days)))[1] for _ in range(WARM_UP + TIMED)][WARM_UP:]

    with ThreadPoolExecutor(CLIENTS) as pool:
        cuts = statistics.quantiles([one for times in pool.map(client, range(CLIENTS)) for one in times], n=100)
    return f"| `{query.split('?')[0]}` | {cuts[49]:.0f} | {cuts[98]:.0f} |"


def report(tool: str) -> list[str]:
    """Serves the ledger that EVENTLEDGER_LEDGER names, and gives a Markdown table."""
    subprocess.run([tool, "access", "grant", "reader", "auditor"], check=True, capture_output=True)
    issued = subprocess.run([tool, "access", "key", "issue", "reader", "--format", "json"], check=True, capture_output=True)
    key = json.loads(issued.stdout)["keys"][0]["key"]
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with subprocess.Popen([tool, "serve", "--urls", f"http://127.0.0.1:{port}", "--rate", "100000"],
                          stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as server:
        try:
            while server.poll() is None and not listens(port):
                time.sleep(0.2)
            levels = get(http.client.HTTPConnection("127.0.0.1", port), key, "indices/AEX/levels?limit=100000")[0]
            days = [row["date"] for row in json.loads(levels)["tables"]["levels"]]
            queries = ("AEX/levels?from={0}&to={0}", "AEX/composition?date={0}", "EU500/composition?date={0}")
            rows = [time_clients(port, key, f"indices/{query}", days) for query in queries]
        finally:
            server.terminate()
    return [f"| {CLIENTS} clients ask for | median ms | 99% within ms |", "| --- | ---: | ---: |", *rows]


def listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
