# SPDX-License-Identifier: GPL-2.0-only
"""Framebuffers of every kind, as the mirrors show them."""

import numpy as np
import pytest

import reference as ref
from kms import ALLOW_MODESET, BINARY, LINEAR, REFLECT_X, REFLECT_Y, ROTATE_0, ROTATE_180, VIDEO
from setups import BLIND, HEADLIGHT, HUD, PAIR, PROJECTOR, on

NATIVE = 960, 960
HALF = 960, 480
# Millimeters, then the modes with the preferred one first.
SHEETS = {
    HUD: ((10, 5), [HALF, (1920, 960), NATIVE, (1220, 610), (1358, 566)]),
    HEADLIGHT: ((10, 5), [HALF, (1920, 960), NATIVE]),
    BLIND: ((12, 6), [(1152, 576), (2304, 1152), (1152, 1152)]),
    PROJECTOR: ((10, 6), [(1920, 1080)]),
}
SUB_IMAGES = {(1220, 610): (864, 864), (1358, 566): (960, 800)}
TURNS = {
    ROTATE_0: np.s_[:, :], ROTATE_180: np.s_[::-1, ::-1],
    ROTATE_0 | REFLECT_X: np.s_[:, ::-1], ROTATE_0 | REFLECT_Y: np.s_[::-1, :],
    ROTATE_180 | REFLECT_X: np.s_[::-1, :], ROTATE_180 | REFLECT_X | REFLECT_Y: np.s_[:, :],
}


def assert_near(mirrors, expected, steps=2):
    assert np.abs(mirrors - np.float32(expected)).max() <= steps


@on(*SHEETS)
def test_modes_and_shape(setup, kms):
    millimetres, sizes = SHEETS[setup]
    assert (kms.connector.width_mm, kms.connector.height_mm) == millimetres
    assert sorted((m.width, m.height, m.hz) for m in kms.modes) == sorted((*s, 60) for s in sizes)
    assert [(m.width, m.height) for m in kms.modes if m.type & 8] == sizes[:1]


@on(*SHEETS)
def test_each_mirror_shows_its_area(setup, kms, board):
    for size in SHEETS[setup][1][:3]:
        image = ref.noise(size)
        kms.show(image)
        light = ref.decode_srgb(image)
        light = ref.luminance(light) if setup == HEADLIGHT else light
        assert_near(board.mirrors(), ref.area_average(light, board.columns, board.rows))


