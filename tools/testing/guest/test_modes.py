# SPDX-License-Identifier: GPL-2.0-only
"""Which modes a board lists, and what they say of their shape."""

import reference as ref
from dmd import DRIVERS, Dmd, bind, unbind
from kms import Mode
from setups import PAIR, PROJECTOR, on

PREFERRED = 1 << 3
ASPECT_MASK, ASPECT_16_9 = 15 << 19, 2 << 19


def sizes(kms):
    return [(mode.width, mode.height) for mode in kms.modes if mode.hz == 60]


def test_every_mode_is_listed_by_default_and_none_claims_an_aspect_of_hdmi(kms):
    assert sizes(kms) == [(960, 480), (1920, 960), (960, 960), (1358, 566), (1220, 610)]
    assert not any(mode.flags & ASPECT_MASK for mode in kms.modes)


def test_modes_are_listed_before_any_master_has_asked(board, dmd):
    unbind(dmd.devices["dlp"])
    bind(dmd.devices["dlp"], "dlp")
    connector, = dmd.devices["dlp"].glob("drm/card*/card*-DPI-*")
    assert (connector / "status").read_text() == "connected\n"
    assert "960x480" in (connector / "modes").read_text().split()


@on(PAIR)
def test_board_chooses_its_modes(setup, kms, second_kms, second_board):
    assert sizes(second_kms) == [(960, 480), (960, 960)]
    assert [bool(mode.type & PREFERRED) for mode in second_kms.modes] == [True, False]

    second_kms.show(ref.flat((1920, 960), 0), kms.mode((1920, 960)))
    assert second_board.lit()


@on(PROJECTOR)
def test_aspect_is_stated_and_costs_no_modeset(setup, kms, board):
    assert kms.mode().flags & ASPECT_MASK == ASPECT_16_9
    fb = kms.grey()
    plain = Mode.from_buffer_copy(kms.mode())
    plain.flags &= ~ASPECT_MASK
    # Without ALLOW_MODESET, a commit that needed one would be refused.
    kms.commit(MODE_ID=bytes(plain), FB_ID=fb.id)
    assert board.lit()


@on(PAIR)
def test_rotate_is_taken_for_a_slip(setup, board, log):
    for index, warned in enumerate((False, True)):
        dmd = Dmd(index)
        log.take()
        unbind(dmd.panel)
        bind(dmd.panel, "dlp-panel")
        board.wait(lambda: tuple(dmd.bound()) == DRIVERS)
        assert ("the property is called rotation" in log.text()) == warned
