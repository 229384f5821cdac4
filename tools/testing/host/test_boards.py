# SPDX-License-Identifier: GPL-2.0-only
"""The schemas, the example boards and overlays, and check-board."""

import random
import re
import shutil
import subprocess

import pytest

from mistakes import HUD, MISTAKES, PROJECTOR, SPI, timing, zone
from programs import RUN_VM, TOP, output, run
from trees import BASES, BOARDS, command, findings, linux, source, text_of

SCHEMAS = sorted(TOP.glob("dt-bindings/*/*.yaml"))
EXAMPLES = sorted(path.stem for path in BOARDS.glob("*.dts"))
OPTIONS = sorted(path.stem for path in BOARDS.glob("options/*.dtsi"))
FINE = "5 DLP nodes, and nothing wrong with them\n"
RESET_HIGH = text_of(HUD) + "&dmd { reset-gpios = <&sim SIM_RESETZ GPIO_ACTIVE_HIGH>; };"

# The kernel's tools need a schema for regulators, and this stands in for the kernel's.
REGULATOR = """\
$id: http://devicetree.org/schemas/regulator/regulator.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#
title: Any regulator
maintainers: ['@']
patternProperties: {"^regulator-": true}
additionalProperties: true
"""


@pytest.fixture
def check(tmp_path, capsys):
    """Gives the exit status and the words for a command line. Bytes in it stand for a source."""
    def check(*words, program=None, advised=False):
        words = ["-I", BOARDS, "-I", linux() / "include", *words]
        # The simulated sensors are exact, so those boards need no margin.
        words += [] if advised else ["--allow", "ti,array-limit-millicelsius"]
        for index, word in enumerate(words):
            if isinstance(word, bytes):
                words[index] = tmp_path / f"my board {index}.dts"
                words[index].write_bytes(word)
        if not program:
            return command.main(list(map(str, words))), "".join(capsys.readouterr())
        done = subprocess.run([program, *words], text=True, capture_output=True, cwd="/")
        return done.returncode, done.stdout + done.stderr

    return check


def compiled(path, blob):
    blob.write_bytes(source.compile_file(path, [BOARDS, linux() / "include"]))
    return blob


def test_schemas_are_valid_and_the_kernels_tools_accept_the_boards(tmp_path):
    output("yamllint", "--strict", "-d", "{extends: relaxed, rules: {line-length: {max: 110}}}",
           *SCHEMAS)
    folder = shutil.copytree(TOP / "dt-bindings", tmp_path / "bindings",
                             ignore=shutil.ignore_patterns("boards"))
    (folder / "regulator/regulator.yaml").write_text(REGULATOR)
    assert not run("/usr/bin/dt-doc-validate", "-u", folder, *folder.glob("*/ti,*.yaml"))

    run("/usr/bin/dt-mk-schema", "-j", "-o", tmp_path / "all.json", folder)
    assert not run("/usr/bin/dt-validate", "-s", tmp_path / "all.json", "-l", "ti,dlp", *(
        compiled(BOARDS / f"{name}.dts", tmp_path / f"{name}.dtb") for name in EXAMPLES))


@pytest.mark.parametrize("path", SCHEMAS, ids=lambda path: path.stem)
def test_a_schemas_example_fits_it(path, tmp_path):
    example = path.read_text().partition("examples:\n  - |\n")[2]
    stubs = "".join(f"{label}: {label} {{ }};" for label in set(re.findall(r"&(\w+)", example)))
    includes = "".join(re.findall(r"#include.*\n", example))
    body = re.sub("#include.*", "", example)
    (tmp_path / "example.dts").write_text(f"/dts-v1/;\n{includes}/ {{ {body} {stubs} }};")

    board = command.Board(source.load([tmp_path / "example.dts"], [linux() / "include"]))
    for rules in command.compatibles, command.schema, command.likely:
        rules.check(board)
    assert len(board.devices) == 1 and not board.findings


@pytest.mark.parametrize("board", [*EXAMPLES, *(
    f"{SPI if option.startswith('controller-') else HUD} {option}" for option in OPTIONS)])
def test_example_board_is_right(board):
    assert not findings(board)


