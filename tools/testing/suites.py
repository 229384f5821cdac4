# SPDX-License-Identifier: GPL-2.0-only
"""Runs the tests of host/ here and those of guest/ in UML, and adds up the results."""

import argparse
import json
import os
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

HERE = Path(__file__).resolve().parent
TOP = HERE.parent.parent
RESULTS = TOP / "build/check"
PYTEST = [sys.executable, "-B", "-m", "pytest", "-q", "-rN"]
TIMEOUT_S = 3600
NO_TESTS = 5


class Suite(NamedTuple):
    name: str
    command: list[str]


class Result(NamedTuple):
    counts: Counter[str]
    report: str


def directory(name: str) -> Path:
    path = RESULTS / name
    path.mkdir(parents=True, exist_ok=True)
    return path


def select(words: str, slow: bool) -> list[str]:
    return ["-k", words, "-m", "" if slow else "not slow"]


def host_suites(selection: list[str]) -> list[Suite]:
    return [Suite(path.stem, [*PYTEST, *selection, str(path),
                              f"--junitxml={directory(path.stem)}/results.xml"])
            for path in sorted(HERE.glob("host/test_*.py"))]


def guest_suites(selection: list[str], newest: bool) -> list[Suite]:
    listing = directory("") / "boards.json"
    collected = subprocess.run([*PYTEST, *selection, str(HERE / "guest"), "--collect-only", "-q",
                                f"--list-boards={listing}"], capture_output=True, text=True)
    if collected.returncode not in (0, NO_TESTS):
        sys.exit(collected.stdout + collected.stderr)

    suites = []
    for board in sorted(json.loads(listing.read_text()), key=lambda board: -len(board["tests"])):
        name = "newest-" * newest + board["name"]
        out = directory(name)
        (out / "board.dtsi").write_text(board["dts"])
        files = sorted({str(HERE / test.partition("::")[0]) for test in board["tests"]})
        settings = [f"{key}={value}" for key, value in os.environ.items()
                    if key.startswith("DLP_RANDOM_")]
        suites.append(Suite(name, [
            str(HERE / "run-vm"), "--machine=uml", "--virtual-time", "--strict",
            f"--timeout={0 if settings else TIMEOUT_S}", f"--dmd={board['dmd']}",
            f"--dts={out}/board.dtsi", f"--share={out}", f"--log={out}/kernel.log",
            *["--kernel=newest"] * newest, *board["options"],
            "--", "env", *settings, *PYTEST, *selection, *files,
            f"--board={board['name']}", "--junitxml=/share/results.xml"]))
    return suites


def run(suite: Suite) -> Result:
    results = directory(suite.name) / "results.xml"
    results.unlink(missing_ok=True)
    start = time.monotonic()
    done = subprocess.run(suite.command, cwd=TOP, stdin=subprocess.DEVNULL, text=True,
                          errors="replace", stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    counts: Counter[str] = Counter()
    notes = ""
    for case in ElementTree.parse(results).iter("testcase") if results.exists() else ():
        skipped = case.find("skipped")
        if case.find("failure") is not None or case.find("error") is not None:
            counts["failed"] += 1
        elif skipped is not None:
            counts["skipped"] += 1
            notes += f"    skipped {case.get('name')}: {skipped.get('message')}\n"
        else:
            counts["passed"] += 1

    # A kernel warning, say, fails the machine and none of its tests.
    if done.returncode not in (0, NO_TESTS) and not counts["failed"]:
        counts["failed"] = 1
    if not counts:
        return Result(counts, "")
    line = f"{suite.name}: {summary(counts)} ({time.monotonic() - start:.0f} s)\n"
    return Result(counts, (done.stdout if counts["failed"] else "") + line + notes)


def summary(counts: Counter[str]) -> str:
    skipped = f"{counts['skipped']} skipped, " if counts["skipped"] else ""
    return f"{skipped}{counts['passed']} passed, {counts['failed']} failed"


def prepare(newest: bool, realtime: bool) -> None:
    """Fills the caches first, so that progress shows and no suite's time limit covers it."""
    scripts = [["modules", "uml"], ["modules", "arm64"], ["debian-root", "arm64"],
               ["debian-root", "armhf"], ["modules", "armhf"],
               *(["dlpctl", machine] for machine in ("uml", "arm64", "armhf"))]
    if newest:
        scripts += [["modules", "newest-uml"], ["modules", "newest-arm64"]]
    if realtime:
        scripts += [["modules", "rt-arm64"]]
    with ThreadPoolExecutor(2) as pool:
        for done in pool.map(lambda script: subprocess.run(
                [str(HERE / "env" / script[0]), *script[1:]], stdout=subprocess.DEVNULL), scripts):
            if done.returncode:
                sys.exit("0 passed, 1 failed")


def main() -> int:
    parser = argparse.ArgumentParser(prog="check", description=__doc__)
    parser.add_argument("--slow", action="store_true",
                        help="add the slow tests, and guest/ on the newest kernel")
    parser.add_argument("-k", default="", metavar="WORDS", help="select tests, as pytest does")
    parser.add_argument("suites", nargs="*", metavar="SUITE",
                        help="run only this file of host/, or this board of guest/")
    arguments = parser.parse_args()
    selection = select(arguments.k, arguments.slow)

    suites = host_suites(selection) + guest_suites(selection, newest=False)
    if arguments.slow:
        suites += guest_suites(select(arguments.k, slow=False), newest=True)
    unknown = set(arguments.suites) - {suite.name for suite in suites}
    if unknown:
        parser.error(f"no suite {', '.join(sorted(unknown))}; "
                     f"there are {', '.join(suite.name for suite in suites)}")

    if arguments.suites:
        suites = [suite for suite in suites if suite.name in arguments.suites]
    prepare(arguments.slow and any("newest" in suite.name for suite in suites),
            arguments.slow and any(suite.name == "test_timing" for suite in suites))

    total: Counter[str] = Counter()
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        for future in as_completed([pool.submit(run, suite) for suite in suites]):
            print(future.result().report, end="", flush=True)
            total += future.result().counts
    print(summary(total))
    return 1 if total["failed"] or not total["passed"] else 0


if __name__ == "__main__":
    sys.exit(main())
