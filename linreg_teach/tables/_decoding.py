"""From a path to bytes, and from bytes to text."""

import codecs
import difflib
import os
import re
import unicodedata
from collections.abc import Collection
from pathlib import Path

from linreg_teach._errors import RegressionError, listing
from linreg_teach.tables import _limits
from linreg_teach.tables._grid import quoted
from linreg_teach.tables._options import option
from linreg_teach.tables._skipping import in_ascii

# UTF-32 comes first, because its mark begins with that of UTF-16.
_MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
    (codecs.BOM_UTF8,): "utf-8",
}
_OTHER_FORMATS = {
    rb"\xd0\xcf\x11\xe0": "an old Excel workbook (.xls), or one with a password",
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a": "compressed, or R's own format",
    rb"\$FL[23]@": "an SPSS file",
    rb"<stata_dta>": "a Stata file",
    rb"PAR1\x15": "a Parquet file",
    rb"%PDF-": "a PDF document",
    rb"\{\\rtf": "rich text",
}
# A title can look like these, so they are not looked for in a line that is skipped.
_OTHER_TEXTS = {
    rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype|html|\?xml|table)": "a web page or XML",
    rb'(\xef\xbb\xbf)?\s*(\[\s*[\[{]|\{\s*")': "JSON",
}
# What other code pages turn into when they are read as Windows-1252.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7fÀ-ÏÑ-ÖØ-Üß-ïñ-öø-üœ\xa0€£¥°µ²³±×§©®ºª«»‘’“”–—…‰]"
    r"|[À-ÿ]{3}|[a-z][À-ÖØ-Ü]|[Â-ß][^\x00-\x7fÀ-ÿ’]|â€"
    r"|[£¥³±§©®“«][A-Za-zÀ-ÿ]|[a-z][£¥‰–—…][a-z]"
)


def read_bytes(path: Path, skip: Collection[int] = ()) -> bytes:
    """The content of a file that exists, is within the limit and may hold a table."""
    try:
        if path.is_dir():
            raise RegressionError(f"{str(path)!r} is a folder. Name a file in it.")
        size = path.stat().st_size
        _limits.require_within("The file", size, _limits.FILE_BYTES, "bytes")
        with path.open("rb") as file:
            # A pipe has no size until it is read.
            content = file.read((size or _limits.FILE_BYTES) + 1)
    except FileNotFoundError:
        raise _no_such_file(path) from None
    except OSError as error:
        raise RegressionError(f"Cannot open {str(path)!r}: {error.strerror}.") from None
    _limits.require_within("The file", len(content), _limits.FILE_BYTES, "bytes")
    for start, kind in (_OTHER_FORMATS | ({} if 1 in skip else _OTHER_TEXTS)).items():
        if re.match(start, content[:200]):
            raise RegressionError(
                f"The file is {kind}. Open it and save the table as CSV or xlsx."
            )
    return content


def decode(
    content: bytes, encoding: str | None, notes: list[str], skip: Collection[int] = ()
) -> str:
    """The text of a file, with every kind of line ending turned into a newline."""
    encoding = encoding or _evident_encoding(content)
    if not encoding or re.match(r"(?i)utf.?8", encoding):
        content = in_ascii(content, skip)
    try:
        text = content.decode(encoding or "utf-8")
    except LookupError:
        raise RegressionError(
            f"There is no encoding {encoding!r}. Try 'utf-8', 'cp1252' or 'utf-16'."
        ) from None
    except UnicodeError:
        if encoding:
            raise RegressionError(
                f"The file is not valid {encoding}. Give another {option('encoding')}, "
                "or save it again as 'CSV UTF-8'."
            ) from None
        _require_text(content.decode("latin-1"))
        text = _western(content, notes)
    text = text.replace("\ufeff", "").rstrip("\x1a")
    _require_text(text)
    if "\r" in text:
        text = (
            text.replace("\r\n", "\n")
            if "\r\r" not in text
            else re.sub(r"\r\r?\n", "\n", text)
        )
        text = text.replace("\r", "\n")
    # A Mac may store é as two characters, which no typed formula would match.
    return unicodedata.normalize("NFC", text)


def _evident_encoding(content: bytes) -> str | None:
    for marks, encoding in _MARKS.items():
        if content.startswith(marks):
            return encoding
    # In UTF-16 every second byte of a digit or a Latin letter is zero.
    even, odd = content[:2000:2], content[1:2000:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return None


def _western(content: bytes, notes: list[str]) -> str:
    """Windows-1252, provided that it gives words that look Western European."""
    text = content.decode("cp1252", errors="replace")
    if odd := _NOT_WESTERN.search(text):
        line = len(re.findall(r"\r\n?|\n", text[: odd.start()])) + 1
        near = quoted(text[max(odd.start() - 8, 0) : odd.end() + 8])
        raise RegressionError(
            f"The file is not UTF-8 and does not say what it is (line {line}, near "
            f"{near}). Give {option('encoding')}, such as 'cp1252' (Western), "
            "'cp1250' (Central European), 'cp1251' (Cyrillic), 'mac_roman', 'cp932' "
            "(Japanese) or 'gbk' (Chinese), or save it again as 'CSV UTF-8'."
        )
    words = dict.fromkeys(re.findall(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text))
    notes.append(
        "The file is not UTF-8 and was read as Windows-1252, which gives "
        f"{listing(map(quoted, words), 4)}. If that is misspelt, give "
        f"{option('encoding')}."
    )
    return text


def _require_text(text: str) -> None:
    if any(chr(code) in text for code in range(9)):
        raise RegressionError(
            "The file is not text, or is damaged. Save the table as CSV or xlsx, or "
            f"give {option('encoding')} if you know it."
        )


def _no_such_file(path: Path) -> RegressionError:
    if re.match(r"(https?|ftp):", str(path)):
        return RegressionError("Only local files are read. Download this one first.")
    beside = os.listdir(path.parent) if os.access(path.parent, os.R_OK) else []
    near = difflib.get_close_matches(path.name, beside, 1)
    guess = f" Did you mean {near[0]!r}?" if near else ""
    return RegressionError(
        f"There is no file {path.name!r} in {str(path.parent.absolute())!r}.{guess}"
    )
