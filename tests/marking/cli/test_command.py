import os
import signal
import subprocess
import sys
from contextlib import suppress
from importlib.metadata import version

import pytest

from tests.support.servers.processes import STEPMARK, clean_environment

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and terminals")
ENDLESS = [STEPMARK, "variants", "beam-ltb", "--count", "1000000", "--json"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["slove"], "unknown command `slove`; did you mean `solve`?"),
        (["--loud"], "--loud"),
        (["solve"], "required: PROBLEM"),
        (["solve", "beam-lbt"], "did you mean `beam-ltb`?"),
        (["solve", "beam-ltb", "two\nlines"], "two lines"),
        (["solve", "beam-ltb", "--seed", "-1"], "`-1` is not a whole number"),
        (["solve", "beam-ltb", "--set", "L"], "NAME=VALUE"),
        (["solve", "beam-ltb", "--set", "L=3 kN"], "`L`"),
        (["variants", "beam-ltb"], "--count"),
        (["variants", "beam-ltb", "--count", "0"], "`0` is not a whole number from 1"),
        (["mark", "beam-ltb", "absent.csv"], "absent.csv: No such file"),
        (["mark", "beam-ltb", "absent.csv", "--decimal", "dot"], "--decimal"),
        (["serve", "--port", "70000"], "0 to 65535"),
    ],
)
def test_bad_input_gets_one_line(stepmark, arguments, cause):
    assert cause in stepmark(*arguments).refusal


def test_version(tmp_path):
    printed = subprocess.check_output([STEPMARK, "--version"], env=clean_environment(tmp_path))
    assert printed.decode().split() == ["stepmark", version("stepmark")]


def test_commands_without_a_database_leave_django_and_the_data_folder_alone(tmp_path, tie_bar):
    program = """if True:
        import sys
        from marking.cli import main
        for command in ("problems", "solve P", "variants P --count 1", "mark P -"):
            assert main([sys.argv[1] if word == "P" else word for word in command.split()]) == 0
        assert not {"django", "celery"} & set(sys.modules)
    """
    printed = subprocess.check_output(
        [sys.executable, "-c", program, tie_bar],
        input=b"student,N_Ed\ns1,270\n",
        env=clean_environment(tmp_path / "data", {"DATABASE_URL": "nonsense"}),
    )
    assert b"s1: 2 out of 4" in printed
    assert not (tmp_path / "data").exists()


def test_tables_survive_a_console_without_unicode(tmp_path, tie_bar):
    printed = subprocess.check_output(
        [STEPMARK, "mark", tie_bar, "-"],
        input="student,N_Ed\nZoë 李,χ₂ cm⁴\n".encode(),
        env=clean_environment(tmp_path, {"PYTHONIOENCODING": "ascii"}),
    )
    assert b"Zoe ?" in printed
    assert b"chi2 cm^4" in printed


@pytest.mark.parametrize("command", [ENDLESS, ENDLESS[:-1]], ids=["json", "table"])
def test_a_closed_pipe_is_quiet(command):
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 141


@posix_only
def test_long_work_shows_a_bar_on_a_terminal_and_ctrl_c_is_quiet(tmp_path):
    screen, terminal = os.openpty()
    with (tmp_path / "out").open("wb") as out:
        process = subprocess.Popen(
            ENDLESS,
            stdout=out,
            stderr=terminal,
            env=clean_environment(tmp_path, {"TERM": "xterm"}),
            # A test run in the background inherits SIGINT as ignored.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
    os.close(terminal)
    shown = b""
    try:
        while b"/1000000" not in shown:
            shown += os.read(screen, 4096)
    finally:
        process.send_signal(signal.SIGINT)
        with suppress(OSError):  # How Linux says that the other end has closed.
            while more := os.read(screen, 4096):
                shown += more
        os.close(screen)
    assert process.wait() == 130
    assert b"Traceback" not in shown
    assert b"Drawing" not in (tmp_path / "out").read_bytes()
