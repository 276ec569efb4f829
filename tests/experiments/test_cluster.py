"""Dask, with a real scheduler and real workers as separate processes on loopback."""

import json
import os
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import psutil
import pytest

from tests.experiments.support import (
    ROOT,
    RUN,
    command,
    double,
    is_gone,
    log_lines,
    rows,
    run,
    wait_until,
)

pytest.importorskip("distributed")

SUITE = ["+suite=okp2", "only=*-I-*-0[1234]"]
ON_LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]

# Stands in for SLURM: runs the job script here, and prints its process id as the job's.
SBATCH = """#!/bin/sh
cp "$1" "$JOB_SCRIPT"
setsid bash "$JOB_SCRIPT" </dev/null >/dev/null 2>&1 &
echo "Submitted batch job $!"
"""
SCANCEL = '#!/bin/bash\nkill -- "-$1"\n'


@pytest.fixture
def environment(tmp_path):
    """Its processes cannot open a socket outside loopback, and must not have tried to."""
    outside = tmp_path / "outside"
    paths = os.pathsep.join([str(Path(__file__).parent / "loopback"), str(ROOT)])
    yield {**os.environ, "PYTHONPATH": paths, "OUTSIDE_LOG": str(outside)}
    assert log_lines(outside) == []


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    return answers(run(tmp_path_factory.mktemp("local"), *SUITE, *double("best_box")))


def answers(table):
    return [{**row, "seconds": None, "method": None} for row in table]


def test_a_killed_worker_loses_and_doubles_nothing(tmp_path, environment, expected):
    log, out, contact = tmp_path / "log", tmp_path / "out", tmp_path / "scheduler.json"
    with ExitStack() as stack:

        def start(*arguments, folder=tmp_path):
            folder.mkdir(exist_ok=True)
            process = stack.enter_context(subprocess.Popen(arguments, cwd=folder, env=environment))
            stack.callback(process.kill)
            return process

        dask = [sys.executable, "-m", "dask"]
        start(*dask, "scheduler", *ON_LOOPBACK, "--port", "0", "--scheduler-file", contact)
        wait_until(lambda: contact.exists() and contact.read_text().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        worker = [*dask, "worker", address, *ON_LOOPBACK, "--nthreads", "1", "--no-nanny"]
        doomed = start(*worker, folder=tmp_path / "one")
        sweep = start(
            *(*RUN, *SUITE, *double("logged", log=log, pause=0.15)),
            *("executor=dask", f"executor.address={address}", f"out={out}"),
        )
        wait_until(lambda: len(log_lines(log)) >= 3)
        assert psutil.Process(int(log_lines(log)[0][1])).parent().ppid() == doomed.pid
        doomed.kill()
        start(*worker, folder=tmp_path / "two")
        assert sweep.wait(120) == 0
        solvers = {pid for _, pid in log_lines(log)}
        assert len(solvers) == 2  # one start, and so one compilation, for each worker
        wait_until(lambda: all(map(is_gone, solvers)), seconds=20)
    assert answers(rows(out / "runs.csv")) == expected
    assert len((out / "journal.jsonl").read_text().splitlines()) == len(expected)


def test_a_malformed_address_gets_one_message(tmp_path, environment):
    address = "executor.address=pigeon://127.0.0.1:1"
    done = command(*SUITE, "executor=dask", address, f"out={tmp_path}/out", env=environment)
    assert done.returncode == 2
    assert "cannot reach the Dask scheduler" in done.stderr
    assert "Traceback" not in done.stderr


def test_the_default_cluster_is_local(tmp_path, environment, expected):
    out = tmp_path / "out"
    settings = [*SUITE, *double("best_box"), "executor=dask", "jobs=1", f"out={out}"]
    done = command(*settings, env=environment, timeout=120)
    assert done.returncode == 0, done.stderr
    assert "Traceback" not in done.stderr
    assert answers(rows(out / "runs.csv")) == expected


def test_the_slurm_config_submits_a_job_that_works(tmp_path, environment, expected):
    pytest.importorskip("dask_jobqueue")
    for name, script in (("sbatch", SBATCH), ("scancel", SCANCEL)):
        (tmp_path / name).write_text(script)
        (tmp_path / name).chmod(0o755)
    job, out = tmp_path / "job.sh", tmp_path / "out"
    environment |= {"PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}", "JOB_SCRIPT": str(job)}
    done = command(
        *(*SUITE, *double("best_box"), "executor=slurm", "jobs=1", "workers=3", f"out={out}"),
        "executor.cluster.queue=short",
        "+executor.cluster.scheduler_options.host=127.0.0.1",
        f"executor.cluster.worker_extra_args=[{','.join(ON_LOOPBACK)}]",
        env=environment,
        timeout=120,
    )
    assert done.returncode == 0, done.stderr
    assert answers(rows(out / "runs.csv")) == expected
    assert "#SBATCH -p short" in job.read_text()
    assert "#SBATCH --cpus-per-task=3" in job.read_text()
