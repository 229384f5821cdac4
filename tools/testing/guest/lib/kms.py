# SPDX-License-Identifier: GPL-2.0-only
"""A KMS client on libdrm, for one display with one CRTC and connector."""

import ctypes as c
import mmap
import os
import select
import struct
from typing import NamedTuple

import numpy as np

u16, u32, u64 = c.c_uint16, c.c_uint32, c.c_uint64
lib = c.CDLL("libdrm.so.2", use_errno=True)

PAGE_FLIP_EVENT, TEST_ONLY, NONBLOCK, ALLOW_MODESET = 0x1, 0x100, 0x200, 0x400
ROTATE_0, ROTATE_90, ROTATE_180, REFLECT_X, REFLECT_Y = 1, 2, 4, 16, 32
VIDEO, LINEAR, BINARY = range(3)
OBJECT_TYPES = {"crtc": 0xcccccccc, "connector": 0xc0c0c0c0, "plane": 0xeeeeeeee,
                "overlay": 0xeeeeeeee, "cursor": 0xeeeeeeee}
BITS = {"XR24": 32, "AR24": 32, "XB24": 32, "RG24": 24, "RG16": 16, "R8  ": 8, "R1  ": 1,
        "AB24": 32, "YUYV": 16, "NV12": 8}


def fields(*groups):
    return [(name, kind) for kind, names in groups for name in names.split()]


class Mode(c.Structure):
    _fields_ = fields((u32, "clock"), (u16, "width hsync_start hsync_end htotal hskew height "
                                            "vsync_start vsync_end vtotal vscan"),
                      (u32, "hz flags type"), (c.c_char * 32, "name"))


class Resources(c.Structure):
    _fields_ = [field for name in ("fbs", "crtcs", "connectors", "encoders")
                for field in fields((c.c_int, "count_" + name), (c.POINTER(u32), name))]


class Connector(c.Structure):
    _fields_ = fields((u32, "id encoder type type_id connection width_mm height_mm subpixel "
                            "count_modes"), (c.POINTER(Mode), "modes"))


class Planes(c.Structure):
    _fields_ = fields((u32, "count"), (c.POINTER(u32), "ids"))


class Properties(c.Structure):
    _fields_ = fields((u32, "count"), (c.POINTER(u32), "ids"), (c.POINTER(u64), "values"))


class Property(c.Structure):
    _fields_ = fields((u32, "id flags"), (c.c_char * 32, "name"))


for function, result in (("drmModeGetResources", Resources), ("drmModeGetConnector", Connector),
                         ("drmModeGetPlaneResources", Planes), ("drmModeGetProperty", Property),
                         ("drmModeObjectGetProperties", Properties), ("drmModeAtomicAlloc", u32)):
    getattr(lib, function).restype = c.POINTER(result)


class Event(NamedTuple):
    ns: int
    sequence: int


def pairs(image):
    """The Cb and Cr of the even columns, by turns."""
    return image[:, ::2, 1:3].reshape(len(image), -1)


def pack(image, fourcc):
    """The rows of an RGB, RGBA or YCbCr image as bytes. Formats of one channel take the first."""
    r, g, b = (image[..., i] for i in range(3))
    if fourcc == "RG16":
        word = (r.astype("<u2") >> 3) << 11 | (g.astype("<u2") >> 2) << 5 | b >> 3
        return word.astype("<u2").view(np.uint8)
    if fourcc == "R1  ":
        return np.packbits(r > 127, axis=1)
    a = image[..., 3] if image.shape[2] > 3 else ~g
    channels = {"XR24": (b, g, r, a), "AR24": (b, g, r, a), "XB24": (r, g, b, a),
                "AB24": (r, g, b, a), "RG24": (b, g, r), "R8  ": (r,), "NV12": (r,),
                "YUYV": (r, pairs(image) if fourcc == "YUYV" else r)}[fourcc]
    return np.stack(channels, -1).reshape(len(image), -1)


