"""Which encoding a text file is in."""

import codecs
import re
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from charset_normalizer import from_bytes

from app.intake.imports.cells.text import fold
from app.intake.imports.cells.words import EVENT_KINDS
from app.intake.imports.guessing.headers import is_known_name
from app.intake.imports.limits import MEGABYTE
from app.intake.imports.refusal import Refusal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Each code page with the letters that its languages use, likeliest first.
_WESTERN = "àáâãäåæçèéêëíîïñòóôõöøùúûüßœ"
_CYRILLIC = "абвгдежзийклмнопрстуфхцчшщъыьэюяёіїєґ"
_CODE_PAGES = {
    "cp1252": _WESTERN,
    "cp1251": _CYRILLIC,
    "cp1250": "ąćęłńóśźżáčďéěíňřšťúůýžőűöüăâîşţľôđ",
    "koi8-u": _CYRILLIC,
    "cp866": _CYRILLIC,
    "cp1254": "çğıöşüâî",
    "iso8859-2": "ąćęłńóśźżáčďéěíňřšťúůýžőűöü",
    "mac-roman": _WESTERN,
    "cp850": _WESTERN,
}
# Pages of two bytes a character, each with the codes of its everyday ones. Korean is first, since
# its codes are all everyday Chinese too.
_WIDE_PAGES = {
    "cp949": rb"[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]",
    "gb18030": rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp950": rb"[\xa1-\xc6].",
    "cp932": rb"[\x81-\x83\x88-\x98].",
}
_SYMBOLS = "\u00a0€£°ºªµ±²³½¼¾×·–—’‘“”„«»…№§©®™¿¡•"
_SAMPLE_BYTES = 32_768


@dataclass(frozen=True)
class Encoding:
    name: str
    is_guess: bool = False
    errors: str = "strict"


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("wearline-western", _as_western)


def detect_encoding(path: Path) -> Encoding:
    with path.open("rb") as file:
        head = file.read(4096)
    for mark, name in _MARKS:
        if head.startswith(mark):
            return Encoding(name)
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 20 and min(even, odd) < max(even, odd) / 10:
        return Encoding("utf-16-be" if even > odd else "utf-16-le")
    if len(re.findall(rb"[\x00-\x08\x0e-\x19]", head.rstrip(b"\0"))) > len(head) / 50:
        raise Refusal("This is not a table of text or a workbook. Save it as CSV or xlsx.")
    if _is_utf8(path):
        return Encoding("utf-8-sig")
    sample = _lines_beyond_ascii(path)
    decoded = sample.decode("utf-8", "replace")
    broken = decoded.count("\ufffd")
    if sum(not letter.isascii() for letter in decoded) >= 2 * broken:
        # Two exports glued together: UTF-8 with some lines in a code page.
        return Encoding("utf-8-sig", is_guess=True, errors="wearline-western")
    return Encoding(_wide_page(sample) or _code_page(sample), is_guess=True, errors="replace")


def _is_utf8(path: Path) -> bool:
    with path.open("rb") as file:
        try:
            for _ in codecs.iterdecode(iter(partial(file.read, MEGABYTE), b""), "utf-8"):
                pass
        except UnicodeDecodeError:
            return False
    return True


def _lines_beyond_ascii(path: Path) -> bytes:
    sample = bytearray()
    with path.open("rb") as file:
        for line in iter(partial(file.readline, _SAMPLE_BYTES), b""):
            if not line.isascii():
                sample += line
                if len(sample) > _SAMPLE_BYTES:
                    break
    return bytes(sample)


def _wide_page(sample: bytes) -> str | None:
    """Other text seldom falls into such pairs, and its accented letters stand alone."""
    for name, everyday in _WIDE_PAGES.items():
        text = sample.decode(name, "replace")
        wide = [each for each in text if not each.isascii()]
        in_words = len("".join(re.findall(r"[^\x00-\x7f]{2,}", text)))
        usual = [each for each in set(wide) if re.fullmatch(everyday, each.encode(name, "replace"))]
        is_whole = "\ufffd" not in text[:-1]
        if is_whole and in_words > len(wide) / 2 and len(usual) >= max(6, 0.9 * len(set(wide))):
            return name
    return None


def _code_page(sample: bytes) -> str:
    """A table has too little prose for a general detector, so the usual pages are tried first."""
    texts = {name: sample.decode(name, "replace") for name in _CODE_PAGES}
    shares = {name: _plausible_share(text, _CODE_PAGES[name]) for name, text in texts.items()}
    likely = [name for name, share in shares.items() if share >= max(0.8, *shares.values()) - 0.02]
    if likely:
        return max(likely, key=lambda name: _known_phrases(texts[name]))
    best = from_bytes(sample).best()
    return best.encoding if best else "cp1252"


def _plausible_share(text: str, letters: str) -> float:
    """The share of the words with odd characters that could be words of the page's languages."""
    words = [word for word in re.findall(r"[A-Za-z\x80-\uffff]+", text) if not word.isascii()]
    return sum(_is_plausible(word, letters) for word in words) / max(len(words), 1)


def _is_plausible(word: str, letters: str) -> bool:
    parts = [part for part in re.split(f"[{_SYMBOLS}]", word) if not part.isascii()]
    if re.search(r"[^\W\d_][€£°µ±²³½¼¾×«„…§©®™¿¡•][^\W\d_]", word):
        return False
    for part in parts:
        odd = [letter for letter in part.lower() if not letter.isascii()]
        if not set(odd) <= set(letters) or not (part.isupper() or part[1:] == part[1:].lower()):
            return False
        if letters == _CYRILLIC and len(odd) < len(part) - 1:
            return False
        if letters != _CYRILLIC and len(odd) == len(part) > 1:
            return False
    return True


def _known_phrases(text: str) -> int:
    cells = {cell for cell in re.split(r'[,;\t|"\r\n]', text[:4096]) if not cell.isascii()}
    return sum(is_known_name(cell) or fold(cell) in EVENT_KINDS for cell in cells)
