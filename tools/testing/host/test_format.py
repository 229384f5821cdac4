# SPDX-License-Identifier: GPL-2.0-only
"""The formatter's picture against geometry in floating point, and NEON against portable."""

import shutil
import subprocess
import sys
from ctypes import CDLL, byref, c_void_p, pointer

import numpy as np
import pytest

from programs import ENV, TOP, cached, output

FORMAT = TOP / "tools/testing/format"
sys.path.insert(0, str(FORMAT))

import libformat  # noqa: E402

RED, GREEN, BLUE, WHITE = range(4)
XBGR8888 = 1

# From the data sheets: the part, the image, and the mirrors that show it.
DIAMOND = [("dlp4620s-q1", (960, 480), (960, 960)), ("dlp4620s-q1", (1920, 960), (960, 960)),
           ("dlp5530s-q1", (1152, 576), (1152, 1152)), ("dlp5530s-q1", (2304, 1152), (1152, 1152))]
SUB_IMAGE = [("dlp4620s-q1", (1220, 610), (864, 864)), ("dlp4620s-q1", (1358, 566), (960, 800))]
NATIVE = [("dlp4620s-q1", (960, 960), (960, 960)), ("dlp470ne", (1920, 1080), (1920, 1080))]
FILTERED = DIAMOND[:2] + SUB_IMAGE


def modes(cases):
    return pytest.mark.parametrize("part, size, used", cases,
                                   ids=[f"{size[0]}x{size[1]}" for _, size, _ in cases])


both_shifts = pytest.mark.parametrize("shift_left", [False, True], ids=["right", "left"])


def address(array):
    return c_void_p(array.ctypes.data)


def aligned(size):
    memory = np.zeros(size + 64, np.uint8)
    return memory[-memory.ctypes.data % 64:][:size]