class Framebuffer:
    def __init__(self, kms, width, height, fourcc="XR24", pad=0, offset=0, modifier=None,
                 imported=None):
        """imported is a dma-buf and the file behind it. Without it, a dumb buffer is made."""
        self.kms, self.width, self.height, self.fourcc = kms, width, height, fourcc
        self.line = (width * BITS[fourcc] + 7) // 8
        pitch, handle, size, at, fb = self.line + pad, u32(), u64(), u64(), u32()
        rows = height + (height + 1) // 2 if fourcc == "NV12" else height
        if imported:
            kms.call("drmPrimeFDToHandle", imported[0], c.byref(handle))
            self.map = mmap.mmap(imported[1], offset + pitch * rows)
        else:
            kms.call("drmModeCreateDumbBuffer", 4096, (offset + pitch * rows) // 4096 + 1, 8, 0,
                     c.byref(handle), c.byref(u32()), c.byref(size))
            kms.call("drmModeMapDumbBuffer", handle, c.byref(at))
            self.map = mmap.mmap(kms.fd, size.value, offset=at.value)
        self.offset, self.pitch, self.handle, self.id = offset, pitch, handle.value, 0
        kms.buffers.append(self)
        count = 2 if fourcc == "NV12" else 1
        kms.call("drmModeAddFB2WithModifiers", width, height, *struct.unpack("<I", fourcc.encode()),
                 (u32 * 4)(*[handle] * count), (u32 * 4)(*[pitch] * count),
                 (u32 * 4)(*[offset, offset + pitch * height][:count]),
                 (u64 * 4)(modifier or 0), c.byref(fb), 0 if modifier is None else 2)
        self.id = fb.value

    def draw(self, image):
        rows = np.frombuffer(self.map, np.uint8, self.pitch * self.height, self.offset)
        rows.reshape(self.height, self.pitch)[:, :self.line] = pack(image, self.fourcc)
        if self.fourcc == "NV12":
            chroma = pairs(image[::2])
            rows = np.frombuffer(self.map, np.uint8, self.pitch * len(chroma),
                                 self.offset + self.pitch * self.height)
            rows.reshape(-1, self.pitch)[:, :chroma.shape[1]] = chroma
        return self

    def dirty(self, *rectangles):
        clips = (u16 * (4 * len(rectangles)))(*(n for box in rectangles for n in box))
        self.kms.call("drmModeDirtyFB", self.id, clips, len(rectangles))


