# SPDX-License-Identifier: GPL-2.0-only
"""Calls between files go one way, and a header declares only what its own file defines.

Both are read from the built objects. The KUnit suites are left out, and so is the vector code,
which UML does not build.
"""

import graphlib
import re
from typing import NamedTuple

import pytest

from programs import TOP, cached, output

LEFT_OUT = re.compile(r"_test\.c$|/neon/")
# A tracepoint's code lands in whichever file defines CREATE_TRACE_POINTS.
TRACEPOINT = re.compile(r"__(tracepoint|traceiter|SC[KT]__tp_func)_")


class Code(NamedTuple):
    folder: str
    # The source file that defines each global symbol, and the symbols that each file uses.
    homes: dict
    uses: dict


@pytest.fixture(scope="module", params=["drivers", "tools/testing/sim", "tools/dlpctl"])
def code(request):
    code = Code(request.param, {}, {})
    objects = (cached("dlpctl", "uml").with_suffix(".objs") if code.folder == "tools/dlpctl"
               else cached("modules", "uml") / code.folder)

    for path in sorted((TOP / code.folder).rglob("*.c")):
        source = path.relative_to(TOP / code.folder)
        built = objects / source.with_suffix(".o")
        if LEFT_OUT.search(str(source)):
            continue
        code.uses[source] = set()
        for name, kind in re.findall(r"^(\S+) (\w)", output("nm", "-gP", built), re.M):
            if kind == "U":
                code.uses[source].add(name)
            elif not TRACEPOINT.match(name):
                code.homes[name] = source

    assert any(names & code.homes.keys() for names in code.uses.values())
    return code


def test_no_circle_of_calls(code):
    """A table of functions counts as a call, so data symbols are followed too."""
    calls = {source: {code.homes[name]: name for name in sorted(names) if name in code.homes}
             for source, names in code.uses.items()}
    try:
        graphlib.TopologicalSorter(calls).prepare()
    except graphlib.CycleError as error:
        circle = error.args[1][::-1]
        pytest.fail("\n".join(f"{caller} uses {calls[caller][callee]} of {callee}"
                              for caller, callee in zip(circle, circle[1:])), pytrace=False)


def declared_functions(header):
    text = re.sub(r"/\*.*?\*/", "", header.read_text(), flags=re.S)
    text = re.sub(r"^#(.*\\\n)*.*", "", text, flags=re.M)
    bodies = 1
    while bodies:
        text, bodies = re.subn(r"{[^{}]*}", "", text)
    return re.findall(r"(\w+)\(", text)


def test_a_header_declares_only_its_own_files_functions(code):
    declared = [(path.relative_to(TOP / code.folder), name)
                for path in sorted((TOP / code.folder).rglob("*.h"))
                for name in declared_functions(path) if name in code.homes]
    assert declared
    strays = [f"{header} declares {name}() of {code.homes[name]}" for header, name in declared
              if code.homes[name] != header.with_suffix(".c")]
    assert not strays, "\n".join(strays)
