"""Studies on a real dask cluster: a scheduler and two worker processes, all on loopback."""

import asyncio
import json
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import pytest
from distributed import LocalCluster

import hump
from hump.cli import main
from hump.executors import open_executor
from hump.work import Progress

pytestmark = pytest.mark.slow

FLOW = {"trains": 2, "cuts": 3}


class Cluster(NamedTuple):
    local: LocalCluster
    workers: list[subprocess.Popen]  # each is named by its place here

    def working(self, name):
        """Whether that worker holds tasks that it has not finished."""
        return any(
            state.name == name and state.processing for state in list(self.local.scheduler.workers.values())
        )


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    hump.run_study("retarder-intervals", **FLOW)  # so that the workers find the kernels compiled
    quiet = {"dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=0, host="127.0.0.1", **quiet) as local:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", local.scheduler_address]
        command += ["--host", "127.0.0.1", "--nthreads", "1", "--no-nanny", "--no-dashboard"]
        command += [
            "--dashboard-address",
            "127.0.0.1:0",
            "--local-directory",
            str(tmp_path_factory.mktemp("dask")),
        ]
        workers = [
            subprocess.Popen([*command, "--name", f"worker {k}"], stderr=subprocess.DEVNULL) for k in range(2)
        ]
        try:
            local.wait_for_workers(2, timeout=120)
            yield Cluster(local, workers)
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


@pytest.mark.parametrize(
    "words",
    [
        "speed-scatter --runs 2",
        "five-zones --runs 2",
        "retarder-intervals --trains 2 --cuts 3",
        "sensitivity --runs 2",
        "humping-speed --trains 2 --cuts 3 --speeds 1 1.2",
        "custom --runs 2",
    ],
)
def test_a_cluster_gives_exactly_what_threads_give(cluster, words, capsys):
    command, tasks = ["study", *words.split(), "--json"], cluster.local.scheduler.n_tasks
    assert main([*command, "--scheduler", cluster.local.scheduler_address]) == 0
    there = json.loads(capsys.readouterr().out)
    assert cluster.local.scheduler.n_tasks > tasks
    assert main(command) == 0
    assert there == json.loads(capsys.readouterr().out)


def test_a_cluster_humps_trains_exactly_as_threads_do(cluster, tmp_path, capsys):
    for name, track in (("one.csv", 16), ("two.csv", 17)):
        (tmp_path / name).write_text(f"track,mass_t\n16,24\n3,60\n{track},85\n")
    command = [
        "simulate",
        tmp_path / "one.csv",
        tmp_path / "two.csv",
        "--humpings",
        "600",
        "--compare",
        "--json",
    ]
    assert main(command) == 0  # first, so that the workers find the kernels compiled
    here, tasks = json.loads(capsys.readouterr().out), cluster.local.scheduler.n_tasks
    assert main([*command, "--scheduler", cluster.local.scheduler_address]) == 0
    assert cluster.local.scheduler.n_tasks > tasks
    assert here == json.loads(capsys.readouterr().out)


def test_a_cluster_is_reached_from_a_notebook_whose_event_loop_is_running(cluster):
    async def cell():
        with open_executor(cluster.local.scheduler_address) as executor:
            return executor.submit(pow, 2, 5).result()

    with ThreadPoolExecutor(1) as notebook:
        assert notebook.submit(asyncio.run, cell()).result() == 32


def test_a_worker_that_is_ended_midway_changes_nothing(cluster):
    lost, ended_at = cluster.workers[0], []

    def end_a_busy_worker(share, stage):
        if not ended_at and share > 0.2 and cluster.working("worker 0"):
            lost.kill()
            ended_at.append(share)

    with open_executor(cluster.local.scheduler_address) as executor:
        there = hump.run_study("intervals", runs=2, executor=executor, progress=Progress(end_a_busy_worker))
    assert ended_at[0] < 0.9 and lost.wait(10) != 0
    assert there.to_dict() == hump.run_study("intervals", runs=2).to_dict()


def test_an_address_that_does_not_answer_is_an_error_within_seconds(capsys):
    with socket.create_server(("127.0.0.1", 0)) as silent:  # it takes connections, and never speaks
        address, start = f"tcp://127.0.0.1:{silent.getsockname()[1]}", time.monotonic()
        assert main(["study", "speed-scatter", "--scheduler", address]) == 2
    assert time.monotonic() - start < 20
    out, err = capsys.readouterr()
    assert not out and "no dask scheduler answers" in err and address in err
