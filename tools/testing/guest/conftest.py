# SPDX-License-Identifier: GPL-2.0-only
"""These tests run inside the guest. The host only collects them, to learn their boards."""

import json
import os
import time

import pytest

import by_hand
import kms as libkms
from board import Board
from dmd import DRIVERS, PLATFORM, Dmd, KernelLog, bind, card_of, unbind
from setups import HUD

ROOM_MC = 25000
SETTINGS = ("GAMMA_LUT", "CTM", "picture_mode", "rotation", "alpha", "blend_mode", "zpos",
            "COLOR_ENCODING", "COLOR_RANGE", "overlay_CRTC_ID", "overlay_FB_ID", "cursor_CRTC_ID",
            "cursor_FB_ID")
KMEMLEAK = "/sys/kernel/debug/kmemleak"


def pytest_addoption(parser):
    parser.addoption("--board", help="run only the tests for the board of this name")
    parser.addoption("--list-boards", metavar="FILE", help="write the tests' boards as JSON")


def setup_of(item):
    return getattr(item, "callspec", None) and item.callspec.params.get("setup") or HUD


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    if config.option.list_boards:
        boards = {}
        for item in items:
            setup = setup_of(item)
            entry = boards.setdefault(setup.name, setup._asdict() | {"tests": []})
            entry["tests"].append(item.nodeid)
        with open(config.option.list_boards, "w") as file:
            json.dump(list(boards.values()), file)
    elif config.option.board:
        items[:] = [item for item in items if setup_of(item).name == config.option.board]


def pytest_collection_finish(session):
    """kmemleak slows every allocation, so it stays on only where it will be asked."""
    asked = any("leaked" in item.name for item in session.items)
    if session.config.option.board and not asked and os.path.exists(KMEMLEAK):
        with open(KMEMLEAK, "w") as kmemleak:
            kmemleak.write("off")


def judged(index):
    board = Board(index)
    yield board
    board.mend()
    board.set_sensor(ROOM_MC)
    board.wait_state("off")
    (board.backlight / "brightness").write_text((board.backlight / "max_brightness").read_text())
    time.sleep(1.5)
    violations = board.violations()
    board.clear()
    assert not violations


def opened(card):
    client = libkms.Kms(card)
    initial = {name: client.get(name) for name in client.properties if name.endswith(SETTINGS)}
    yield client
    if os.fstat(client.fd).st_nlink:
        client.commit(libkms.ALLOW_MODESET, ACTIVE=0, MODE_ID=0, connector_CRTC_ID=0,
                      plane_CRTC_ID=0, FB_ID=0, **initial)
    client.close()


@pytest.fixture
def board():
    """The simulated board. A rule that is broken fails the test."""
    yield from judged(0)


@pytest.fixture
def second_board():
    yield from judged(1)


@pytest.fixture
def sim(setup):
    """An unpowered stream board without drivers, on which rules may be broken."""
    board = Board()
    board.control("forget-frames")
    board.clear()
    with board.expecting_violations():
        yield board
        board.mend()
        by_hand.play(board, by_hand.DOWN)
    board.control("stop-counting")
    board.clear()


@pytest.fixture
def dmd():
    return Dmd()


@pytest.fixture
def kms(board):
    yield from opened(card_of(PLATFORM / "display"))


@pytest.fixture
def client(board, dmd):
    """A client of a DMD that has never landed."""
    unbind(dmd.panel)
    bind(dmd.panel, "dlp-panel")
    board.wait(lambda: tuple(dmd.bound()) == DRIVERS)
    assert (dmd.duty("landed_ms"), dmd.duty("mean_ppm")) == (0, 0)
    opened_card = libkms.Kms(dmd.card)
    yield opened_card
    if os.fstat(opened_card.fd).st_nlink:
        opened_card.power(False)
    opened_card.close()


@pytest.fixture
def second_kms(second_board):
    yield from opened(Dmd(1).card)


@pytest.fixture
def log():
    with KernelLog() as listener:
        yield listener