@pytest.mark.parametrize("size", SUB_IMAGES)
def test_sub_image_is_centred(kms, board, size):
    kms.grey(255, size)
    columns, rows = SUB_IMAGES[size]
    expected = np.pad(np.full((rows, columns), 255), [[(960 - rows) // 2], [(960 - columns) // 2]])
    assert (board.mirrors() == expected[..., None]).all()


@pytest.mark.parametrize("fourcc", ["XR24", "AR24", "XB24", "RG24", "RG16", "R8  ", "R1  "])
def test_format_at_odd_pitch_offset_and_origin(kms, board, fourcc):
    image = ref.noise((983, 971))
    fb = kms.framebuffer(image, fourcc, pad=13, offset=4099)
    kms.show(fb, kms.mode(NATIVE), origin=(11, 5), picture_mode=LINEAR)
    shown = image[5:965, 11:971]
    if fourcc == "RG16":
        full = np.array([31, 63, 31])
        assert_near(board.mirrors(), (shown >> np.uint8([3, 2, 3])) / full * 255, 1)
    else:
        red = shown[..., :1]
        assert (board.mirrors() == {"R8  ": red, "R1  ": (red > 127) * 255}.get(fourcc,
                                                                                shown)).all()


@pytest.mark.parametrize("rotation", TURNS)
def test_rotation_alone_is_shown(kms, board, rotation):
    image = ref.noise(HALF)
    kms.show(image, rotation=ROTATE_0 | REFLECT_X | REFLECT_Y)
    kms.commit(rotation=rotation, FB_DAMAGE_CLIPS=np.int32([0, 0, 1, 1]).tobytes())
    assert_near(board.mirrors(),
                ref.area_average(ref.decode_srgb(image)[TURNS[rotation]], *NATIVE))


@pytest.mark.parametrize("size", SHEETS[HUD][1])
@pytest.mark.parametrize("rotation", [ROTATE_0, ROTATE_180, ROTATE_0 | REFLECT_X,
                                      ROTATE_0 | REFLECT_Y])
def test_damage_equals_a_full_redraw(kms, board, dmd, size, rotation):
    rng = np.random.default_rng(rotation)
    image = ref.noise((size[0] + 3, size[1] + 1))
    fb = kms.show(kms.framebuffer(image), kms.mode(size), origin=(3, 1), rotation=rotation)
    tiles = dmd.formatter("tiles")
    corners = [(0, 0), (size[0] - 5, size[1] - 5), (67, 3)]
    for turn in range(3):
        boxes = [(x, y, x + int(rng.integers(4, 70)), y + int(rng.integers(2, 40)))
                 for x, y in (corners[turn], map(int, rng.integers(0, 400, 2)))]
        boxes = [(x1, y1, min(x2, fb.width), min(y2, fb.height)) for x1, y1, x2, y2 in boxes]
        for x1, y1, x2, y2 in boxes:
            image[y1:y2, x1:x2] ^= 0xa5
        fb.draw(image)
        if turn % 2:
            fb.dirty(*boxes)
        else:
            kms.flip(fb, *boxes, flags=0)
    patched = board.frame()[4096:-64]
    assert 0 < dmd.formatter("tiles") - tiles < 720

    kms.power(False)
    kms.power(True)
    assert board.frame()[4096:-64] == patched


def test_gamma_table_alone_is_shown(kms, board):
    image = ref.noise(NATIVE)
    kms.show(image, picture_mode=LINEAR)
    ramp = np.arange(256)
    table = np.stack([255 - ramp, ramp // 2, ramp, 0 * ramp], 1)
    kms.commit(GAMMA_LUT=(table * 257).astype("<u2").tobytes())
    assert (board.mirrors() == table[image, range(3)]).all()
    kms.commit(GAMMA_LUT=0)
    assert (board.mirrors() == image).all()


def test_picture_mode_alone_is_shown(kms, board):
    assert kms.get("picture_mode") == VIDEO
    kms.grey(128)
    assert board.mirrors().mean() == pytest.approx(55.04, abs=0.28)
    kms.commit(picture_mode=LINEAR)
    assert (board.mirrors() == 128).all()


@on(HUD, HEADLIGHT)
def test_binary_patterns(setup, kms, board):
    image = ref.noise(NATIVE)
    kms.show(image)
    with pytest.raises(OSError, match="Invalid"):
        kms.commit(picture_mode=BINARY)
    kms.commit(ALLOW_MODESET, picture_mode=BINARY)

    frame = board.frame()
    planes, _, holds, lits = zip(*ref.slots(frame))
    assert len(planes) == 24 and max(holds) - min(holds) <= 1 and len(set(lits)) == 1
    for turn, plane in enumerate(planes):
        assert (ref.plane(frame, plane) == image[..., turn // 8] >> turn % 8 & 1).all()

    with pytest.raises(OSError, match="Invalid"):
        kms.grey(size=HALF)


def test_no_plane_is_black(kms, board):
    fb = kms.grey(255)
    kms.commit(FB_ID=0, plane_CRTC_ID=0)
    assert board.state() == "showing" and not board.mirrors().any()
    kms.flip(fb, (0, 0, 1, 1), flags=0, plane_CRTC_ID=kms.ids["crtc"])
    assert (board.mirrors() == 255).all()


@on(PAIR)
def test_board_sets_sources_mounting_and_row_shift(setup, second_kms, second_board):
    image = ref.noise(HALF)
    second_kms.show(image)
    # Half a turn and a vertical flip leave a horizontal one.
    expected = ref.area_average(ref.decode_srgb(image)[:, ::-1], *NATIVE, shift_left=True)
    assert_near(second_board.mirrors()[..., :2], expected[..., [2, 0]])

    slots = ref.slots(second_board.frame())
    lit = [sum(slot[3] for slot in slots if slot[1] == source) for source in (0, 1)]
    assert lit[0] / sum(lit) == pytest.approx(0.7, abs=0.001)
    sources = [slot[1] for slot in slots]
    assert sum(a != b for a, b in zip(sources, sources[1:] + sources[:1])) == 2 * 2


@on(PAIR)
@pytest.mark.parametrize("mode", [LINEAR, BINARY])
def test_slots_leave_the_settling_time_dark(setup, second_kms, second_board, mode):
    second_kms.show(ref.noise(NATIVE), picture_mode=mode)
    dark_ns = min(hold - lit for _, _, hold, lit in ref.slots(second_board.frame()))
    assert 12000 <= dark_ns < 13000


@on(PAIR)
def test_fast_native_modes_follow_the_link(setup, kms, board, second_kms):
    # 2,768,960 bytes at 1 GB/s take 2.77 ms, so 360 Hz is the last that fits.
    assert sorted(m.hz for m in kms.modes if m.hz > 60) == [120, 180, 240, 360]
    assert {m.hz for m in second_kms.modes} == {60}
    assert kms.get("picture_mode") == LINEAR

    image = ref.noise(NATIVE)
    fb = kms.show(kms.framebuffer(image), kms.mode(NATIVE, 240))
    assert (board.mirrors() == image).all()
    events = []
    for _ in range(3):
        kms.flip(fb)
        events.append(kms.event())
    assert np.diff([event.ns for event in events]) == pytest.approx(1e9 / 240, abs=2000)