@pytest.mark.parametrize("overlay", sorted(path.name for path in BOARDS.glob("*.dtso")))
def test_example_overlay_is_right(check, overlay):
    status, words = check("--strict", linux() / BASES[overlay], BOARDS / overlay, advised=True)
    assert status == 0 and "nothing wrong" in words and "advice" not in words, words


def test_a_margin_for_the_sensor_is_advised_but_not_demanded(check):
    status, words = check("--strict", BOARDS / f"{HUD}.dts", advised=True)
    assert status == 0 and words.startswith(FINE)
    assert re.search("^advice: .* ti,array-limit-millicelsius is missing.*<100000>", words, re.M)


@pytest.mark.parametrize("mistake", MISTAKES, ids=lambda mistake: mistake.words)
def test_mistake_is_told(mistake):
    found = findings(mistake.board, mistake.changes)
    pattern = ".*".join(map(re.escape, mistake.words.split("...")))
    report = "\n".join(map(str, found))
    assert re.search(f"^{mistake.severity}.*{pattern}", report, re.M), report
    assert mistake.severity == "error" or not re.search("^error", report, re.M), report


@pytest.mark.parametrize("board, changes", [
    (PROJECTOR, """/ { glass: thermistor { #io-channel-cells = <0>; }; };
        &dmd_temperature { io-channels = <&sim_thermometer>, <&glass>;
            io-channel-names = "sensor", "window"; ti,light-curve = <0 0>, <1000 1000000>;
            ti,derating-curve = <50 70000>, <100 40000>; ti,incident-microwatt = <31000000>; };"""),
    (HUD, """&dmd_temperature { ti,n-factor = <(-9)>; ti,absorption-ppm = <500000 100000>;
            ti,millicelsius-per-watt = <2000>; #cooling-cells = <2>; };
        &dmd { ti,color-shares = <70 30>; ti,color-names = "blue", "red"; rotation = <180>;
            flip-vertical; ti,settle-time-ns = <12000>; ti,light-off-us = <0>; status = "okay"; };
        &dmd { ti,modes = "1920x960", "960x480"; }; &display { ti,handover-ms = <0>; };
        &dmd_rails { ti,vbias-decay-us = <2000000>; regulator-ramp-delay = <100>; };"""
     + zone(cooling="cooling-device = <&dmd_temperature 0xffffffff 9>;")),
    (HUD, """&sim { gpio-line-names = "", "", "", "", "", "", "", "", "", "", "", "PWR_FAIL_N"; };
        &dmd_rails { power-fail-gpios = <&sim SIM_POWER_FAIL GPIO_ACTIVE_LOW>; };"""),
    (HUD, """/ { spare { compatible = "ti,dlp470ne"; status = "disabled";
                         reset-gpios = <&sim SIM_RESETZ 0>; };
                 bridge { compatible = "ti,dlpc3433"; }; };
        &sim_i2c { other@4d { compatible = "ti,tmp411"; reg = <0x4d>; ti,n-factor = <1>; }; };"""),
    (SPI, f"""&controller {{ ti,batches = <960 480 0>, <480 240 1>, <960 960 2>;
        ti,bezel-offset = <(-48) (-120)>; {timing("")} }};"""),
], ids=["window", "options", "named-line", "other-nodes", "controller"])
def test_unusual_but_right_board_passes(board, changes):
    assert not findings(board, changes)


@pytest.mark.parametrize("label", ["dmd", "dmd_rails", "dmd_temperature"])
@pytest.mark.parametrize("board", [HUD, PROJECTOR])
def test_a_missing_compatible_puts_no_blame_on_other_nodes(board, label):
    found = findings(board, f"&{label} {{ /delete-property/ compatible; }};")
    assert [finding.name for finding in found] == ["compatible"], found


