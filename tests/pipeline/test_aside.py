"""The second process gives the same answers as the first, and never outlives it."""

import os
import signal
import subprocess
import sys

import numpy as np
import pytest

from bridgescreen.aside import process
from bridgescreen.aside.expectations import Probe, hasten_great_expectations, unexpected_rows
from bridgescreen.aside.process import aside, begin_aside, second_process
from bridgescreen.cli.process import libraries_aside

posix = pytest.mark.skipif(sys.platform == "win32", reason="It signals a process.")


def second_pid():
    return process._second.ask(os.getpid, (), {}).result()


def test_trimmed_great_expectations_finds_the_same_rows():
    spans, words = np.array([5, np.nan, 900, -1]), np.array([0, 1, -1, 1])
    probes = {
        "short": Probe("span", spans, None, "ExpectColumnValuesToBeBetween", {"min_value": 0, "max_value": 10}),
        "long": Probe("span", spans, None, "ExpectColumnValuesToBeBetween", {"min_value": -5, "max_value": 1000}),
        "given": Probe("span", spans, None, "ExpectColumnValuesToNotBeNull", {}),
        "known": Probe("form", words, ["slab", "slap"], "ExpectColumnValuesToBeInSet", {"value_set": ["slab"]}),
        "unique": Probe("id", np.array([1, 2, 2, 3]), None, "ExpectColumnValuesToBeUnique", {}),
    }
    with second_process():
        begin_aside(hasten_great_expectations)
        assert unexpected_rows("bridges", probes) == {"short": [2, 3], "given": [1], "known": [1, 3], "unique": [1, 2]}
        assert second_pid() != os.getpid()  # It is still there, so it made those calls itself.


def test_a_deferred_module_is_imported_when_it_is_used():
    with second_process():
        code = "__import__('mistune').escape('<')"
        assert process._second.ask(eval, (code,), {}).result() == "&lt;"


@aside
def process_id():
    return os.getpid()


def test_a_call_that_fails_there_is_made_here():
    """The second process cannot import this module."""
    with second_process():
        assert [process_id(), process_id()] == [os.getpid()] * 2


def test_calls_are_made_here_if_no_process_can_be_started(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "gone"))
    with second_process():
        assert not begin_aside(print)
        assert process_id() == os.getpid()


@posix
def test_an_interrupt_ends_it_in_the_middle_of_a_call():
    def interrupted():
        with second_process():
            started.append(second_pid())
            begin_aside(signal.pause)
            raise KeyboardInterrupt

    started = []
    with pytest.raises(KeyboardInterrupt):
        interrupted()
    with pytest.raises(ProcessLookupError):
        os.kill(started[0], 0)


def test_it_ends_when_the_first_process_is_lost():
    """A process that is killed leaves only its closed pipes."""
    serving = [sys.executable, "-m", "bridgescreen.aside.serving"]
    assert subprocess.run(serving, input=b"", capture_output=True, timeout=60).stdout == b""


@pytest.mark.parametrize(
    ("words", "started"),
    [("run a.csv", True), ("validate a.csv", True), ("run a.csv --scheduler=b", False), ("export out", False)],
)
def test_only_a_command_that_validates_on_this_machine_starts_it(words, started, monkeypatch):
    monkeypatch.delitem(sys.modules, "great_expectations", raising=False)
    with libraries_aside(words.split()):
        assert (process._second is not None) == started
