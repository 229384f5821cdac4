# SPDX-License-Identifier: GPL-2.0-only
"""Each way of installing, outside the checkout."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

pytestmark = pytest.mark.slow

TOP = Path(__file__).resolve().parents[3]
ENV = TOP / "tools/testing/env"
MODULES = {"dlp", "dlp-format", "dlp-panel", "dlp-stream", "dlp-hwmon", "dlp-regulator", "dlpc23x",
           "dlpc23x-i2c", "dlpc23x-spi", "dlpc4420"}
CROSS = {"ARCH": "arm64", "CROSS_COMPILE": "aarch64-linux-gnu-"}
JOBS = f"-j{len(os.sched_getaffinity(0))}"

# The installed modules take the place of those that run-vm built, and load by their aliases.
GUEST = """
set -e
modules=/tmp/root/lib/modules/$(uname -r)
mkdir -p "$modules"
cp -r /vm/lib/modules/*/. "$modules"
find "$modules" -name 'dlp*.ko' -delete
cp /share/modules/* "$modules"
depmod -b /tmp/root
for alias in /sys/bus/platform/devices/*/modalias /sys/bus/i2c/devices/*/modalias; do
    if grep -q ti,dlp "$alias"; then MODPROBE_OPTIONS= modprobe -d /tmp/root "$(cat "$alias")"; fi
done
echo wait-for-probes >/sys/kernel/debug/dlp-sim/0/control
with-client kmscube sh -c "cp /sys/kernel/debug/dlp-sim/0/mirrors.ppm /share/; $0"
"""


def run(*command, env=None, **options):
    done = subprocess.run(command, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          env=os.environ | (env or {}), **options)
    assert done.returncode == 0, done.stdout[-4000:]
    return done.stdout


def cached(script, *arguments):
    return Path(subprocess.check_output([ENV / script, *arguments], text=True).strip())


@pytest.fixture(scope="module")
def kernel():
    run(ENV / "packages", "slow")
    return cached("debian-kernel", "arm64")


def light_the_dmd(installed, share, then="true"):
    (share / "modules").mkdir(parents=True)
    for module in installed.rglob("*.ko*"):
        shutil.copy(module, share / "modules")
    assert {path.name.partition(".")[0] for path in (share / "modules").iterdir()} == MODULES

    said = run(TOP / "tools/testing/run-vm", "--no-drivers", "--strict", "--timeout=900",
               f"--share={share}", "--", "bash", "-c", GUEST, then)
    mirrors = np.frombuffer((share / "mirrors.ppm").read_bytes()[-960 * 960 * 3:], np.uint8)
    # kmscube's background is grey, and its cube is not.
    assert np.ptp(mirrors.reshape(-1, 3), axis=1).max() > 100
    return said


def test_packages(kernel, tmp_path):
    run("make", "-C", TOP, "deb")
    root = tmp_path / "root"
    for package in (TOP / "build/deb").glob("*.deb"):
        run("dpkg-deb", "-x", package, root)
    for path in ("share/man/man1/dlpctl.1.gz", "share/bash-completion/completions/dlpctl",
                 "lib/systemd/system/dlp-duty.service"):
        assert (root / "usr" / path).exists()
    assert "libdrm2" in run("dpkg-deb", "-f", *(TOP / "build/deb").glob("dlpctl*"), "Depends")

    release = (kernel / "release").read_text().strip()
    source, = (root / "usr/src").iterdir()
    (tmp_path / "dkms").mkdir()
    run("dkms", "build", source.name.replace("-", "/"), JOBS[:2], JOBS[2:], "-k", release,
        "-a", "aarch64", f"--kernelsourcedir={kernel}/build", f"--sourcetree={root}/usr/src",
        f"--dkmstree={tmp_path}/dkms", env=CROSS | {"PATH": os.environ["PATH"] + ":/usr/sbin"})
    built, = (tmp_path / "dkms").glob(f"dlp/*/{release}/aarch64/module")
    light_the_dmd(built, tmp_path / "share")

    assert "dlp4620s-q1" in run(TOP / "tools/testing/run-vm", "--machine=uml", f"--share={root}",
                                "--", "/share/usr/bin/dlpctl", "status")