@pytest.mark.slow
def test_drivers_warn_of_dangerous_values_and_still_bind(tmp_path):
    (tmp_path / "doubts.dtsi").write_text("""
        &dmd { reset-gpios = <&sim SIM_RESETZ 0>; park-gpios = <&sim SIM_PARKZ 0>;
               ti,park-time-us = <1>; /delete-property/ ti,temperature-sensor; };
        &dmd_rails { ti,vbias-decay-us = <40>; vreset-enable-gpios = <&sim SIM_VRESET_EN 1>; };
        &dmd_temperature { ti,incident-microwatt = <10000>; };
        / { hot { compatible = "ti,dlp470ne-temperature"; io-channels = <&sim_thermometer>;
                  ti,sensor-location = "ceramic"; ti,electrical-microwatt = <900000>;
                  ti,incident-microwatt = <33000000>; }; };""")
    said = run(RUN_VM, "--machine=uml", f"--dts={tmp_path}/doubts.dtsi",
               f"--log={tmp_path}/log", "--", "sh", "-c",
               "ls -d /sys/bus/*/drivers/dlp*/*/driver") + (tmp_path / "log").read_text()
    for words in ("reset-gpios is active high", "park-gpios is active high",
                  "ti,park-time-us is only 1;", "nothing protects the DMD from heat",
                  "ti,vbias-decay-us is only 40,", "vreset-enable-gpios is active low",
                  "ti,incident-microwatt is only 10000,", "33000000, above the data sheet's",
                  "/dlp-regulator/regulator-dmd/", "/dlp-panel/dmd/", "/dlp-hwmon/hot/", "-004c/d"):
        assert words in said, said


def test_only_strict_fails_on_a_warning_and_allow_hides_only_warnings(check):
    tree = RESET_HIGH.encode()
    status, words = check(tree)
    assert status == 0 and words.startswith("warning: /dmd: reset-gpios is GPIO_ACTIVE_HIGH")
    assert words.endswith("\n5 DLP nodes, with 1 warning\n")
    assert check(tree, "--strict") == (1, words)
    assert check("--strict", "--allow", "/other:reset-gpios", tree) == (1, words)
    for allowed in "reset-gpios", "/dmd:reset-gpios":
        assert check("--strict", "--allow", allowed, tree) == (0, FINE)
    assert check("--allow", "rotation", tree + b"&dmd { rotation = <9>; };")[0] == 1


def test_overlays_and_bases_in_every_form(check, tmp_path):
    overlay = BOARDS / "zynqmp-axi-dma.dtso"
    base = compiled(linux() / BASES[overlay.name], tmp_path / "base.dtb")
    blob = compiled(overlay, tmp_path / "overlay.dtbo")
    assert check(base, blob) == check(overlay, base) == (0, FINE)

    second = b"/dts-v1/; /plugin/; &dmd_rails { ti,vbias-microvolt = <16>; };"
    status, words = check(base, blob, second)
    assert status == 1 and "write <16000000>" in words

    output("fdtput", "-r", shutil.copy(base, tmp_path / "bare.dtb"), "/__symbols__")
    for files, cause in (([overlay], "give its base tree"), ([blob], "give its base tree"),
                         ([base, base], "both whole trees"), ([tmp_path / "bare.dtb", blob], "-@"),
                         ([base, blob, second.replace(b"rails", b"rail")], "is it &dmd_rails?"),
                         ([base, b"/dts-v1/; /plugin/; &{/lost} { a; };"], "amends /lost")):
        status, words = check(*files)
        assert status == 2 and cause in words, words


def test_tree_as_a_directory(check, tmp_path):
    for node in source.load([BOARDS / f"{HUD}.dts"], [linux() / "include"]).walk():
        (folder := tmp_path / f"tree{node}").mkdir()
        for name, data in node.properties.items():
            (folder / name).write_bytes(data)
    (tmp_path / "tree/compatible").write_bytes(b"board\0")
    assert check(tmp_path / "tree") == (0, FINE)
    assert check(tmp_path)[0] == 2


@pytest.mark.parametrize("encoding, newline", [
    ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-16-be", "\n"), ("utf-32", "\n"),
    ("cp1252", "\r\n"), ("mac-roman", "\r")])
def test_source_and_its_include_however_they_were_saved(check, tmp_path, encoding, newline):
    def saved(text):
        return f"/* 25 \u00b0C */\n{text}".replace("\n", newline).encode(encoding)

    (tmp_path / "mine.dtsi").write_bytes(saved(RESET_HIGH))
    status, words = check(saved('#include "mine.dtsi"\n'))
    assert status == 0 and words.endswith("with 1 warning\n"), words


