"""Workers need no guard in the script, and a run ends cleanly however often it is interrupted."""

import os
import signal
import subprocess
import sys
import time
from concurrent.futures import BrokenExecutor
from pathlib import Path

import pytest

from chemschema.batch.workers import Workers

UNGUARDED = """
import sys, threading, time
import chemschema

class Mine(chemschema.Selection):
    pass

print("script")
threading.Thread(target=time.sleep, args=[60], daemon=True).start()
for kind in (chemschema.Selection, Mine):
    rows = chemschema.batch.table(sys.argv[1], workers=2, selection=kind(compounds=["water"]))
    print(len(set(rows["source_file"].to_pylist())))
"""


def test_a_script_with_threads_and_no_guard_runs_once(pack, reports, tmp_path):
    (tmp_path / "script.py").write_text(UNGUARDED)
    command = [sys.executable, "-W", "error", tmp_path / "script.py", pack("a.zip", reports)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.stderr, done.stdout.split()) == ("", ["script", *[str(len(reports))] * 2])


def test_workers_pass_on_results_errors_and_their_death():
    with Workers(1) as workers:
        assert workers.submit(os.getpid).result() != os.getpid()
        assert workers.submit(print, "noise").result() is None
        with pytest.raises(ZeroDivisionError):
            workers.submit(divmod, 1, 0).result()
        with pytest.raises(BrokenExecutor):
            workers.submit(os._exit, 1).result()


def test_shutting_down_ends_a_call_that_would_take_an_hour():
    with Workers(1) as workers:
        workers.submit(os.getpid).result()
        future = workers.submit(time.sleep, 3600)
    assert future.done()


@pytest.mark.skipif(sys.platform != "linux", reason="finds the workers in /proc")
@pytest.mark.parametrize("interrupt", [signal.SIGINT, signal.SIGTERM])
def test_repeated_interrupts_leave_the_old_output_and_no_worker(pack, reports, tmp_path, interrupt):
    (tmp_path / "out.csv").write_text("old")
    archives = [pack("a.zip", {"first.xml": b"<DataReport/>"} | reports)] * 2000
    with subprocess.Popen(
        [sys.executable, "-m", "chemschema", "convert", *archives, "-j", "2", "-o", "out.csv"],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stderr.readline().startswith(b"warning: ")
        threads = Path(f"/proc/{process.pid}/task").iterdir()
        workers = [pid for each in threads for pid in (each / "children").read_text().split()]
        for pause in (0.001, 0.01, 0.05, 0):
            os.killpg(process.pid, interrupt)
            time.sleep(pause)
        assert b"Traceback" not in process.communicate(timeout=60)[1]
    assert process.returncode == 128 + interrupt
    assert workers and not any(Path(f"/proc/{pid}").exists() for pid in workers)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.zip", "out.csv"]
    assert (tmp_path / "out.csv").read_text() == "old"
