"""One large simulated type behind a real server, timed against a bare load. Linux only.

python -m benchmarks.fleet_speed [--events 1000000]

The bare load is that of benchmarks/importing.py. The exit status is 1 if a limit is passed.
"""

import argparse
import statistics
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import httpx

from app.analyses.panels import TYPE_TABS
from app.decisions.fleet.refresh import stale_types
from benchmarks import importing, large_type
from benchmarks.deployments import Deployment, deployed, import_and_wait, peak_memory
from tests.services import process_facts, wait_for

UPLOAD, PAGE, NEW_EVENT, GROWTH, MEGABYTES = 2.5, 0.1, 0.3, 12, 1000
REPEATS = 3
PAGES = {
    "Overview": "/",
    "Fleet": "/fleet",
    "Asset": "/assets/77",
    "Plan": "/plan",
    "Losses": "/losses",
    "Hierarchy": "/hierarchy",
    **{f"{title} tab": f"/types/1?tab={tab}" for tab, title in TYPE_TABS.items()},
}


@dataclass(frozen=True)
class Timing:
    name: str
    limit: float | None
    first: float
    again: float | None = None


def seconds(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def bare_seconds(folder: Path, events: int) -> float:
    log = folder / "bare.csv"
    importing.write_log(log, events, False)
    return importing.measure(importing.load_bare, log, folder / "bare.db", events, False)[0]


class Visitor:
    """Times requests, each series from a server at rest."""

    def __init__(self, deployment: Deployment, http: httpx.Client) -> None:
        self._deployment, self._http = deployment, http

    def get(self, path: str) -> httpx.Response:
        return self._http.get(path).raise_for_status()

    def rest(self) -> None:
        """Until the jobs are done and the server has read ahead."""
        self._deployment.wait_for_jobs()
        while True:
            before = self._ticks()
            time.sleep(1)
            if self._ticks() - before < 10:
                return

    def _ticks(self) -> int:
        return sum(map(int, process_facts(self._deployment.server.process.pid)[11:13]))

    def upload(self, folder: Path, events: int) -> list[Timing]:
        """The register and the costs come first, as they would in a plant, and are not timed."""
        register, log = folder / "register.csv", folder / "log.csv"
        large_type.write_register(register, events // large_type.EVENTS_PER_ASSET)
        large_type.write_log(log, events // large_type.EVENTS_PER_ASSET)
        import_and_wait(self._http, register.read_bytes(), {"attributes": ["Maker", "Power"]})
        self._http.patch("/api/v1/equipment-types/1", json=large_type.COSTS).raise_for_status()
        self.rest()
        start = time.perf_counter()
        report = import_and_wait(self._http, log.read_bytes())
        imported = time.perf_counter() - start
        first = self.get("/api/v1/fleet").json()["items"][0]
        self.get("/api/v1/plan")
        whole = time.perf_counter() - start
        if report["rows_imported"] != events or first["failure_probability"] is None:
            raise SystemExit("The log was not imported and ranked.")
        return [
            Timing("Upload to ranking and plan", UPLOAD, whole),
            Timing("Of which the import", None, imported),
        ]

    def page(self, name: str, path: str) -> Timing:
        first, *later = (seconds(partial(self.get, path)) for _ in range(1 + REPEATS))
        return Timing(name, PAGE, first, statistics.median(later))

    def backtest(self) -> list[Timing]:
        tab = PAGES["Backtest tab"]
        asking = seconds(partial(self.get, f"{tab}&run=1"))
        job = seconds(self._deployment.wait_for_jobs)
        shown = self.page("Backtest tab, with its result", tab)
        if "The forecast was for" not in self.get(tab).text:
            raise SystemExit("The backtest gave no result.")
        return [
            Timing("Backtest tab, asking for a run", PAGE, asking),
            Timing("The backtest's job", PAGE, job),
            shown,
        ]

    def new_events(self) -> list[Timing]:
        """The API computes the ranking at once. Pages wait for the job, so that is timed alone."""
        ways: dict[str, Callable[[], object]] = {
            "Ranking after a new event, by the API": partial(self.get, "/api/v1/fleet"),
            "Ranking after a new event, by its job": partial(wait_for, self._is_stored, 600),
        }
        timings = []
        for way, (name, current) in enumerate(ways.items()):
            first, *later = (
                self._new_event(f"P-{2 * number + way}", current) for number in range(1 + REPEATS)
            )
            timings.append(Timing(name, NEW_EVENT, first, statistics.median(later)))
        return timings

    def _is_stored(self) -> bool:
        """Asked of the database, since frequent requests would take a core from the job."""
        with self._deployment.database.read() as session:
            return not stale_types(session)

    def _new_event(self, tag: str, current: Callable[[], object]) -> float:
        self.rest()
        event = {"asset": tag, "component": "Seal", "started_at": "2022-06-01"}
        post = partial(self._http.post, "/api/v1/events", json=event)
        return seconds(lambda: (post().raise_for_status(), current()))


def measure(folder: Path, events: int) -> tuple[list[Timing], dict[str, float]]:
    with deployed("sqlite") as deployment, deployment.client() as http:
        visitor, server = Visitor(deployment, http), deployment.server
        timings = visitor.upload(folder, events)
        visitor.rest()
        memory = {"from upload to plan": peak_memory([server.process.pid, *server.children()])}
        timings += visitor.new_events()
        # A write has just outdated whatever was kept, so each first visit computes its page.
        visitor.rest()
        timings += [visitor.page(name, path) for name, path in PAGES.items()]
        processes = [server.process.pid, *server.children()]
        memory["after new events and every page"] = peak_memory(processes)
        timings += visitor.backtest()
        memory["after the backtest"] = peak_memory(processes)
    return timings, memory


def upload_seconds(folder: Path, events: int) -> float:
    with deployed("sqlite") as deployment, deployment.client() as http:
        return Visitor(deployment, http).upload(folder, events)[0].first


def _row(timing: Timing, bare: float) -> tuple[str, bool]:
    times = [each for each in (timing.first, timing.again) if each is not None]
    cells = [f"{each:.2f} s | {each / bare:.2f}" for each in times] + ["|"] * (2 - len(times))
    is_met = timing.limit is None or max(times) <= timing.limit * bare
    limit = "" if timing.limit is None else f"{timing.limit:g}{'' if is_met else ', missed'}"
    return f"| {timing.name} | {' | '.join(cells)} | {limit} |", is_met


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--events", type=int, default=1_000_000, help="a multiple of 1,000")
    events = parser.parse_args().events
    with tempfile.TemporaryDirectory() as name:
        bare = bare_seconds(Path(name), events)
        timings, memory = measure(Path(name), events)
        growth = timings[0].first / upload_seconds(Path(name), events // 10)
    rows, met = zip(*(_row(each, bare) for each in timings), strict=True)
    print(f"The bare load of {events:,} events: {bare:.1f} s\n")
    print("| | First | Ratio | Again | Ratio | Limit |\n|---|---:|---:|---:|---:|---:|")
    print("\n".join(rows), end="\n\n")
    print(f"Ten times the events took {growth:.1f} times as long (limit {GROWTH}).")
    for when, megabytes in memory.items():
        print(f"Peak memory of any process, {when}: {megabytes:,.0f} MB (limit {MEGABYTES:,}).")
    raise SystemExit(not all(met) or growth > GROWTH or max(memory.values()) > MEGABYTES)


if __name__ == "__main__":
    main()