class Display:
    """An RGBX image, and the tiles that the formatter makes of it."""

    def __init__(self, library, part, image, srgb=True, gamma=None, colors=(RED, GREEN, BLUE),
                 **options):
        self.library, self.colors = library, len(colors)
        part = library.dlp_part_find(part.encode())
        self.cols, self.rows = part[0].cols, part[0].rows
        self.image = np.full((*image.shape[:2], 4), 0x5a, np.uint8)
        self.image[..., :3] = image
        self.tiles = aligned(self.cols * self.rows * self.colors)
        self.scratch = aligned(library.dlp_scratch_size())
        self.curve = libformat.Curve()
        library.dlp_curve_init(byref(self.curve), srgb, None if gamma is None else address(gamma))
        mode = library.dlp_part_mode(part, image.shape[1], image.shape[0])
        assert mode
        layer = libformat.Layer(pixels=address(self.image), pitch=self.image.strides[0], alpha=255,
                                format=XBGR8888, width=image.shape[1], height=image.shape[0])
        self.job = libformat.Job(
            impl=library.dlp_impl_best(), part=part, mode=mode, num_layers=1, layers=(layer,),
            curve=pointer(self.curve), num_colors=self.colors, colors=colors,
            tiles=address(self.tiles), **options)
        self.tiles[:] = 0xa5
        self.update()

    def update(self, *rectangle):
        damage = np.zeros(self.rows // 2, np.uint64)
        if rectangle:
            self.library.dlp_damage_add(byref(self.job), address(damage), *map(int, rectangle))
        else:
            self.library.dlp_damage_all(self.job.part, address(damage))
        self.library.dlp_format(byref(self.job), address(self.scratch), address(damage), 0,
                                len(damage))

    def mirrors(self):
        """Levels by row, column and color, as frame-format.rst defines them."""
        words = self.tiles.reshape(self.rows // 2, self.cols // 64, self.colors, 8, 1, 16)
        levels = sum(np.unpackbits(words[:, :, :, bit], axis=3, bitorder="little") << bit
                     for bit in range(8))
        levels = levels.reshape(self.rows // 2, self.cols // 64, self.colors, 2, 64)
        return levels.transpose(0, 3, 1, 4, 2).reshape(self.rows, self.cols, -1).astype(int)


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    return libformat.load(tmp_path_factory.mktemp("libformat"))


@pytest.fixture(scope="module")
def show(library):
    return lambda *arguments, **options: Display(library, *arguments, **options).mirrors()


def light(value):
    """IEC 61966-2-1, from 0..255 to 0..255."""
    value = np.asarray(value) / 255
    return 255 * np.where(value <= 0.04045, value / 12.92, ((value + 0.055) / 1.055) ** 2.4)


def noise(size, seed=1):
    return np.random.default_rng(seed).integers(0, 256, (size[1], size[0], 3), np.uint8)


def flat(size, value):
    return np.full((size[1], size[0], 3), value, np.uint8)


def inside(mirrors, used):
    top, left = (mirrors.shape[0] - used[1]) // 2, (mirrors.shape[1] - used[0]) // 2
    return mirrors[top:top + used[1], left:left + used[0]]


def centres(used, shift_left):
    """Of the mirrors, with the image running from 0 to 1."""
    row, col = np.mgrid[:used[1], :used[0]]
    return (col + 0.25 + 0.5 * (row % 2 != shift_left)) / used[0], (row + 0.5) / used[1]


def area_average(image, used, shift_left):
    """Cuts each diamond into 16 equal triangles, none of which crosses a pixel's edge."""
    x, y = centres(used, shift_left)
    height, width = image.shape[:2]
    total = 0
    # Each cell of half a quadrant is cut along a diagonal. These are the triangles' centroids.
    for u, v in (1, 1), (2, 2), (4, 1), (1, 4):
        for dx, dy in (u, v), (-u, v), (u, -v), (-u, -v):
            px = np.floor((x + dx / 12 / used[0]) * width).astype(int).clip(0, width - 1)
            py = np.floor((y + dy / 6 / used[1]) * height).astype(int).clip(0, height - 1)
            total = total + image[py, px]
    return total / 16


@modes(DIAMOND)
@both_shifts
def test_each_mirror_is_the_area_average(show, part, size, used, shift_left):
    image = noise(size)
    error = show(part, image, shift_left=shift_left) - area_average(
        light(np.arange(256)).astype(np.float32)[image], used, shift_left)
    assert abs(error).max() < 1.07
    assert abs(error.mean()) < 0.02


@modes(SUB_IMAGE)
@both_shifts
def test_sub_image_mirror_is_the_average_of_its_box(show, part, size, used, shift_left):
    def integral(samples, positions):
        """Along the first axis, with the ends repeated."""
        whole = np.floor(positions).astype(int).clip(0, len(samples) - 1)
        before = np.cumsum(samples, axis=0) - samples
        return before[whole] + samples[whole] * (positions - whole).reshape(-1, 1, 1)

    image = noise(size)
    x, _ = centres(used, shift_left)
    rows = np.diff(integral(light(image), np.linspace(0, size[1], used[1] + 1)), axis=0)
    mirrors = inside(show(part, image, shift_left=shift_left), used)
    for odd in 0, 1:
        edges = (x[odd, 0] + (np.arange(used[0] + 1) - 0.5) / used[0]) * size[0]
        boxes = np.diff(integral(rows[odd::2].swapaxes(0, 1), edges), axis=0).swapaxes(0, 1)
        assert abs(mirrors[odd::2] - boxes * np.prod(used) / np.prod(size)).max() < 1.1


@modes(FILTERED)
@both_shifts
def test_dot_keeps_its_light_everywhere(show, part, size, used, shift_left):
    """Three grids of dots, one a color, each in a cell of its own. Pitch 9 meets every phase."""
    image, pitch = flat(size, 0), 9
    starts = [(1, 1), (5, 3), ((size[0] - 3) % pitch + 1, (size[1] - 3) % pitch + 1)]
    for color, (left, top) in enumerate(starts):
        image[top:-1:pitch, left:-1:pitch, color] = 255
    mirrors = inside(show(part, image, shift_left=shift_left), used)
    x, y = centres(used, shift_left)
    for color, (left, top) in enumerate(starts):
        cell = (np.rint((y * size[1] - top - 0.5) / pitch) * 1000 +
                np.rint((x * size[0] - left - 0.5) / pitch)).astype(int)
        lit = mirrors[..., color] > 0
        sums = np.bincount(cell[lit], mirrors[..., color][lit])
        assert np.count_nonzero(sums) == np.count_nonzero(image[..., color])
        assert abs(sums[sums > 0] / (255 * np.prod(used) / np.prod(size)) - 1).max() < 0.05


@modes(FILTERED)
@pytest.mark.parametrize("axis", [0, 1], ids=["horizontal", "vertical"])
def test_line_keeps_its_light_everywhere(show, part, size, used, axis):
    length, count = size[1 - axis], used[1 - axis]
    image = flat(size, 0)
    for color in range(3):
        image.swapaxes(0, axis)[1 + 3 * color:-1:9, :, color] = 255
    profile = inside(show(part, image), used).mean(axis=1 - axis)
    for color in range(3):
        lines = np.arange(1 + 3 * color, length - 1, 9)
        nearest = np.rint(((np.arange(count) + 0.5) * length / count - lines[0] - 0.5) / 9)
        sums = np.bincount(nearest.astype(int).clip(0, len(lines) - 1), profile[:, color])
        assert abs(sums / (255 * count / length) - 1).max() < 0.05


@modes(FILTERED)
def test_circle_is_round(show, part, size, used):
    y, x = np.mgrid[:size[1], :size[0]] + 0.5
    image = flat(size, 0)
    image[np.hypot(x - size[0] / 2, y - size[1] / 2) < size[1] / 3] = 255
    weights = show(part, image)[..., 0]
    # In millimeters from the middle of the array.
    x, y = (np.array(centres((960, 960), False)) - 0.5) * np.reshape([10.373, 5.189], (2, 1, 1))
    assert abs(np.average(x, weights=weights)) < 0.0005
    assert abs(np.average(y, weights=weights)) < 0.0005
    ratio = np.sqrt(np.average(x * x, weights=weights) / np.average(y * y, weights=weights))
    assert ratio == pytest.approx(1, abs=0.002)


@modes(FILTERED + NATIVE)
@pytest.mark.parametrize("colors", [(RED, GREEN, BLUE), (WHITE,)], ids=["color", "mono"])
def test_greys_follow_the_curve_and_rise(show, part, size, used, colors):
    y, x = np.mgrid[:size[1], :size[0]]
    image = (y * 16 // size[1] * 16 + x * 16 // size[0]).astype(np.uint8)[..., None]
    mirrors = inside(show(part, image, colors=colors), used)
    middles = [((2 * (grey // 16) + 1) * used[1] // 32, (2 * (grey % 16) + 1) * used[0] // 32)
               for grey in range(256)]
    patches = np.array([mirrors[row - 8:row + 8, col - 8:col + 8] for row, col in middles])
    means, exact = patches.mean(axis=(1, 2)), light(np.arange(256))[:, None]
    assert abs(means - exact).max() < 0.07
    assert (np.diff(means, axis=0) > 0).all()
    assert np.ptp(patches, axis=(1, 2)).max() == 1


@modes(DIAMOND + SUB_IMAGE + NATIVE)
def test_black_is_all_off_and_white_all_on(show, part, size, used):
    assert not show(part, flat(size, 0)).any()
    mirrors = show(part, flat(size, 255))
    assert (inside(mirrors, used) == 255).all()
    assert np.count_nonzero(mirrors) == 3 * np.prod(used)


@modes(NATIVE)
def test_native_linear_is_bit_exact(show, part, size, used):
    image = noise(size)
    assert (show(part, image, srgb=False) == image).all()
    assert (show(part, image[..., :1], srgb=False, colors=(WHITE,)) == image[..., :1]).all()


@both_shifts
def test_dither_alternates_along_the_diamonds_edges(show, shift_left):
    """At half a step, a mirror differs from the four that it touches."""
    gamma = np.full((256, 4), 257 * 10.5, np.uint16)
    mirrors = show("dlp4620s-q1", flat((960, 480), 0), srgb=False, gamma=gamma,
                   shift_left=shift_left)
    assert set(np.unique(mirrors)) == {10, 11}
    assert (mirrors[:-1] != mirrors[1:]).all() and (mirrors[:-1, 1:] != mirrors[1:, :-1]).all()


@modes(DIAMOND[:2])
def test_one_source_shows_luminance(show, part, size, used):
    image = noise(size)
    luminance = light(image) @ [0.2126, 0.7152, 0.0722]
    mirrors = show(part, image, colors=(WHITE, RED))
    assert abs(mirrors[..., 0] - area_average(luminance, used, False)).max() < 1.1
    assert (mirrors[..., 1] == show(part, image)[..., 0]).all()


@pytest.mark.parametrize("srgb", [True, False], ids=["srgb", "linear"])
def test_gamma_acts_before_decoding(show, srgb):
    gamma = np.random.default_rng(2).integers(0, 65536, (256, 4), np.uint16)
    image = noise((960, 960))
    values = gamma[image, np.arange(3)] / 257
    error = show("dlp4620s-q1", image, srgb=srgb, gamma=gamma) - (light(values) if srgb else values)
    assert abs(error).max() < 1.07


@pytest.mark.parametrize("srgb", [True, False], ids=["srgb", "linear"])
def test_neutral_curves_take_the_fast_path(library, srgb):
    ramp = np.repeat(np.arange(256, dtype=np.uint16) * 257, 4)
    plain, ramped = (Display(library, "dlp4620s-q1", flat((960, 480), 0), srgb, gamma).curve
                     for gamma in (None, ramp))
    assert bytes(plain) == bytes(ramped)
    assert plain.segmented and plain.identity != srgb


@modes(FILTERED + NATIVE[:1])
@pytest.mark.parametrize("x, y", [(True, False), (False, True), (True, True)])
def test_reflection_equals_a_reflected_image(show, part, size, used, x, y):
    image = noise(size)
    assert (show(part, image, reflect_x=x, reflect_y=y) ==
            show(part, image[::-1 if y else 1, ::-1 if x else 1])).all()


@pytest.mark.parametrize("turned", [False, True], ids=["upright", "reflected"])
@pytest.mark.parametrize("layer_turned", [False, True], ids=["upright", "reflected"])
def test_lines_change_their_source_at_a_layers_edges(library, show, turned, layer_turned):
    image, banner = noise((960, 480)), np.full((7, 960, 4), 255, np.uint8)
    banner[..., :3] = noise((960, 7), seed=2)
    display = Display(library, "dlp4620s-q1", image, reflect_y=turned)
    display.job.layers[1] = libformat.Layer(
        pixels=address(banner), pitch=banner.strides[0], alpha=255, format=XBGR8888, top=101,
        width=960, height=7, reflect_y=layer_turned)
    display.job.num_layers = 2
    display.update()
    image[101:108] = banner[::-1 if layer_turned else 1, :, :3]
    assert (display.mirrors() == show("dlp4620s-q1", image, reflect_y=turned)).all()


@modes(FILTERED + NATIVE[:1])
@pytest.mark.parametrize("orientation", range(8))
def test_updates_equal_a_redraw(library, part, size, used, orientation):
    options = dict(reflect_x=orientation & 1, reflect_y=orientation & 2, shift_left=orientation & 4)
    display = Display(library, part, noise(size), **options)
    random = np.random.default_rng(orientation)
    # Single pixels in every column meet every tile's edge. Corners meet the image's.
    dots = [(x, random.integers(size[1])) for x in range(size[0])]
    dots += [(x, y) for x in (0, size[0] - 1) for y in (0, size[1] - 1)]
    boxes = [(*random.integers(size), *random.integers(1, 300, 2)) for _ in range(5)]
    for x, y, width, height in boxes + [(*dot, 1, 1) for dot in dots]:
        display.image[y:y + height, x:x + width] ^= 0xff
        display.update(x, y, x + width, y + height)
    assert (display.tiles == Display(library, part, display.image[..., :3], **options).tiles).all()


@pytest.mark.parametrize("alpha", [255, 126, 1])
def test_a_layer_blends_as_pixman_does(library, alpha):
    pixman = CDLL("libpixman-1.so.0")
    pixman.pixman_image_create_bits.restype = c_void_p
    over, a8b8g8r8, premultiplied = 3, 0x20038888, 1

    def wrapped(image):
        return c_void_p(pixman.pixman_image_create_bits(a8b8g8r8, image.shape[1], image.shape[0],
                                                        address(image), image.strides[0]))

    top = np.random.default_rng(alpha).integers(0, 256, (400, 501, 4), np.uint8)
    display = Display(library, "dlp4620s-q1", noise((960, 960)), srgb=False)
    display.job.layers[1] = libformat.Layer(
        pixels=address(top), pitch=top.strides[0], format=XBGR8888, left=77, top=33, width=501,
        height=400, alpha=alpha, blend=premultiplied)
    display.job.num_layers = 2
    display.update()

    mask = np.full_like(top, alpha)
    pixman.pixman_image_composite32(over, wrapped(top), wrapped(mask), wrapped(display.image),
                                    0, 0, 0, 0, 77, 33, 501, 400)
    assert (display.mirrors() == display.image[..., :3]).all()


def test_flicker_plot_is_current():
    plot = output(sys.executable, "-B", FORMAT / "flicker.py")
    assert plot == (TOP / "Documentation/gpu/dlp/flicker.svg").read_text()


@pytest.mark.parametrize("packages, target, emulator", [
    ("cycles", "aarch64-linux-gnu", ["qemu-aarch64", "-cpu", "cortex-a53"]),
    pytest.param("armhf", "arm-linux-gnueabihf", ["qemu-arm", "-cpu", "cortex-a9"],
                 marks=pytest.mark.slow),
], ids=["arm64", "armhf"])
@pytest.mark.parametrize("seed", [1, *(pytest.param(n, marks=pytest.mark.slow) for n in (2, 3, 4))])
def test_neon_equals_portable(tmp_path, packages, target, emulator, seed):
    output(ENV / "packages", packages)
    subprocess.run(["make", "-C", FORMAT, f"O={tmp_path}", f"CC={target}-gcc", "LDFLAGS=-static",
                    "CFLAGS=-O2 -Werror", "compare"], check=True)
    said = output(*emulator, tmp_path / "compare", str(seed))
    assert said.startswith("neon equals portable")


@pytest.mark.slow
def test_module_builds_for_32_bit_arm(tmp_path):
    """The kernel's types must suit arm_neon.h there, and it has no 64-bit division."""
    output(ENV / "packages", "armhf", "uml")
    source = cached("kernel-source")
    options = "MMU ARCH_MULTIPLATFORM ARCH_MULTI_V7 AEABI MODULES VFP NEON KERNEL_MODE_NEON"
    (tmp_path / "wanted").write_text("".join(f"CONFIG_{name}=y\n" for name in options.split()))
    module = shutil.copytree(TOP / "drivers/gpu/drm/dlp/format", tmp_path / "format")
    make = ["make", "-s", "-j2", "-C", source, f"O={tmp_path}/linux", "ARCH=arm",
            "CROSS_COMPILE=arm-linux-gnueabihf-"]
    for goal in ([f"KCONFIG_ALLCONFIG={tmp_path}/wanted", "allnoconfig"], ["modules_prepare"],
                 [f"M={module}", "W=1", "KCFLAGS=-Werror", "CONFIG_DRM_DLP_FORMAT=m",
                  "dlp-format.o"]):
        subprocess.run(make + goal, check=True)
    needed = subprocess.check_output(["arm-linux-gnueabihf-nm", "-u", module / "dlp-format.o"],
                                     text=True)
    assert "kernel_neon_begin" in needed and "ldivmod" not in needed
