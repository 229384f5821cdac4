# SPDX-License-Identifier: GPL-2.0-only
"""Each way of installing, outside the checkout."""

import os
import re
import shutil

import numpy as np
import pytest

from programs import ENV, RUN_VM, TOP, cached, run

pytestmark = pytest.mark.slow

MODULES = {"dlp", "dlp-format", "dlp-panel", "dlp-stream", "dlp-hwmon", "dlp-regulator", "dlpc23x",
           "dlpc23x-i2c", "dlpc23x-spi", "dlpc4420"}
CROSS = {"ARCH": "arm64", "CROSS_COMPILE": "aarch64-linux-gnu-"}
JOBS = f"-j{len(os.sched_getaffinity(0))}"
MAKE_UML = "make", "-s", "ARCH=um", "O=.kunit", JOBS
DRIVERS = ["REGULATOR_DLP", "SENSORS_DLP", "DRM_DLP_PANEL", "DRM_DLP", "DRM_DLPC23X_SPI",
           "DRM_DLPC23X_I2C", "DRM_DLPC4420"]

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

# dpkg and DKMS work on overlays, which end with this namespace. The only kernel is the guest's.
INSTALL_AND_PURGE = """
set -eu
PATH=$PATH:/usr/sbin
mount -t tmpfs scratch scratch
for top in etc usr var; do
    mkdir scratch/$top scratch/$top.work
    mount -t overlay -o lowerdir=/$top,upperdir=scratch/$top,workdir=scratch/$top.work $top /$top
done
modules=/lib/modules/$(<"$1/release")
mkdir -p /lib/modules
mount -t tmpfs modules /lib/modules
mount -t tmpfs boot /boot
mkdir "$modules"
ln -s "$1/build" "$modules/build"
cp "$1"/modules/modules.{order,builtin,builtin.modinfo} "$modules"

dpkg --install "${@:2}"
dpkg --listfiles dlp-dkms dlpctl dlp-check-board >installed
install -D -t root /usr/bin/dlpctl "$modules"/updates/dkms/*
chown -R --reference=. root
dpkg --purge dlp-dkms dlpctl dlp-check-board
find /lib/modules /usr/src /usr/bin /var/lib/dkms -name 'dlp*' >left
"""


@pytest.fixture(scope="module")
def kernel():
    run(ENV / "packages", "slow")
    return cached("debian-kernel", "arm64")


def light_the_dmd(installed, share, then="true"):
    (share / "modules").mkdir(parents=True)
    for module in installed.rglob("*.ko*"):
        shutil.copy(module, share / "modules")
    assert {path.name.partition(".")[0] for path in (share / "modules").iterdir()} == MODULES

    said = run(RUN_VM, "--no-drivers", "--strict", "--timeout=900",
               f"--share={share}", "--", "bash", "-c", GUEST, then)
    mirrors = np.frombuffer((share / "mirrors.ppm").read_bytes()[-960 * 960 * 3:], np.uint8)
    # kmscube's background is gray, and its cube is not.
    assert np.ptp(mirrors.reshape(-1, 3), axis=1).max() > 100
    return said


def test_packages(kernel, tmp_path):
    run("make", "-C", TOP, "deb")
    assert "libdrm2" in run("dpkg-deb", "-f", *(TOP / "build/deb").glob("dlpctl*"), "Depends")
    (tmp_path / "scratch").mkdir()
    run(*["sudo"] * bool(os.geteuid()), "env", *(f"{n}={v}" for n, v in CROSS.items()),
        "unshare", "--mount", "bash", "-c", INSTALL_AND_PURGE, "bash", kernel,
        *(TOP / "build/deb").glob("*.deb"), cwd=tmp_path)

    installed = (tmp_path / "installed").read_text().split()
    for path in ("share/man/man1/dlpctl.1.gz", "share/bash-completion/completions/dlpctl",
                 "lib/systemd/system/dlp-duty.service", "bin/check-board"):
        assert f"/usr/{path}" in installed
    assert not [path for path in installed if "/sim" in path]
    assert not (tmp_path / "left").read_text()

    light_the_dmd(tmp_path / "root", tmp_path / "share")
    assert "dlp4620s-q1" in run(RUN_VM, "--machine=uml",
                                f"--share={tmp_path}/root", "--", "/share/dlpctl", "status")


