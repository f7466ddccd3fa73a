"""From bytes as people save them to text, and back to the same bytes."""

from __future__ import annotations

import codecs
import gzip
import re
import unicodedata
import zlib
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace
from io import BytesIO

from treewright.errors import FileError, UnencodableText
from treewright.formats import limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_DECLARATION = r"""\A(\s*<\?xml[^>]*?encoding\s*=\s*["'])([\w.-]+)"""
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19]")
BAD_BYTE = re.compile("[\udc80-\udcff]")

# A Latin code page is right when what it decodes to is one language's alphabet.
_LATIN_PAGES = ("cp1252", "cp1250", "iso8859-2", "cp1257", "cp1254", "mac-roman", "cp850", "cp852")
_ALPHABETS = (
    "äöüßé", "àâçéèêëîïôùûüœ", "áéíóúñü¿¡", "áàâãçéêíóôõú", "àèéìòù", "éèëïöüáóêç", "åäöé",
    "æøåéóòô", "áðéíóúýþæö", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű",
    "čćđšž", "ăâîşţ", "ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž", "çğıi̇öşüâ",
)  # fmt: skip
_TYPOGRAPHY = "„“”‚‘’«»–—…§°€£·\xa0"


@dataclass(frozen=True)
class DecodedText:
    """Decoded text, with all that it takes to restore the bytes."""

    content: str
    encoding: str = "utf-8"
    mark: bytes = b""
    newline: str = "\n"
    gzipped: bool = False
    guessed: bool = False

    def encode(self, content: str, file: str, *, xml: bool = False) -> bytes:
        if self.newline != "\n":
            content = content.replace("\n", self.newline)
        errors = "xmlcharrefreplace" if xml else "surrogateescape"
        try:
            data = self.mark + content.encode(self.encoding, "surrogateescape")
        except UnicodeEncodeError as error:
            if not xml:
                line = content.count(self.newline, 0, error.start) + 1
                cause = f"{self.encoding} cannot hold “{content[error.start]}”; save as UTF-8"
                raise UnencodableText(file, cause, line) from None
            data = self.mark + content.encode(self.encoding, errors)
        return gzip.compress(data, 6, mtime=0) if self.gzipped else data

    def in_encoding(self, encoding: str, file: str) -> DecodedText:
        name = codec_name(encoding, file)
        if name == self.encoding:
            return self
        if name in ("utf-16", "utf-32"):
            return replace(self, encoding=f"{name}-le", mark="\ufeff".encode(f"{name}-le"))
        return replace(self, encoding=name, mark=b"")


def redeclare(content: str, encoding: str) -> str:
    """Make an XML declaration name the encoding that the file is about to get."""
    return re.sub(_DECLARATION, lambda match: match[1] + encoding.upper(), content, count=1)


def codec_name(encoding: str, file: str) -> str:
    try:
        "".encode(encoding)
        return codecs.lookup(encoding).name.removesuffix("-sig")
    except LookupError:
        raise FileError(file, f"unknown encoding “{encoding}”", 1) from None


