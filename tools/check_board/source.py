# SPDX-License-Identifier: GPL-2.0-only
"""Turns the user's files, a base tree and its overlays, into one tree."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from .spelling import closest
from .tree import Node, parse

MAX_BYTES = 16 << 20
MAX_SECONDS = 60
BLOB_MAGIC = b"\xd0\x0d\xfe\xed"
PACKAGES = {"cpp": "cpp", "dtc": "device-tree-compiler", "fdtoverlay": "device-tree-compiler"}
LINE_MARKER = re.compile(rb'^# \d+ "(.*)" 1', re.M)


class Refusal(Exception):
    """The tree could not be checked."""


def run(name: str, *arguments: str | Path, data: bytes = b"") -> subprocess.CompletedProcess[bytes]:
    program = shutil.which(name, path=os.environ.get("PATH", "") + ":/usr/bin")
    if not program:
        raise Refusal(f"{name} is missing; install {PACKAGES[name]}")
    try:
        return subprocess.run([program, *arguments], input=data, capture_output=True,
                              timeout=MAX_SECONDS)
    except subprocess.TimeoutExpired as error:
        raise Refusal(f"{name} has not finished in {MAX_SECONDS} seconds") from error


def output(path: Path, done: subprocess.CompletedProcess[bytes]) -> bytes:
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip()[:4000]
        if re.search(r"dt-bindings/.*No such file", said):
            said += "\nGive the kernel's include directory with -I."
        raise Refusal(f"{path} cannot be read as a device tree:\n{said}")
    return done.stdout


def read(path: Path) -> bytes:
    with path.open("rb") as file:
        data = file.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise Refusal(f"{path} is larger than {MAX_BYTES >> 20} MiB")
    return data


def wide_encoding(data: bytes) -> str:
    """A source starts with a byte order mark or with ASCII, so its zeros tell the encoding."""
    for encoding in "utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be":
        if re.match("[\ufeff\t\n\r -~][\t\n\r -~]", data[:8].decode(encoding, "replace")):
            return encoding
    return ""


def narrow(data: bytes) -> bytes:
    if encoding := wide_encoding(data):
        data = data.decode(encoding, "replace").encode()
    # Old DOS editors end a file with Ctrl-Z, and web pages put no-break spaces into what is pasted.
    return data.removeprefix(b"\xef\xbb\xbf").removesuffix(b"\x1a").replace(b"\xc2\xa0", b" ")


def include_folders(path: Path, includes: list[Path]) -> list[Path]:
    """The kernel's build adds include-prefixes. The running kernel's headers are a last resort."""
    running = Path("/lib/modules") / os.uname().release
    more = [*(folder / "../scripts/dtc/include-prefixes" for folder in includes),
            running / "source/include", running / "build/include"]
    return [folder.absolute() for folder in (path.parent, *includes, *filter(Path.is_dir, more))]


def preprocess(path: Path, data: bytes, folders: list[Path], work: Path) -> bytes:
    """cpp reads only plain text, so each file that is anything else gets a copy in work."""
    def copy(original: Path, name: Path, text: bytes) -> None:
        (work / name).parent.mkdir(parents=True, exist_ok=True)
        quoted = re.sub(rb'["\\\n]', b"_", os.fsencode(original))
        (work / name).write_bytes(b'#line 1 "%s"\n%s' % (quoted, narrow(text)))

    def copy_if_needed(included: Path) -> bool:
        for folder in folders:
            if included.is_relative_to(folder) and included.is_file():
                name, text = included.relative_to(folder), read(included)
                if narrow(text) != text and ".." not in name.parts and not (work / name).exists():
                    copy(included, name, text)
                    return True
        return False

    copy(path, Path(".source"), data)
    while True:
        done = run("cpp", "-nostdinc", "-undef", "-D__DTS__", "-w", "-x", "assembler-with-cpp",
                   *(f"-I{folder}" for folder in (work, *folders)), work / ".source")
        if not any([copy_if_needed(Path(os.fsdecode(name)))
                    for name in LINE_MARKER.findall(done.stdout)]):
            return output(path, done)


def compile_file(path: Path, includes: list[Path]) -> bytes:
    """The content tells a source from a blob, whatever the file is called."""
    if path.is_dir():
        if not (path / "compatible").is_file():
            raise Refusal(f"{path} is a directory, but not one like /proc/device-tree")
        return output(path, run("dtc", "-q", "-I", "fs", "-O", "dtb", path))

    data = read(path)
    if data.startswith(BLOB_MAGIC):
        return output(path, run("dtc", "-q", "-I", "dtb", "-O", "dtb", "-", data=data))

    folders = include_folders(path, includes)
    with tempfile.TemporaryDirectory() as work:
        text = preprocess(path, data, folders, Path(work) / "copies")
    return output(path, run("dtc", "-q", "-@", "-I", "dts", "-O", "dtb",
                            *(f"-i{folder}" for folder in folders), "-", data=text))


def is_overlay(root: Node) -> bool:
    return any("__overlay__" in child for child in root.children.values())


def check_targets(path: Path, overlay: Node, base: Node) -> None:
    """fdtoverlay does not say what it could not find."""
    wanted, symbols = overlay.children.get("__fixups__"), base.children.get("__symbols__")
    if wanted and not symbols:
        raise Refusal(f"{path} uses labels, but the base tree has none; compile that with dtc -@, "
                      "or give its source")
    if wanted and symbols:
        for label in wanted.properties:
            if label not in symbols:
                meant = closest(label, symbols.properties)
                raise Refusal(f"{path} uses &{label}, which the base tree does not have"
                              + (f"; is it &{meant}?" if meant else ""))
    for fragment in overlay.children.values():
        for target in fragment.strings("target-path"):
            if target.startswith("/") and not base.find(target):
                raise Refusal(f"{path} amends {target}, which the base tree does not have")


def apply(path: Path, overlay: bytes, base: bytes) -> bytes:
    check_targets(path, parse(overlay), parse(base))
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        (work / "base").write_bytes(base)
        (work / "overlay").write_bytes(overlay)
        output(path, run("fdtoverlay", "-i", work / "base", "-o", work / "both", work / "overlay"))
        return (work / "both").read_bytes()


def load(paths: list[Path], includes: list[Path]) -> Node:
    """One of the paths is a whole tree. The others are overlays, which are applied in order."""
    blobs = [(path, compile_file(path, includes)) for path in paths]
    bases = [(path, blob) for path, blob in blobs if not is_overlay(parse(blob))]
    if not bases:
        raise Refusal(f"{paths[0]} is an overlay; give its base tree too, as in "
                      f"check-board BASE.dtb {paths[0]}")
    if len(bases) > 1:
        raise Refusal(f"{bases[0][0]} and {bases[1][0]} are both whole trees; check one at a time, "
                      "or write /plugin/; in the one that is an overlay")

    tree = bases[0][1]
    for path, blob in blobs:
        if (path, blob) not in bases:
            tree = apply(path, blob, tree)
    return parse(tree)
