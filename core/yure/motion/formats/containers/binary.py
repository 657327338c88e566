"""Recognising binary seismic formats, so that the refusal can name the format."""

import re
import struct

from yure.base.messages import InputError

_SAC_HEADER, _SAC_VERSION_AT = 632, 304


def check_not_binary(data: bytes) -> None:
    head = data[:_SAC_HEADER]
    versions = (
        {struct.unpack_from(f"{order}i", head, _SAC_VERSION_AT)[0] for order in "<>"}
        if len(head) == _SAC_HEADER
        else set()
    )
    for name, is_it in (
        ("MiniSEED", re.match(rb"[\d \0]{6}[DRQM][ \0]|MS\x03", head) and b"\0" in head),
        ("SEED", re.match(rb"\d{6}V 01\d", head)),
        ("SAC", versions & {6, 7} or head.count(b"-12345") > 10),
        ("Kinemetrics EVT", head.startswith(b"K") and b"KMI" in head[:24] and b"\0" in head[:24]),
        ("HDF5 / ASDF", head.startswith(b"\x89HDF")),
    ):
        if is_it:
            raise InputError(
                "record.instrument",
                "is {format} data, which as a rule holds an instrument's uncorrected counts; export the corrected "
                "acceleration as text",
                format=name,
            )
