"""Running the command as a user would, on small simulated studies."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pandas as pd
import psutil
import yaml

from agglom.core.home import HOME
from agglom.example import simulated_patents
from agglom.example.starter import write_starter
from tests.workflow import in_process

COMMAND = [sys.executable, "-m", "agglom"]
HOSTILE_CODE = "../=a&b$"
HOSTILE_NAMES = {
    "101": '<img src=x onerror="window.hacked=1"></script> $5 & 10%_{a} \\input{b}',
    "102": "=1+1",
    "201": "東京の製造業",
    HOSTILE_CODE: "$\\frac{ a/b",
}
EVERYTHING = {
    "name": "All <b>five</b> & more",
    "inputs": {
        "establishments": "plants.csv",
        "industry_names": "industries.csv",
        "regions": "regions.geojson",
        "panel": "incomes.csv",
        "places": "places.csv",
        **{
            name: {"path": f"simulated_{name}.csv.gz", "simulated": True}
            for name in ("patents", "inventors", "citations")
        },
    },
    "localization": {"draws": 99, "pairs": [["101", "102"]]},
    "clusters": {"draws": 19, "pairs": [["101", "102"]]},
    "concentration": {},
    "profiles": {"min_plants": 10},
    "dynamics": {"bootstrap": 99, "permutations": 99, "forecast_draws": 50, "lattice": 15},
    "citations": {"draws": 39, "originating_years": [1992, 1992], "min_places": 3},
    "replication": ["cluster_patterns"],
    "figures": {"industries": ["101", HOSTILE_CODE], "leading": 1, "dpi": 50},
}


@dataclass(frozen=True)
class Study:
    """A study file and its output folder."""

    path: Path
    output: Path

    @classmethod
    def of(cls, content, inputs, output):
        path = inputs / f"{output.parent.name}-{output.name}.yaml"
        path.write_text(yaml.safe_dump(content))
        return cls(path, output)

    def command(self, *arguments):
        return [*COMMAND, "run", str(self.path), "--output", str(self.output), *arguments]

    def attempt(self, *arguments, **options):
        return subprocess.run(
            self.command(*arguments), capture_output=True, text=True, timeout=900, **options
        )

    def run(self, *arguments):
        finished = self.attempt(*arguments)
        assert finished.returncode == 0, finished.stdout + finished.stderr
        return finished.stdout

    def run_in_process(self):
        """Quicker, for tests of what a study gives. Returns the stages that were made."""
        return in_process.run(self.path, self.output)

    def start(self, *arguments):
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        # A background job inherits an ignored SIGINT. A terminal's foreground job does not.
        interruptible = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
        return subprocess.Popen(self.command(*arguments), preexec_fn=interruptible, **streams)

    def events(self, kind):
        path = self.output / "logs/events.jsonl"
        lines = path.read_text().split("\n")[:-1] if path.exists() else []
        return [event for event in map(json.loads, lines) if event["kind"] == kind]

    def jobs(self):
        """Of the last run, apart from the two that end every run that has any."""
        return {event["job"] for event in self.events("start")} - {"report", "published"}

    def computed(self):
        """The number of shards that the last run computed."""
        maps = {(e["job"], e["label"]): e["total"] - e["kept"] for e in self.events("progress")}
        return sum(maps.values())

    def stage(self, name):
        """Its folder in the cache."""
        (folder,) = self.output.glob(f"cache/stages/{name}/*")
        return folder

    def shards(self, stage="*"):
        return set(self.output.glob(f"cache/shards/{stage}/[!.]*"))

    def results(self):
        """The bytes of every result file, table and figure."""
        files = json.loads((self.output / "manifest.json").read_text())["files"]
        return {name: (self.output / name).read_bytes() for name in files if name != "report.html"}


def agglom(*arguments, **options):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=900, **options
    )


def write_inputs(folder):
    write_starter(folder)
    plants = pd.read_csv(folder / "plants.csv", dtype=str).replace(
        {"industry": {"202": HOSTILE_CODE}}
    )
    plants.to_csv(folder / "plants.csv", index=False)
    names = pd.DataFrame({"industry": HOSTILE_NAMES.keys(), "name": HOSTILE_NAMES.values()})
    names.assign(group=["a/b", "a/b", "100%", "100%"]).to_csv(
        folder / "industries.csv", index=False
    )
    places = simulated_patents.real_places().nlargest(200, "population")
    places.to_csv(folder / "places.csv", index=False)
    scenario = simulated_patents.Scenario(3, 1, patents=500, citations=150, share=0.4)
    simulated_patents.write(simulated_patents.simulate(scenario, places), folder)


def wait_until(condition, seconds=240):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.02)


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def free_address():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"tcp://127.0.0.1:{probe.getsockname()[1]}"


class Cluster:
    """A real Dask scheduler and worker processes, on loopback."""

    def __init__(self, folder, python):
        self._python = python
        self.address, self.processes, self._folder = free_address(), [], folder
        self._spawn("scheduler", "--host", self.address)
        wait_until(self._listens)

    def add_worker(self, **environment):
        options = "--host", "127.0.0.1", "--nthreads", "1", "--no-nanny"
        return self._spawn("worker", self.address, *options, **environment)

    def _listens(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", int(self.address.rpartition(":")[2]))) == 0

    def _spawn(self, *arguments, **environment):
        # In a folder of their own, the workers cannot lean on the run's files.
        process = subprocess.Popen(
            [
                self._python,
                "-m",
                "dask",
                *arguments,
                "--no-dashboard",
                "--dashboard-address",
                "127.0.0.1:0",
            ],
            cwd=self._folder,
            env=os.environ | {"PYTHONPATH": str(HOME)} | environment,
            stderr=subprocess.DEVNULL,
        )
        self.processes.append(process)
        return process


@contextmanager
def dask_cluster(folder, workers, python=sys.executable):
    folder.mkdir()
    cluster = Cluster(folder, python)
    try:
        for _ in range(workers):
            cluster.add_worker()
        yield cluster
    finally:
        for process in cluster.processes:
            process.kill()
            process.wait()