def test_make_install_from_a_clone(kernel, tmp_path):
    run("git", "clone", "-q", f"file://{TOP}", tmp_path / "clone")
    cached("dlpctl", "arm64")
    sysroot = max(kernel.parent.glob("dlpctl-arm64-*/"), key=os.path.getmtime)
    libraries, root = sysroot / "usr/lib/aarch64-linux-gnu", tmp_path / "root"
    run("make", "-C", tmp_path / "clone", JOBS, "install", f"KDIR={kernel}/build",
        f"DESTDIR={root}", "PREFIX=/usr", *(f"{name}={value}" for name, value in CROSS.items()),
        env={"PKG_CONFIG_SYSROOT_DIR": str(sysroot), "PKG_CONFIG_LIBDIR": f"{libraries}/pkgconfig",
             "LDFLAGS": f"-L{libraries} -Wl,--allow-shlib-undefined",
             "CPPFLAGS": f"-isystem {sysroot}/usr/include "
                         f"-isystem {sysroot}/usr/include/aarch64-linux-gnu"})

    (tmp_path / "share").mkdir()
    shutil.copy(root / "usr/bin/dlpctl", tmp_path / "share")
    assert "dlp4620s-q1" in light_the_dmd(root, tmp_path / "share", "/share/dlpctl status")

    # As Yocto's module class calls it.
    run("make", "-C", tmp_path / "clone", JOBS, "modules_install", f"KERNEL_SRC={kernel}/build",
        "DEPMOD=echo", f"INSTALL_MOD_PATH={tmp_path}/image", env=CROSS)
    assert {path.name.partition(".")[0] for path in tmp_path.glob("image/lib/**/*.ko*")} == MODULES


@pytest.fixture
def tree(request, tmp_path):
    """A kernel's source, grafted twice."""
    tree = tmp_path / "linux"
    run("cp", "-a", "--reflink=auto", cached("kernel-source", request.param), tree)
    run(TOP / "tools/graft", tree)
    edited = tree / "MAINTAINERS", tree / "drivers/hwmon/Kconfig"
    once = [path.read_text() for path in edited]
    run(TOP / "tools/graft", tree)
    assert once == [path.read_text() for path in edited]
    assert once[0].count("TI DLP MICROMIRROR") == 1
    yield tree
    shutil.rmtree(tree)


def kunit(tree, *arguments):
    """With every driver built in."""
    names = ["MODULES", "DMADEVICES", "SPI", "IIO", "THERMAL", *DRIVERS]
    return run("/usr/bin/python3", "tools/testing/kunit/kunit.py", *arguments,
               "--kunitconfig=drivers/gpu/drm/dlp",
               *(f"--kconfig_add=CONFIG_{name}=y" for name in names), cwd=tree)


@pytest.mark.parametrize("tree", ["newest"], indirect=True)
def test_graft_compiles_in_the_newest_tree(tree):
    kunit(tree, "config")
    folders = "drivers/gpu/drm/dlp/", "drivers/hwmon/", "drivers/regulator/"
    assert not run(*MAKE_UML, *folders, cwd=tree)
    for folder, name in zip(folders, ("kms/dlp_drv.o", "dlp_temp_drv.o", "dlp_rails_drv.o")):
        assert (tree / ".kunit" / folder / name).exists()


@pytest.mark.parametrize("tree", ["6.12"], indirect=True)
def test_graft_builds_in_and_as_modules(tree):
    said = kunit(tree, "run", "dlp*")
    suites = set(re.findall(r"\[PASSED\] (dlp\w*) =", said))
    assert {"dlp_temp_model", "dlpc23x", "dlp_panel_ladder", "dlp_rails_sequence"} < suites, said
    assert "FAILED" not in said, said

    # As a module, each links with no more of the others than its Kconfig entry asks for.
    tests = ["DRM_DLP_KUNIT_TEST", "DRM_DLPC23X_KUNIT_TEST", "SENSORS_DLP_KUNIT_TEST",
             "DRM_DLP_PANEL_KUNIT_TEST", "REGULATOR_DLP_KUNIT_TEST", "DRM_DLP_KMS_KUNIT_TEST"]
    for driver in DRIVERS:
        bridged = driver == "DRM_DLP" or driver.startswith("DRM_DLPC23X")
        wanted = {driver, "DRM_DLP_PANEL"} if bridged else {driver}
        run("scripts/config", "--file", ".kunit/.config", "-d", "KUNIT_ALL_TESTS",
            *(word for name in DRIVERS + tests
              for word in ("-m" if name in wanted else "-d", name)), cwd=tree)
        run(*MAKE_UML, "olddefconfig", cwd=tree)
        assert f"CONFIG_{driver}=m" in (tree / ".kunit/.config").read_text()
        assert not re.search("dlp.*(warning|undefined)|undefined.*dlp",
                             run(*MAKE_UML, "vmlinux", "modules", cwd=tree))
