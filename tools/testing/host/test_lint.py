# SPDX-License-Identifier: GPL-2.0-only
"""Linters on all code, and type checkers on the source."""

import hashlib
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parents[3]
ENV = TOP / "tools/testing/env"
BOARDS = TOP / "dt-bindings/boards"
BINDINGS = "Documentation/devicetree/bindings"
SYSTEM = os.environ | {"PATH": "/usr/bin:" + os.environ["PATH"]}


def run(*command, **options):
    done = subprocess.run(command, **dict(cwd=TOP, env=SYSTEM, text=True, stdout=subprocess.PIPE,
                                          stderr=subprocess.STDOUT) | options)
    assert done.returncode == 0, done.stdout
    return done.stdout


def files(*patterns):
    found = sorted(str(path.relative_to(TOP)) for top in ("drivers", "include", "tools", ".ci",
                                                          "dt-bindings", "Documentation")
                   for pattern in patterns for path in (TOP / top).rglob(pattern)
                   if path.is_file() and not path.name.endswith(".mod.c"))
    assert found
    return found


def scripts(interpreter):
    return [name for name in files("*") if "." not in Path(name).name and
            re.match(rb"#!.*" + interpreter, (TOP / name).read_bytes()[:64])]


@pytest.fixture(scope="module")
def source():
    return Path(run(ENV / "kernel-source", stderr=None).strip())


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
    # The tools drop a schema whose maintainer has no at sign, and the project has no address.
    for schema in (root / BINDINGS).rglob("*.yaml"):
        schema.write_text(schema.read_text().replace("- The DLP Linux project", "- '@'"))
    for name in ("vendor-prefixes.yaml", "regulator/regulator.yaml"):
        shutil.copy(source / BINDINGS / name, root / BINDINGS / name)
    return root


def test_checkpatch(source, tree):
    # It takes a second for each file, so a file that has passed is not checked again.
    passed = TOP / "build/checkpatch" / source.name
    passed.mkdir(parents=True, exist_ok=True)
    marks = {name: passed / hashlib.sha256(name.encode() + (TOP / name).read_bytes()).hexdigest()
             for name in files("*.c", "*.h")}
    new = [name for name, mark in marks.items() if not mark.exists()]
    said = subprocess.run([source / "scripts/checkpatch.pl", "--strict", "--terse", "--no-summary",
                           "--show-types", f"--root={tree}", "-f", *new], cwd=TOP, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT) if new else None
    for name in new:
        if said.returncode in (0, 1) and f"{name}:" not in said.stdout:
            marks[name].touch()
    assert not said or said.returncode == 0, said.stdout


def test_kernel_doc(source):
    assert not run(source / "scripts/kernel-doc", "-none", "-Wall",
                   *(name for name in files("*.c", "*.h") if not name.startswith("tools/")))


def test_sparse_and_compiler_warnings():
    build = Path(os.environ.get("DLP_BUILD", TOP / "build")) / "lint"
    stamp = build / "clean"
    # Only what has changed is built again, so warnings must not be built over.
    if not stamp.exists():
        shutil.rmtree(build, ignore_errors=True)
    stamp.unlink(missing_ok=True)
    output = run(ENV / "modules", "arm64", "W=1", "C=1", env=SYSTEM | {"DLP_BUILD": str(build)})
    assert output.count("\n") == 1, output
    stamp.touch()


def test_shellcheck():
    run("shellcheck", "-x", *files("*.sh"), *scripts(rb"sh\b"))


def test_flake8():
    run("flake8", "--max-line-length=100", *files("*.py"), *scripts(b"python"))


def test_mypy():
    tests = ("tools/testing/guest/", "tools/testing/host/")
    names = [name for name in files("*.py") + scripts(b"python") if not name.startswith(tests)]
    for folder in sorted({Path(name).parent for name in names}):
        run("mypy", "--strict", "--scripts-are-modules", "--ignore-missing-imports",
            f"--cache-dir={TOP}/build/mypy", *(n for n in names if Path(n).parent == folder))


