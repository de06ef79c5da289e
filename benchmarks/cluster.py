"""Run a sweep of 200 cases on a local Dask cluster, killing a worker and then the client. For docs/speed.md.

    python benchmarks/cluster.py

The workers are separate processes on this machine. The client is the command itself, which is started again after it
was killed. It needs Linux, and the extra `dask`.
"""

import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd
import psutil
from distributed import Client, LocalCluster

STATIONS = "Sapporo,Sendai,Niigata,Tokyo,Yokohama,Nagoya,Kyoto,Hiroshima,Fukuoka,Naha"
SWEEP = [
    *("sweep", "idf_templates/daylighting.idf", "--station", STATIONS, "--step", "5,15"),
    *("--vary", "Lights.*.Watts per Floor Area=3,4,5,6,7,8,9,10,11,12"),
]
CASES = 200
KILL_A_WORKER_AT, KILL_THE_CLIENT_AT = 15, 40


def start_worker(address: str) -> subprocess.Popen[bytes]:
    options = ["--nthreads", "1", "--no-nanny", "--no-dashboard", "--host", "127.0.0.1", "--memory-limit", "0"]
    command = [sys.executable, "-m", "distributed.cli.dask_worker", address, *options]
    return subprocess.Popen(command, stderr=subprocess.DEVNULL, start_new_session=True)


def start_client(address: str) -> psutil.Popen:
    return psutil.Popen([sys.executable, "-m", "eaplugin", *SWEEP, "--scheduler", address], stdout=subprocess.DEVNULL)


def cases_done() -> int:
    return len(list(Path("sweep").glob("cases/*/case.json")))


def watch(client: psutil.Popen, until: int) -> pd.DataFrame:
    """Return the client's memory [MB] and processor time [s] by the number of cases done."""
    rows = {}
    while (done := cases_done()) < until:
        if client.poll() is not None:
            raise SystemExit(f"the client ended after {done} cases")
        rows[done] = (client.memory_info().rss / 1e6, sum(client.cpu_times()[:2]))
        time.sleep(0.2)
    return pd.DataFrame.from_dict(rows, orient="index", columns=["MB", "processor s"])


def processor_seconds(workers: list[subprocess.Popen[bytes]]) -> float:
    """Return what some workers and their engines have used."""
    return sum(sum(psutil.Process(worker.pid).cpu_times()[:4]) for worker in workers)


def main() -> None:
    with LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None) as cluster:
        address = cluster.scheduler_address
        workers = [start_worker(address), start_worker(address)]
        try:
            with Client(cluster) as own:
                own.wait_for_workers(2)
            client = start_client(address)
            watch(client, KILL_A_WORKER_AT)
            os.killpg(workers[0].pid, signal.SIGKILL)
            workers[0] = start_worker(address)
            watch(client, KILL_THE_CLIENT_AT)
            client.kill()
            client.wait()

            kept = cases_done()
            workers_before = processor_seconds(workers)
            client = start_client(address)
            samples = watch(client, CASES)
            _, status, usage = os.wait4(client.pid, 0)
            of_workers = processor_seconds(workers) - workers_before
        finally:
            for worker in workers:
                worker.kill()

    ran = CASES - kept
    of_client = usage.ru_utime + usage.ru_stime
    cases = pd.read_csv("sweep/sweep.csv").drop_duplicates("case")
    listed = json.loads(Path("sweep/sweep.json").read_bytes())["cases"]
    print(f"exit status {status}; {(cases.status == 'complete').sum()} of {len(listed)} complete; {kept} were kept")
    print(samples.groupby(samples.index // 20 * 20).max().round(1))
    print(f"processor time for a case: workers {of_workers / ran:.2f} s, client {of_client / ran:.3f} s")
    print(f"the client's share: {of_client / of_workers:.1%}, its start and its page included")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        main()