class Kms:
    def __init__(self, path):
        self.fd = os.open(path, os.O_RDWR | os.O_CLOEXEC)
        self.buffers = []
        self.call("drmSetClientCap", u64(3), u64(1))
        resources = lib.drmModeGetResources(self.fd).contents
        self.ids = {"crtc": resources.crtcs[0], "connector": resources.connectors[0]}
        planes = lib.drmModeGetPlaneResources(self.fd).contents
        self.ids.update(zip(("plane", "overlay", "cursor"), planes.ids[:planes.count]))
        self.connector = lib.drmModeGetConnector(self.fd, self.ids["connector"]).contents
        self.modes = self.connector.modes[:self.connector.count_modes]
        self.properties = {}
        for kind in self.ids:
            for number in self._values(kind):
                name = lib.drmModeGetProperty(self.fd, number).contents.name.decode()
                key = name.replace(" ", "_").replace("-", "_")
                shared = name == "CRTC_ID" or kind in ("overlay", "cursor")
                self.properties[f"{kind}_{key}" if shared else key] = kind, number

    def close(self):
        for buffer in self.buffers:
            buffer.map.close()
        os.close(self.fd)

    def call(self, name, *arguments):
        if getattr(lib, name)(self.fd, *arguments):
            raise OSError(c.get_errno(), f"{name}: {os.strerror(c.get_errno())}")

    def _values(self, kind):
        found = lib.drmModeObjectGetProperties(self.fd, self.ids[kind],
                                               u32(OBJECT_TYPES[kind])).contents
        return dict(zip(found.ids[:found.count], found.values[:found.count]))

    def get(self, name):
        kind, number = self.properties[name]
        return self._values(kind)[number]

    def mode(self, size=None, hz=60):
        size = size or (self.modes[0].width, self.modes[0].height)
        return next(m for m in self.modes if (m.width, m.height, m.hz) == (*size, hz))

    def commit(self, flags=0, **values):
        """Sets properties by name. Bytes become a blob.

        A plane's property is the primary's, unless its name starts with overlay_ or cursor_.
        """
        request, blobs = lib.drmModeAtomicAlloc(), []
        for name, value in values.items():
            kind, number = self.properties[name]
            if isinstance(value, bytes):
                blobs.append(u32())
                self.call("drmModeCreatePropertyBlob", value, c.c_size_t(len(value)),
                          c.byref(blobs[-1]))
                value = blobs[-1].value
            lib.drmModeAtomicAddProperty(request, self.ids[kind], number, u64(value))
        try:
            self.call("drmModeAtomicCommit", request, flags, None)
        finally:
            lib.drmModeAtomicFree(request)
            for blob in blobs:
                lib.drmModeDestroyPropertyBlob(self.fd, blob)

    def framebuffer(self, image, fourcc="XR24", **layout):
        return Framebuffer(self, image.shape[1], image.shape[0], fourcc, **layout).draw(image)

    def show(self, fb, mode=None, origin=(0, 0), flags=0, **values):
        """Sets a mode, by default that of the image's or framebuffer's size."""
        fb = fb if isinstance(fb, Framebuffer) else self.framebuffer(fb)
        mode, crtc = mode or self.mode((fb.width, fb.height)), self.ids["crtc"]
        self.commit(ALLOW_MODESET | flags, **dict(
            ACTIVE=1, MODE_ID=bytes(mode), connector_CRTC_ID=crtc, plane_CRTC_ID=crtc, FB_ID=fb.id,
            SRC_X=origin[0] << 16, SRC_Y=origin[1] << 16, SRC_W=mode.width << 16,
            SRC_H=mode.height << 16, CRTC_X=0, CRTC_Y=0, CRTC_W=mode.width,
            CRTC_H=mode.height) | values)
        return fb

    def place(self, plane, fb, x, y, source=None, flags=0, **values):
        """Puts a framebuffer, or its part (x, y, width, height), on a plane of self.ids."""
        left, top, width, height = source or (0, 0, fb.width, fb.height)
        self.set(plane, flags, **dict(
            CRTC_ID=self.ids["crtc"], FB_ID=fb.id, SRC_X=left << 16, SRC_Y=top << 16,
            SRC_W=width << 16, SRC_H=height << 16, CRTC_X=x, CRTC_Y=y, CRTC_W=width,
            CRTC_H=height) | values)

    def set(self, plane, flags=0, **values):
        self.commit(flags, **{name if plane == "plane" and name != "CRTC_ID" else f"{plane}_{name}":
                              value for name, value in values.items()})

    def grey(self, level=128, size=None, **values):
        """Shows a flat field, by default in the preferred mode."""
        mode = self.mode(size)
        return self.show(self.framebuffer(np.full((mode.height, mode.width, 3), level, np.uint8),
                                          "R8  "), **values)

    def power(self, on):
        self.commit(ALLOW_MODESET, ACTIVE=int(on))

    def flip(self, fb, *damage, flags=NONBLOCK | PAGE_FLIP_EVENT, **values):
        if damage:
            values["FB_DAMAGE_CLIPS"] = np.array(damage, "<i4").tobytes()
        self.commit(flags, FB_ID=fb.id, **values)

    def pending(self, seconds=0):
        return bool(select.select([self.fd], [], [], seconds)[0])

    def event(self, seconds=2):
        assert self.pending(seconds), "no event"
        data = os.read(self.fd, 32)
        if data[0] == 3:
            return Event(*struct.unpack_from("<qQ", data, 16))
        whole, micro, sequence = struct.unpack_from("<III", data, 16)
        return Event(whole * 10**9 + micro * 1000, sequence)

    def sequence(self):
        count, ns = u64(), u64()
        self.call("drmCrtcGetSequence", self.ids["crtc"], c.byref(count), c.byref(ns))
        return Event(ns.value, count.value)
