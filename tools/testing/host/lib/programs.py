# SPDX-License-Identifier: GPL-2.0-only
"""Where the project's files are, and how the tests run its programs."""

import os
import subprocess
from pathlib import Path

TOP = Path(__file__).resolve().parents[4]
ENV = TOP / "tools/testing/env"
RUN_VM = TOP / "tools/testing/run-vm"


def output(*command, env=None, **options):
    """The standard output of a command that must succeed. env adds to the environment."""
    done = subprocess.run(command, text=True, stdout=subprocess.PIPE, env=os.environ | (env or {}),
                          **options)
    assert done.returncode == 0, done.stdout[-8000:]
    return done.stdout


def run(*command, **options):
    """The same, with its standard error mixed in."""
    return output(*command, stderr=subprocess.STDOUT, **options)


def cached(script, *arguments):
    """The path of what a script of env/ fetches or builds."""
    return Path(output(ENV / script, *arguments).strip())
