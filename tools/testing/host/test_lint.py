# SPDX-License-Identifier: GPL-2.0-only
"""Linters on all code, type checkers on the source, and Sphinx on the manual."""

import hashlib
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from programs import ENV, TOP, cached, run

BINDINGS = "Documentation/devicetree/bindings"


def lint(*command):
    """Debian's tools come first, since their Python need not be the first in the PATH."""
    return run(*command, cwd=TOP, env={"PATH": "/usr/bin:" + os.environ["PATH"]})


def files(*patterns):
    found = sorted(str(path.relative_to(TOP)) for top in ("drivers", "include", "tools", ".ci",
                                                          "dt-bindings", "Documentation")
                   for pattern in patterns for path in (TOP / top).rglob(pattern)
                   if path.is_file() and not path.name.endswith(".mod.c"))
    assert found
    return found


def scripts(interpreter):
    return [name for name in files("*") if Path(name).suffix not in (".sh", ".py") and
            re.match(rb"#!.*" + interpreter, (TOP / name).read_bytes()[:64])]


@pytest.fixture(scope="module")
def source():
    return cached("kernel-source")


@pytest.fixture(scope="module")
def tree(source, tmp_path_factory):
    """Enough of a kernel tree for its scripts, with these bindings in it."""
    root = tmp_path_factory.mktemp("linux")
    for path in source.iterdir():
        if path.name not in ("Documentation", "scripts"):
            (root / path.name).symlink_to(path)
    # Without spdxcheck.py, which needs a git tree, checkpatch still wants the SPDX lines.
    (root / "scripts").mkdir()
    shutil.copytree(TOP / "dt-bindings", root / BINDINGS, ignore=shutil.ignore_patterns("boards"))
    shutil.copy(source / BINDINGS / "vendor-prefixes.yaml", root / BINDINGS)
    return root


@pytest.mark.parametrize("folders, ignored", [
    (("drivers/", "include/"), "NONE"),
    # Libraries choose their own names, and the simulated board has no binding.
    (("tools/dlpctl/", "tools/testing/"), "CAMELCASE,UNDOCUMENTED_DT_STRING"),
    # These define the kernel's own macros for user space, some of them for the assembler.
    (("tools/include/",), "CAMELCASE,EXPORT_SYMBOL,MACRO_ARG_REUSE,MACRO_ARG_UNUSED,SPACING,"
     "MULTISTATEMENT_MACRO_USE_DO_WHILE,PREFER_DEFINED_ATTRIBUTE_MACRO"),
], ids=["kernel", "tools", "shims"])
def test_checkpatch(source, tree, folders, ignored):
    # It takes a second for each file, so a file that has passed is not checked again.
    passed = TOP / "build/checkpatch" / source.name
    passed.mkdir(parents=True, exist_ok=True)
    marks = {name: passed / hashlib.sha256(name.encode() + (TOP / name).read_bytes()).hexdigest()
             for name in files("*.c", "*.h") if name.startswith(folders)}
    new = [name for name, mark in marks.items() if not mark.exists()]
    if not new:
        return
    said = subprocess.run([source / "scripts/checkpatch.pl", "--strict", "--terse", "--no-summary",
                           "--show-types", f"--ignore={ignored}", f"--root={tree}", "-f", *new],
                          cwd=TOP, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    for name in new:
        if said.returncode in (0, 1) and f"{name}:" not in said.stdout:
            marks[name].touch()
    assert said.returncode == 0, said.stdout


def test_kernel_doc(source):
    assert not lint(source / "scripts/kernel-doc", "-none", "-Wall",
                    *(name for name in files("*.c", "*.h") if not name.startswith("tools/")))


@pytest.mark.parametrize("kernel", ["arm64", "armhf", "uml", *(
    pytest.param(name, marks=pytest.mark.slow) for name in ("newest-arm64", "newest-uml"))])
def test_compiler_warnings(kernel):
    build = cached("modules", kernel)
    warnings = build / "warnings"
    # They may be of sources that have since been mended.
    if warnings.read_text():
        warnings.write_text("")
        for path in build / "built-from", *build.rglob("*.o"):
            path.unlink()
        run(ENV / "modules", kernel)
    assert not warnings.read_text()


def test_sparse():
    said = run(ENV / "modules", "arm64", "C=2")
    assert said.count("\n") == 1, said


def test_shellcheck():
    lint("shellcheck", "-x", *files("*.sh"), *scripts(rb"sh\b"))


def test_flake8():
    lint("flake8", "--max-line-length=100", *files("*.py"), *scripts(b"python"))


def test_mypy():
    tests = ("tools/testing/guest/", "tools/testing/host/")
    names = [name for name in files("*.py") + scripts(b"python") if not name.startswith(tests)]
    for folder in sorted({Path(name).parent for name in names}):
        lint("mypy", "--strict", "--scripts-are-modules", "--ignore-missing-imports",
             f"--cache-dir={TOP}/build/mypy", *(n for n in names if Path(n).parent == folder))


def test_manual_builds_without_warnings(tmp_path):
    lint("/usr/bin/python3", "-B", "-m", "sphinx", "-q", "-W", "Documentation", tmp_path)