def test_make_install_from_a_clone(kernel, tmp_path):
    run("git", "clone", "-q", f"file://{TOP}", tmp_path / "clone")
    cached("dlpctl", "arm64")
    sysroot = max(kernel.parent.glob("dlpctl-arm64-*/"), key=os.path.getmtime)
    libraries, root = sysroot / "usr/lib/aarch64-linux-gnu", tmp_path / "root"
    run("make", "-C", tmp_path / "clone", JOBS, "install", f"KDIR={kernel}/build",
        f"DESTDIR={root}", "PREFIX=/usr", *(f"{name}={value}" for name, value in CROSS.items()),
        env={"PKG_CONFIG": "pkg-config --static", "PKG_CONFIG_SYSROOT_DIR": str(sysroot),
             "PKG_CONFIG_LIBDIR": f"{libraries}/pkgconfig", "LDFLAGS": f"-static -L{libraries}",
             "CPPFLAGS": f"-isystem {sysroot}/usr/include "
                         f"-isystem {sysroot}/usr/include/aarch64-linux-gnu"})

    (tmp_path / "share").mkdir()
    shutil.copy(root / "usr/bin/dlpctl", tmp_path / "share")
    assert "dlp4620s-q1" in light_the_dmd(root, tmp_path / "share", "/share/dlpctl status")


def test_graft(tmp_path):
    tree, source = tmp_path / "linux", cached("kernel-source")
    run("cp", "-a", "--reflink=auto", source, tree)
    run(TOP / "tools/graft", tree)
    edited = tree / "MAINTAINERS", tree / "drivers/hwmon/Kconfig"
    once = [path.read_text() for path in edited]
    run(TOP / "tools/graft", tree)
    assert once == [path.read_text() for path in edited]
    assert once[0].count("TI DLP MICROMIRROR") == 1

    subsystems = ["MODULES", "DMADEVICES", "SPI", "IIO", "THERMAL"]
    drivers = ["REGULATOR_DLP", "SENSORS_DLP", "DRM_DLP_PANEL", "DRM_DLP", "DRM_DLPC23X_SPI",
               "DRM_DLPC23X_I2C", "DRM_DLPC4420"]
    said = run("/usr/bin/python3", "tools/testing/kunit/kunit.py", "run", "dlp*",
               "--kunitconfig=drivers/gpu/drm/dlp",
               *(f"--kconfig_add=CONFIG_{name}=y" for name in subsystems + drivers), cwd=tree)
    suites = set(re.findall(r"\[PASSED\] (dlp\w*) =", said))
    assert {"dlp_temp_model", "dlpc23x"} < suites and "FAILED" not in said, said

    # As a module, each links with no more of the others than its Kconfig entry asks for.
    make = "make", "-s", "ARCH=um", "O=.kunit", JOBS
    tests = ["DRM_DLP_KUNIT_TEST", "DRM_DLPC23X_KUNIT_TEST", "SENSORS_DLP_KUNIT_TEST"]
    for driver in drivers:
        bridged = driver == "DRM_DLP" or driver.startswith("DRM_DLPC23X")
        wanted = {driver, "DRM_DLP_PANEL"} if bridged else {driver}
        run("scripts/config", "--file", ".kunit/.config", "-d", "KUNIT_ALL_TESTS",
            *(word for name in drivers + tests
              for word in ("-m" if name in wanted else "-d", name)), cwd=tree)
        run(*make, "olddefconfig", cwd=tree)
        assert f"CONFIG_{driver}=m" in (tree / ".kunit/.config").read_text()
        assert not re.search("dlp.*(warning|undefined)|undefined.*dlp",
                             run(*make, "vmlinux", "modules", cwd=tree))
    shutil.rmtree(tree)
