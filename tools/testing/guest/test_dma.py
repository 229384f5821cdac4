# SPDX-License-Identifier: GPL-2.0-only
"""Frames on their way through a slow link, and through the kernel's own DMA drivers."""

import time
import zlib

import numpy as np
import pytest

import reference as ref
from dmd import PLATFORM, bind
from kms import LINEAR
from setups import AXI_DMA, HUD, PROJECTOR, SLOW_LINK, on, variant

GOOD, BAD = 0, 1
PERIOD_NS = 1e9 / 60
HALF, NATIVE = (960, 480), (960, 960)

FIFO = "reg = <0 0xa0020000 0 8>;"
ON_PL330, ON_SIM = "dmas = <&pl330 1>;", "dmas = <&sim 0>;"
# What a loader's node has, and what its driver must say.
BAD_LOADERS = [
    (ON_PL330, "reg must give the address of the FIFO that dma-pl330 writes to"),
    (ON_SIM + "reg-io-width = <4>;", "reg must give the address"),
    (ON_SIM + FIFO + "reg-io-width = <2>;", "tx cannot write words of 2 bytes"),
    (ON_PL330 + FIFO + "reg-io-width = <0>;", "reg-io-width is 0"),
    (ON_PL330 + FIFO + "reg-io-width = <3>;", "bursts of 3 bytes, which do not divide 64"),
    (ON_PL330 + FIFO + "ti,fifo-burst-words = <32>;", "bursts of 128 bytes"),
    (ON_PL330 + FIFO + "reg-io-width = <1>; ti,fifo-burst-words = <32>;",
     "tx has bursts of 1 to 16 words, but ti,fifo-burst-words is 32"),
    (ON_PL330 + "reg = <0 0xa0020002 0 8>;", "reg does not hold an aligned word of 4 bytes"),
    (ON_SIM, "tx has segments of 32 bytes, below 64")]
PL330 = variant("pl330", HUD.dmd, "pl330", "slow-link", dts="""
&sim { dma-segment-bytes = <32>; };
/ {""" + "".join(f"""bad-{index} {{
    compatible = "ti,dlp-stream"; dma-names = "tx"; {properties}
    ports {{
        #address-cells = <1>; #size-cells = <0>;
        port@1 {{ reg = <1>; endpoint {{ remote-endpoint = <&dmd_in>; }}; }};
    }};
}};""" for index, (properties, _) in enumerate(BAD_LOADERS)) + "};")

# A ring of 512 descriptors of 4 KiB is too small for a frame.
SHORT_RING = AXI_DMA._replace(name="axi-dma-short-ring",
                              dts=AXI_DMA.dts + "&dlp_dma { xlnx,sg-length-width = <12>; };")
# From Linux 6.18, xilinx_dma reports the longest segment that its length register can hold.
# The simulated channel has that driver's 512 descriptors, and this is a register of 14 bits.
SHORT_SEGMENTS = variant("short-segments", PROJECTOR.dmd,
                         dts="&sim { dma-segment-bytes = <16383>; };")


