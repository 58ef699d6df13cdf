"""The command line, run within the test's process so that its slow imports are paid for once."""

import io
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from unittest import mock

import pytest

from bridgescreen.aside.expectations import load_great_expectations
from bridgescreen.cli import main


@dataclass(frozen=True)
class Finished:
    status: int
    out: str
    err: str


def bridgescreen(*words):
    if {"run", "validate", "demo"} & set(words[:1]):
        load_great_expectations()  # or each command would start a second process for it
    out, err = (io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True) for _ in range(2))
    argv = ["bridgescreen", *map(str, words)]
    with mock.patch("sys.argv", argv), redirect_stdout(out), redirect_stderr(err), pytest.raises(SystemExit) as stop:
        main()
    return Finished(stop.value.code or 0, out.buffer.getvalue().decode(), err.buffer.getvalue().decode())
