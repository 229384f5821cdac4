# SPDX-License-Identifier: GPL-2.0-only
"""Each KUnit module, under KASAN and lockdep."""

import re
import subprocess
from pathlib import Path

import pytest

from setups import NO_DRIVERS, on

DRIVERS = Path(__file__).resolve().parents[3] / "drivers"
MODULES = sorted({name for makefile in DRIVERS.rglob("Makefile")
                  for name in re.findall(r"^obj-.*?([\w-]+-test)\.o", makefile.read_text(), re.M)})
SUITES = Path("/sys/kernel/debug/kunit")


@on(NO_DRIVERS)
@pytest.mark.parametrize("module", MODULES)
def test_suites_pass(setup, module):
    before = set(SUITES.glob("*/results"))
    subprocess.run(["modprobe", module], check=True)
    results = "".join(path.read_text() for path in set(SUITES.glob("*/results")) - before)
    subprocess.run(["modprobe", "-r", module], check=True)
    assert re.search(r"^ok 1 ", results, re.M) and "not ok" not in results, results