def nfc(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def is_gzipped(data: bytes) -> bool:
    return data.startswith(b"\x1f\x8b")


def unpack(data: bytes, file: str) -> bytes:
    if not is_gzipped(data):
        return data
    pieces = []
    size = 0
    try:
        with gzip.GzipFile(fileobj=BytesIO(data)) as stream:
            while piece := stream.read(1 << 22):
                size += len(piece)
                # Text packs about tenfold. Checking the ratio stops a bomb before it fills memory.
                if size > min(limits.MAX_BYTES, (1 << 24) + 200 * len(data)):
                    limit = f"{limits.MAX_BYTES >> 20} MB, or 200 times its packed size"
                    raise FileError(file, f"unpacks to more than the limit of {limit}", 1)
                pieces.append(piece)
    except (OSError, EOFError, zlib.error) as error:
        raise FileError(file, f"damaged gzip file: {error}", 1) from None
    return b"".join(pieces)


def decode(packed: bytes, file: str, encoding: str = "") -> DecodedText:
    data = unpack(packed, file)
    mark, name = next(((m, n) for m, n in _MARKS if data.startswith(m)), (b"", ""))
    body = data[len(mark) :]
    guessed = False
    if not name and encoding:
        name = codec_name(encoding, file)
        name = (_wide_encoding(body) or f"{name}-le") if name in ("utf-16", "utf-32") else name
    if not name:
        name, guessed = _detect(body, file)
    try:
        content = body.decode(name, "surrogateescape" if name == "utf-8" else "strict")
    except UnicodeDecodeError as error:
        line = body[: error.start].decode(name, "replace").count("\n") + 1
        raise FileError(file, f"not valid {name}; give the right --encoding", line) from None
    if len(_BINARY.findall(content, 0, 4096)) > 8:
        raise FileError(file, "this is a binary file, not a treebank or text", 1)
    newline = "\n"
    if "\r" in content:
        returns = content.count("\r")
        feeds = content.count("\n")
        if feeds == 0 or returns == feeds == content.count("\r\n"):
            newline = "\r\n" if feeds else "\r"
            content = content.replace(newline, "\n")
    return DecodedText(content, name, mark, newline, data is not packed, guessed)


def _wide_encoding(data: bytes) -> str:
    """The name of the encoding if it is UTF-16 without a byte order mark; else empty.

    Such text shows in the zero bytes beside its ASCII letters.
    """
    start = data[:2000]
    even = start[::2].count(0)
    odd = start[1::2].count(0)
    if max(even, odd) > len(start) / 8 and min(even, odd) <= max(even, odd) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    return ""


def _detect(data: bytes, file: str) -> tuple[str, bool]:
    if wide := _wide_encoding(data):
        return wide, False
    match = re.match(_DECLARATION, data[:200].decode("latin-1"))
    declared = codec_name(match[2], file) if match else "utf-8"
    if data.isascii():
        return ("utf-8" if declared.startswith("utf") else declared), False
    with suppress(UnicodeDecodeError):
        data.decode("utf-8")
        return "utf-8", not declared.startswith("utf")
    text = data.decode("utf-8", "surrogateescape")
    bad = len(BAD_BYTE.findall(text))
    if not declared.startswith("utf"):
        return declared, False
    if len(text) - len(text.encode("ascii", "ignore")) > 3 * bad:
        return "utf-8", False  # UTF-8 with some damage, which is reported where it stands
    return _guess_code_page(data), True


def _guess_code_page(data: bytes) -> str:
    runs = re.findall(rb"[\x80-\xff]+", data[: 1 << 21]) or re.findall(rb"[\x80-\xff]+", data)
    counts = Counter(b"".join(runs))

    def fit(page: str) -> float:
        letters = [(bytes([b]).decode(page, "replace").lower(), n) for b, n in counts.items()]
        fits = (sum(n for c, n in letters if c in a or c in _TYPOGRAPHY) for a in _ALPHABETS)
        return max(fits) / counts.total()

    pages = [page for page in _LATIN_PAGES if _survives(data, page)]
    best = max(pages, key=fit)
    if counts.total() > 2.5 * len(runs) or fit(best) < 0.6:  # whole words: another script
        from charset_normalizer import from_bytes

        words = dict.fromkeys(
            re.findall(rb"[^\x00-\x3f]*[\x80-\xff][^\x00-\x3f]*", data[: 1 << 18])
        )
        for match in from_bytes(b" ".join(words)):
            if not match.encoding.startswith("utf") and _survives(data, match.encoding):
                return codecs.lookup(match.encoding).name
    if best == "cp1252" and not any(0x80 <= byte < 0xA0 for byte in counts):
        return "iso8859-1"
    return best


def _survives(data: bytes, encoding: str) -> bool:
    try:
        return data.decode(encoding).encode(encoding) == data
    except UnicodeError:
        return False
