"""The command as a real process: signals, pipes, a full disk, a terminal, and what it imports."""

import errno
import os
import signal
import subprocess
import sys
import time
from unittest import mock

import pytest

from tests.support.example import lane_rows
from tests.support.files import write_csv

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's signals, limits and terminals")
JELS = [sys.executable, "-m", "jels_xl"]


@pytest.fixture
def many(tmp_path):
    return write_csv(tmp_path / "many.csv", lane_rows(*({"demand": 5000 + i} for i in range(12_000))))


def limited(name, size):
    import resource

    return lambda: resource.setrlimit(getattr(resource, name), (size, size))


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interruption_leaves_the_old_file(many, tmp_path, stop):
    (tmp_path / "out.xlsx").write_text("old")
    with subprocess.Popen(
        [*JELS, "solve", many, "-o", tmp_path / "out.xlsx"],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not list(tmp_path.glob(".*.part")):
            time.sleep(0.01)
        process.send_signal(stop)
        assert (process.stderr.read(), process.wait()) == ("jels: error: interrupted.\n", 130)
    assert sorted(file.name for file in tmp_path.iterdir()) == ["many.csv", "out.xlsx"]
    assert (tmp_path / "out.xlsx").read_text() == "old"


@pytest.mark.parametrize(
    ("source", "output"), [("many", "out.csv"), ("many", "out.xlsx"), ("lanes_csv", "out.xlsx")]
)
def test_a_full_disk_leaves_nothing(request, tmp_path, source, output):
    source = request.getfixturevalue(source)
    command = [*JELS, "solve", source, "-o", tmp_path / output]
    run = subprocess.run(command, capture_output=True, text=True, preexec_fn=limited("RLIMIT_FSIZE", 30_000))
    assert (run.returncode, run.stderr.count("\n")) == (2, 1)
    assert "cannot be written" in run.stderr
    assert list(tmp_path.iterdir()) == [source]


def test_a_full_standard_output(lanes_csv):
    with open("/dev/full", "w") as full:
        run = subprocess.run([*JELS, "solve", lanes_csv], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (run.returncode, run.stderr.count("\n"), "No space" in run.stderr) == (2, 1, True)


def test_a_closed_pipe_is_quiet(many):
    with subprocess.Popen(
        [*JELS, "solve", many, "--format", "csv"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_a_closed_pipe_as_windows_reports_it():
    program = (
        "import errno, sys; from unittest import mock; from jels_xl._cli import main, parser\n"
        "parser.parse = mock.Mock(side_effect=OSError(errno.EINVAL, 'Invalid argument')); sys.exit(main())"
    )
    run = subprocess.run([sys.executable, "-c", program], capture_output=True)
    assert (run.stderr, run.returncode) == (b"", 141)


def test_a_name_that_windows_refuses_is_not_blamed_on_the_disk(jels, lanes_csv, monkeypatch):
    monkeypatch.setattr(os, "replace", mock.Mock(side_effect=OSError(errno.EINVAL, "Invalid name")))
    run = jels("solve", lanes_csv, "-o", "a?b.csv")
    assert (run.code, "another name" in run.err, "disk" in run.err) == (2, True, False)


def test_piped_errors_are_utf8_whatever_the_code_page():
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    run = subprocess.run([*JELS, "solve", "山田é.csv"], capture_output=True, env=environment)
    assert "山田é.csv" in run.stderr.decode()


def test_a_progress_bar_on_a_terminal_and_not_elsewhere(many, tmp_path):
    import pty
    import termios

    command = [*JELS, "solve", many, "-o", tmp_path / "out.csv"]
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=theirs, check=True)
    assert b"Solving" in os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)
    assert b"Solving" not in subprocess.run(command, capture_output=True, check=True).stderr


def test_awkward_lanes_fit_in_bounded_memory(tmp_path):
    free = {"order_cost": 0, "shipment_cost": 0, "ltl_factor": 0, "unit_weight": 1e-9}
    flat = free | {"demand": 1e11, "production_rate": 4e11, "setup_cost": 1e12, "buyer_holding_cost": 19}
    trucks = {"unit_weight": 46_000, "max_trucks": 10_000, "demand": 1e7, "production_rate": 9e7}
    lanes = lane_rows(flat, trucks, {"production_rate": 10_000.000001}, *[{}] * 1000)
    command = [*JELS, "solve", write_csv(tmp_path / "awkward.csv", lanes), "--format", "csv"]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    run = subprocess.run(
        command, capture_output=True, text=True, env=environment, preexec_fn=limited("RLIMIT_AS", 2**29)
    )
    assert (run.returncode, run.stdout.count(",OK,")) == (0, 1003)


def test_a_csv_run_loads_no_heavy_library(lanes_csv):
    run = subprocess.run(
        [sys.executable, "-X", "importtime", *JELS[1:], "solve", lanes_csv], capture_output=True, text=True
    )
    loaded = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "numpy" in loaded
    assert not loaded & {"xlwings", "xlsxwriter", "python_calamine", "xlrd", "pyopenvba", "tqdm"}
