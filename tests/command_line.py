"""The command, run in the tests' own process, which spares each test the second that Python takes to start it."""

import contextlib
import io
import subprocess
import sys
from unittest import mock

from eaplugin.cli.main import main


def command(*arguments):
    """Return what `subprocess.run` would."""
    words = ["eaplugin", *map(str, arguments)]
    out, err, status = io.StringIO(), io.StringIO(), 0
    with mock.patch.object(sys, "argv", words), contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            main()
        except SystemExit as ended:
            status = ended.code or 0
    return subprocess.CompletedProcess(words, status, out.getvalue(), err.getvalue())