@pytest.mark.parametrize("data, status, words", [
    (b"/dts-v1/; / { };", 1, "no enabled node"), (b"/dts-v1/;\n/ {", 2, "my board 4.dts:2"),
    (b"\xd0\x0d\xfe\xed" + bytes(9), 2, "cannot be read"), (b"", 2, "cannot be read"),
    (b"#include <dt-bindings/none.h>", 2, "with -I"), (b" " * (16 << 20) + b" ", 2, "16 MiB"),
    (b'/dts-v1/; / { a { compatible = "ti,dlp\\n\\x1b[2J"; }; };', 1, r'"ti,dlp\n\x1b[2J"'),
], ids=["empty", "unclosed", "cut", "nothing", "include", "large", "control-characters"])
def test_file_that_is_no_board(check, data, status, words):
    result = check(data)
    assert result[0] == status and words in result[1], result


@pytest.mark.parametrize("board", [f"{PROJECTOR} slow-parts pl330",
                                   f"{SPI} controller-opcodes controller-expander"])
@pytest.mark.parametrize("rounds", [100, pytest.param(1000, marks=pytest.mark.slow)])
def test_any_value_anywhere_gives_a_report(tmp_path, board, rounds):
    (tmp_path / "board.dts").write_text(text_of(board) + zone())
    root = source.load([tmp_path / "board.dts"], [BOARDS, linux() / "include"])
    nodes, chance, noticed = list(root.walk()), random.Random(rounds), 0
    everything = [each for node in nodes for each in node.properties.items()]
    for _ in range(rounds):
        before = {node: dict(node.properties) for node in chance.sample(nodes, 4)}
        for node in before:
            name = chance.choice([*node.properties, chance.choice(everything)[0]])
            node.properties[name] = chance.choice([
                b"", bytes(4), chance.randbytes(chance.randrange(13)), chance.choice(everything)[1],
                chance.choice(list(root.by_handle)).to_bytes(4, "big")])
        noticed += bool(command.examine(root).findings)
        for node, properties in before.items():
            node.properties = properties
    assert noticed > rounds / 2


@pytest.fixture
def installed(tmp_path):
    run("make", "-C", TOP / "tools/check_board", "install", f"DESTDIR={tmp_path}/a b",
        "PREFIX=/usr")
    return tmp_path / "a b/usr"


def test_installed_tool_needs_no_checkout_and_its_page_has_every_option(check, installed):
    program, page = installed / "bin/check-board", installed / "share/man/man1/check-board.1"
    assert check("--strict", BOARDS / f"{PROJECTOR}.dts", program=program) == (0, FINE)
    assert not list(installed.rglob("__pycache__"))

    assert not run("groff", "-man", "-ww", "-z", page)
    options = set(re.findall(r"(?<![\w-])--?[a-zI]+", check("--help", program=program)[1]))
    assert "--strict" in options
    assert all(option.replace("-", r"\-") in page.read_text() for option in options)


def test_a_fifth_dmd_needs_only_its_rows_in_the_drivers_and_the_bindings(check, installed):
    def add(name, before, text):
        path, = installed.rglob(name)
        assert before in path.read_text()
        path.write_text(path.read_text().replace(before, text + before, 1))

    add("ti,dlp-dmd.yaml", "      - ti,dlp470ne\n", "      - ti,dlp9\n")
    add("dlp_part_table.h", 'DLP_PART("dlp470ne"', """DLP_DRIVEN_PART("dlpc231-q1", "dlp9",
        .cols = 640, .rows = 640, .modes = { { 640, 320, 640, 640, DLP_FILTER_HALF }, })\n""")
    board = text_of("controller-dlp4621-q1") + """/delete-node/ &dmd_temperature;
        &dmd { compatible = "ti,dlp9"; /delete-property/ ti,temperature-sensor; };"""
    status, words = check(board.encode(), program=installed / "bin/check-board")
    assert status == 1 and words.endswith("640x320 or 320x160\n2 DLP nodes, with 1 error\n"), words
