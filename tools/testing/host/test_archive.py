# SPDX-License-Identifier: GPL-2.0-only
"""The choice of a kernel, from package names as Debian's archives have listed them."""

import subprocess

import pytest

from programs import ENV


def choose(state, names, prefix, flavour):
    (state / "status").write_text("".join(
        f"Package: linux-{name}\nStatus: install ok installed\nArchitecture: all\nVersion: 1\n\n"
        for name in names.split()))
    (state / "apt.conf").write_text(f'Dir "{state}"; Dir::State::status "{state}/status";\n')
    script = """. "$1/lib.sh"; . "$1/stock.sh"
                abi=$(offered_abi "$2" "$3" "$4"); image_packages "$abi-$3" "$4" """
    return subprocess.run(["bash", "-c", script, "choose", ENV, prefix, flavour, state],
                          capture_output=True, text=True)


@pytest.mark.parametrize("names, prefix, flavour, expected", [
    pytest.param("""image-6.12-arm64 headers-6.12-arm64 image-6.12.121+deb12-arm64
                    headers-6.12.122+deb12-arm64 image-6.12.122+deb12-arm64-unsigned""",
                 "6.12.", "arm64", "image-6.12.122+deb12-arm64-unsigned", id="not signed yet"),
    pytest.param("""headers-6.12.95+deb12-armmp headers-6.12.122+deb12-armmp
                    headers-6.12.122+deb12-rt-armmp headers-7.3.4+deb13-armmp
                    image-6.12.122+deb12-armmp""",
                 "6.12.", "armmp", "image-6.12.122+deb12-armmp", id="never signed"),
    pytest.param("""headers-6.12.117+deb13-arm64 image-7.2.12+deb13-arm64
                    headers-7.3.4+deb13-arm64 base-7.3.4+deb13-arm64 modules-7.3.4+deb13-arm64
                    binary-unsigned-7.3.4+deb13-arm64""", "", "arm64",
                 """base-7.3.4+deb13-arm64 binary-unsigned-7.3.4+deb13-arm64
                    modules-7.3.4+deb13-arm64""", id="in three packages"),
])
def test_the_image_goes_with_the_headers(tmp_path, names, prefix, flavour, expected):
    done = choose(tmp_path, names, prefix, flavour)
    assert sorted(done.stdout.split()) == [f"linux-{name}" for name in expected.split()]


def test_an_archive_without_headers_is_refused(tmp_path):
    done = choose(tmp_path, "image-6.12.121+deb12-arm64", "6.12.", "arm64")
    assert done.returncode and "apt offers no linux-headers-6.12.*-arm64" in done.stderr
