"""A file as blocks of whole UTF-8 lines, whatever its packing, encoding and line ends."""

import codecs
import gzip
import io
import zipfile
import zlib
from collections.abc import Iterator
from typing import IO

from demarc.core.effects import warn
from demarc.core.errors import Refusal

_MOST_RATIO = 200
_MOST_LINE = 2**20


def size_name(size: int) -> str:
    return f"{size >> 30} GB" if size >= 2**30 else f"{size >> 20} MB"


def size_of(file: IO[bytes]) -> int:
    size = file.seek(0, io.SEEK_END)
    file.seek(0)
    return size


def blocks(file: IO[bytes], *, most: int, size: int = 2**25) -> Iterator[bytes]:
    """Each block ends with a line feed. A file that is not UTF-16 passes through undecoded."""
    packed = size_of(file)
    try:
        with _unpacked(file, packed, most) as stream:
            yield from _lines(
                _utf8(_bounded(stream, size, min(most, 2**26 + packed * _MOST_RATIO), most))
            )
    except (
        zipfile.BadZipFile,
        gzip.BadGzipFile,
        zlib.error,
        EOFError,
        NotImplementedError,
    ) as error:
        raise Refusal(f"The archive is damaged or cut short ({error}).") from error


def _too_big(most: int) -> Refusal:
    return Refusal(f"The file holds more than the limit of {size_name(most)}. Split it.")


def _unpacked(file: IO[bytes], packed: int, most: int) -> IO[bytes] | gzip.GzipFile:
    magic = file.read(4)
    file.seek(0)
    if packed > most:
        raise _too_big(most)
    if magic[:2] == b"\x1f\x8b":
        return gzip.GzipFile(fileobj=file, mode="rb")
    if magic != b"PK\x03\x04":
        return _Plain(file)  # type: ignore[return-value]
    archive = zipfile.ZipFile(file)
    members = [m for m in archive.infolist() if not m.is_dir() and "__MACOSX" not in m.filename]
    if len(members) != 1:
        raise Refusal(f"A zip must hold one file, and this holds {len(members)}.")
    if members[0].file_size > most:
        raise _too_big(most)
    if members[0].flag_bits & 1:
        raise Refusal("The zip has a password. Send it without one.")
    return archive.open(members[0])


class _Plain(io.RawIOBase):
    """Reads a file without closing it, on to the end of a line, which saves copying each block."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file

    def read(self, size: int = -1) -> bytes:
        start = self._file.tell()
        self._file.seek(start + size)
        size += len(self._file.readline(4096))
        self._file.seek(start)
        return self._file.read(size)


def _bounded(
    stream: IO[bytes] | gzip.GzipFile, size: int, likely: int, most: int
) -> Iterator[bytes]:
    seen = 0
    while chunk := stream.read(size):
        seen += len(chunk)
        if seen > most:
            raise _too_big(most)
        if seen > likely:
            raise Refusal(
                f"The archive unpacks to over {_MOST_RATIO} times its size, which is the limit."
            )
        yield chunk


def _wide_encoding(head: bytes) -> str:
    for mark, name in (
        (codecs.BOM_UTF32_LE, "utf-32"),
        (codecs.BOM_UTF32_BE, "utf-32"),
        (codecs.BOM_UTF16_LE, "utf-16"),
        (codecs.BOM_UTF16_BE, "utf-16"),
    ):
        if head.startswith(mark):
            return name
    if head.count(0) > len(head) // 3:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return ""


def _utf8(chunks: Iterator[bytes]) -> Iterator[bytes]:
    first = next(chunks, b"")
    if wide := _wide_encoding(first[:200]):
        decoder = codecs.getincrementaldecoder(wide)("replace")
        yield decoder.decode(first).encode()
        yield from (decoder.decode(chunk).encode() for chunk in chunks)
    else:
        yield first.removeprefix(codecs.BOM_UTF8)
        yield from chunks


def _lines(chunks: Iterator[bytes]) -> Iterator[bytes]:
    rest, returns_only = b"", None
    for chunk in chunks:
        if returns_only is None:
            returns_only = b"\n" not in chunk
        if returns_only:
            chunk = chunk.replace(b"\r", b"\n")
        cut = chunk.rfind(b"\n") + 1
        if cut:
            yield rest + chunk[:cut]
            rest = b""
        rest += chunk[cut:]
        if len(rest) > _MOST_LINE:
            raise Refusal("A line is over 1 MB long, so this is not a file of records.")
    if rest.strip(b"\x1a\0"):
        yield rest.rstrip(b"\x1a\0") + b"\n"


def read_text(file: IO[bytes], *, most: int) -> str:
    """A small file, whole. What is not UTF-8 is read as US Windows would have saved it."""
    data = b"".join(blocks(file, most=most, size=2**20))
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        if not data.decode(errors="ignore").isascii():
            line = data.count(b"\n", 0, error.start) + 1
            raise Refusal(
                f"Line {line} is in an encoding that cannot be told. Save the file as UTF-8."
            ) from error
        warn("The file is not UTF-8, and was read as Windows-1252. Check any accented names.")
        return data.decode("cp1252", "replace")
