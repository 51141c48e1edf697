"""The bytes of a file or of standard input."""

import os
import re
import sys

from exactspline.errors import InputError, located
from exactspline.limits import ANSWER_SIZE, Limit
from exactspline.reading.decoding import decode, read_bytes, read_stream

_FILE_NAME = re.compile(r"[^=\n^*+]*\.[A-Za-z]{2,4}")


def source_name(path: str) -> str:
    return "standard input" if path == "-" else path


def read_source(path: str, limit: Limit) -> bytes:
    if path != "-":
        return read_bytes(path, limit)
    if sys.stdin is None:
        raise InputError("standard input is closed")
    return read_stream(sys.stdin.buffer, limit)


def file_or_text(given: str, option: str) -> tuple[str, str]:
    """A name for messages, and the text. What looks like a file's name is never taken as text."""
    if given == "-" or os.path.exists(given) or _FILE_NAME.fullmatch(given):
        with located(source_name(given)):
            return source_name(given), decode(read_source(given, ANSWER_SIZE))
    return option, given