def tiles_of(image):
    """The tiles of a linear, native picture, as frame-format.rst lays them out."""
    rows, columns, _ = image.shape
    planes = np.unpackbits(image, axis=2, bitorder="little")
    mirrors = planes.reshape(rows // 2, 2, columns // 64, 64, 24).transpose(0, 2, 4, 1, 3)
    return np.packbits(mirrors.reshape(-1, 8, 16), axis=1, bitorder="little").tobytes()


def assert_plays(board, image):
    """The loader has checked every byte of the header, the slots and the trailer."""
    time.sleep(0.001)
    assert board.lit()
    assert zlib.crc32(board.frame()[4096:-64]) == zlib.crc32(tiles_of(image))


def flip(kms, fb, *damage):
    kms.flip(fb, *damage)
    return kms.event()


@on(SLOW_LINK, AXI_DMA, PL330)
def test_frames_arrive_byte_for_byte(setup, kms, board):
    image = ref.noise(NATIVE)
    fb = kms.show(image, picture_mode=LINEAR)
    assert_plays(board, image)
    board.clear()

    # Whole pictures, parts that are cut into slices, and parts that are too small for that.
    for seed, (x1, y1, x2, y2) in enumerate(
            2 * [(0, 0, 960, 960)] + [(64, 300, 900, 700), (0, 1, 3, 2), (900, 950, 960, 960),
                                      (0, 500, 960, 960)], 1):
        image[y1:y2, x1:x2] = ref.noise((x2 - x1, y2 - y1), seed)
        flip(kms, fb.draw(image), (x1, y1, x2, y2))
        assert_plays(board, image)
    assert len(board.record("frame-received")) == 6 and not board.record("frame-dropped")


@on(SLOW_LINK, AXI_DMA, PL330)
def test_200_megabytes_a_second_hold_60_hz(setup, kms, board, dmd):
    count = 20
    fbs = [kms.framebuffer(ref.flat(HALF, level), "R8  ") for level in (0, 255)]
    kms.show(fbs[1])
    flip(kms, fbs[1])
    board.clear()
    late = dmd.formatter("late_frames")

    events = []
    for turn in range(count):
        # A compositor takes a moment to answer an event.
        time.sleep(0.001)
        events.append(flip(kms, fbs[turn % 2]))
    time.sleep(0.001)

    assert dmd.formatter("last_ns") > (7.4 if setup == SLOW_LINK else 12.4) * 960 * 960 / 1.2
    assert (events[-1].ns - events[0].ns) / (count - 1) == pytest.approx(PERIOD_NS, abs=20000)
    assert [event.ns for event in events] == pytest.approx(
        [event.ns for event in board.record("frame-shown")], abs=100000)
    assert dmd.formatter("late_frames") == late


@on(SLOW_LINK)
def test_events_crcs_and_duty_are_true_at_any_phase(setup, client, board, dmd):
    """Some of these flips are in time for the next pass, and most are not."""
    fbs = [client.framebuffer(ref.flat(HALF, level), "R8  ") for level in (0, 255)]
    (dmd.panel / "landed_duty/exact_counts").write_text("1")
    board.control("count-landed")
    client.show(fbs[1])
    board.clear()
    (dmd.debugfs / "crtc-0/crc/control").write_text("auto")
    with open(dmd.debugfs / "crtc-0/crc/data", "rb", buffering=0) as data:
        events = []
        for turn in range(12):
            time.sleep(turn % 6 * 0.0007)
            events.append(flip(client, fbs[turn % 2]))
        crcs = {}
        while events[-1].sequence not in crcs:
            number, crc = (int(word, 16) for word in data.read(64).split()[:2])
            crcs[number] = crc
    time.sleep(0.001)
    client.power(False)

    assert set(np.diff([event.sequence for event in events])) == {1, 2}
    assert [event.ns for event in events] == pytest.approx(
        [event.ns for event in board.record("frame-shown")], abs=100000)
    wanted = [zlib.crc32(bytes([level]) * (960 * 960 * 3)) for level in (0, 255)]
    for turn, event in enumerate(events[1:], 1):
        assert [crcs[event.sequence - 1], crcs[event.sequence]] == [wanted[~turn % 2],
                                                                    wanted[turn % 2]]
    landed_ns, on_ns = board.landed()
    board.control("stop-counting")
    # One pass that is counted for the wrong picture would be 4 % of the time.
    assert dmd.duty("mean_ppm") == pytest.approx(on_ns.mean() / landed_ns * 1e6, abs=5000)


@on(SLOW_LINK, AXI_DMA)
def test_frame_that_a_busy_cpu_cuts_in_two_is_sent_again(setup, kms, board, dmd):
    image = ref.noise(NATIVE)
    kms.grey(0, NATIVE, picture_mode=LINEAR)
    fb = kms.framebuffer(image)
    before = dmd.faults()
    board.clear()
    board.starve(70, at="dma-start")
    event = flip(kms, fb)

    assert_plays(board, image)
    assert [event.name for event in board.record("frame-dropped", "frame-received", "light-off")
            ] == ["frame-dropped", "frame-received"]
    assert event.ns == pytest.approx(board.record("frame-shown")[0].ns, abs=100000)
    assert not dmd.faults_since(before)


@pytest.mark.parametrize("setup, fault", [
    (AXI_DMA, "dma-stall"), (AXI_DMA, "dma-error"), (PL330, "dma-stall")],
    ids=lambda value: getattr(value, "name", value))
@pytest.mark.parametrize("after_ms", [0, 8])
def test_engine_fault_goes_dark_and_recovers(setup, kms, board, dmd, fault, after_ms):
    image = ref.noise(NATIVE)
    kms.grey(0, NATIVE, picture_mode=LINEAR)
    fb = kms.framebuffer(image)
    before = dmd.faults()
    board.clear()

    start = time.monotonic_ns()
    kms.flip(fb)
    time.sleep(after_ms / 1000)
    board.fault(fault)
    kms.event()
    assert board.record("light-off")[0].ns - start < 3 * PERIOD_NS
    board.wait(lambda: kms.get("link_status") == BAD, 0.1)
    assert board.state() == "parked" and not board.record("frame-received")

    board.mend()
    board.wait(lambda: kms.get("link_status") == GOOD, 2)
    assert_plays(board, image)
    flip(kms, fb.draw(~image))
    assert_plays(board, ~image)
    assert dmd.faults_since(before) == {"link": 1}


@on(AXI_DMA)
def test_nothing_waits_while_xilinx_dma_spins(setup, kms, board, log):
    fb = kms.grey(255)
    board.clear()
    board.fault("dma-stall")
    start = time.monotonic_ns()
    flip(kms, fb, (0, 0, 8, 8))
    board.mend()
    flip(kms, fb, (0, 0, 8, 8))
    kms.power(False)
    assert board.state() == "off"
    kms.power(True)
    assert not board.lit() and not board.record("dma-aborted")

    board.wait(board.lit, 2)
    assert board.record("dma-aborted")[0].ns - start > 1e9
    assert "Cannot stop channel" in log.text()
    board.wait(lambda: kms.get("link_status") == GOOD, 0.1)


@on(PL330)
def test_bus_error_that_pl330_hides_costs_only_its_frame(setup, kms, board, dmd, log):
    """pl330 reports a failed transfer as a good one. frame-format.rst states this limit."""
    images = [ref.noise(NATIVE, seed) for seed in range(3)]
    fb = kms.show(images[0], picture_mode=LINEAR)
    before = dmd.faults()
    with board.expecting_violations():
        board.fault("dma-error")
        board.fault("dma-error", False, at="dma-failed")
        flip(kms, fb.draw(images[1]))
        time.sleep(0.1)
    assert "Reset Channel" in log.text()
    # Nobody knows of the failure, so the rest of that frame follows it.
    assert board.broken_rules() == {"no-silence"}
    board.clear()
    assert_plays(board, images[0])
    assert not dmd.faults_since(before)

    flip(kms, fb.draw(images[2]))
    assert_plays(board, images[2])


@on(PL330)
@pytest.mark.parametrize("index", range(len(BAD_LOADERS)))
def test_what_a_channel_lacks_is_named(setup, log, index):
    with pytest.raises(OSError):
        bind(next(PLATFORM.glob(f"*bad-{index}")), "dlp-stream")
    assert BAD_LOADERS[index][1] in log.text()


@pytest.mark.slow
@on(SHORT_RING)
def test_too_few_descriptors_are_named_at_probe(setup, dmd, log):
    loader = dmd.devices["dlp-stream"]
    (loader / "driver/unbind").write_text(loader.name)
    bind(loader, "dlp-stream")
    assert "tx refuses a frame of 2768960 bytes in segments of 65536" in log.text()


@pytest.mark.slow
@on(SHORT_SEGMENTS)
def test_largest_frame_fits_512_descriptors_of_14_bits(setup, kms, board):
    image = ref.noise((1920, 1080))
    fb = kms.show(image, picture_mode=LINEAR)
    assert_plays(board, image)
    image[300:700] = ref.noise((1920, 400), 1)
    flip(kms, fb.draw(image), (0, 300, 1920, 700))
    assert_plays(board, image)