def test_manual_is_well_formed():
    for name in files("*.rst"):
        text = (TOP / name).read_text()
        run("rst2html", "--halt=warning", "-", os.devnull, input=".. role:: doc\n\n" + text)
        for link in re.findall(r":doc:`(.*?)`", text):
            assert ((TOP / name).parent / f"{link}.rst").exists(), (name, link)


@pytest.mark.parametrize("name", [Path(name).relative_to("dt-bindings").as_posix()
                                  for name in files("*.yaml")])
def test_schema(tree, name):
    run("yamllint", "-d", "{extends: relaxed, rules: {line-length: {max: 110}}}", "--strict",
        tree / BINDINGS / name)
    assert not run("dt-doc-validate", "-u", tree / BINDINGS, tree / BINDINGS / name)


def expand(source, path, **options):
    return run("gcc", "-E", "-nostdinc", "-undef", "-x", "assembler-with-cpp", "-I", BOARDS,
               "-I", source / "include", path, **options)


@pytest.fixture(scope="module")
def validate(source, tree):
    """Gives the complaints about a device tree's source."""
    ours = [tree / BINDINGS / name for name in ("display", "hwmon", "regulator")]
    run("dt-mk-schema", "-j", "-o", tree / "schema.json", *ours)

    def complaints(text=None):
        if text:
            run("dtc", "-q", "-o", tree / "board.dtb", "-", input=expand(source, "-", input=text))
        return run("dt-validate", "-s", tree / "schema.json", "-l", "ti,dlp", tree / "board.dtb")

    return complaints


@pytest.mark.parametrize("board", files("dlp*.dts"))
def test_example_board_fits_the_schemas(validate, board):
    text = (TOP / board).read_text()
    assert not validate(text)
    lost = {"dmd": "ti,color-shares", "dmd_rails": "ti,vbias-decay-us", "loader": "dmas",
            "dmd_temperature": "ti,sensor-location"}
    said = validate(text + "".join(f"&{label} {{ /delete-property/ {name}; }};"
                                   for label, name in lost.items()))
    assert all(f"'{name}' is a required property" in said for name in lost.values()), said


def test_schema_examples_fit(validate):
    examples = "".join(text.partition("examples:\n  - |\n")[2] for text in
                       ((TOP / name).read_text() for name in files("*.yaml")))
    labels = sorted(set(re.findall(r"&(\w+)", examples)))
    stubs = "".join(f"{label}: {label.replace('_', '-')}-stub {{ #gpio-cells = <2>; "
                    "#dma-cells = <1>; };" for label in labels)
    includes = re.findall(r"#include.*\n", examples)
    assert not validate(f"/dts-v1/;\n{''.join(includes)}/ {{"
                        + re.sub(r"#include.*\n", "", examples) + stubs + "};")


@pytest.mark.parametrize("board", files("controller-*.dts"))
def test_controller_board_fits_the_schemas(validate, board):
    text = (TOP / board).read_text()
    assert not validate(text)
    lost = "enable-gpios" if "dlp470ne" in board else "ti,batches"
    assert lost in validate(f"{text} &controller {{ /delete-property/ {lost}; }};")


def test_raspberry_pi_overlay(source, tree, validate):
    pi = source / "arch/arm/boot/dts/broadcom/bcm2711-rpi-4-b.dts"
    for path, blob in ((pi, "pi.dtb"), (BOARDS / "rpi-dlpc231s.dtso", "dlp.dtbo")):
        run("dtc", "-q", "-@", "-o", tree / blob, "-", input=expand(source, path))
    run("fdtoverlay", "-i", tree / "pi.dtb", "-o", tree / "board.dtb", tree / "dlp.dtbo")
    assert run("fdtget", tree / "board.dtb", "/spi/controller@0", "bus-width") == "18\n"
    assert not validate()
