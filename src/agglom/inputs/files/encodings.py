"""Which encoding a text file has."""

import codecs
import io
import re
from contextlib import suppress
from dataclasses import replace

import pandas as pd

from agglom.core.errors import InputError, Problem
from agglom.core.phrases import shorten
from agglom.inputs.files.payloads import Payload
from agglom.inputs.read_log import ReadLog
from agglom.inputs.remedies import Fixable

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_SAMPLE_BYTES = 200_000


def encoding_of(payload: Payload, stated: str | None, log: ReadLog) -> str:
    for mark, name in _MARKS.items():
        if payload.head.startswith(mark):
            log.inform(
                payload.label, f"A byte-order mark gives the encoding, {name}.", "byte-order mark"
            )
            return name
    if stated:
        log.acted("encoding")
        try:
            b"".decode(stated), "".encode(stated)
            return codecs.lookup(stated).name
        except LookupError:
            raise InputError(f"{payload.label}: unknown encoding '{stated}'.") from None
    name = _wide_encoding(payload.head) or _narrow_encoding(payload)
    if name != "utf-8":
        log.guessed_encoding = name
        message = f"Not UTF-8. Read as {name}; set 'encoding' if names look wrong."
        log.warn(payload.label, message, f"read as {name}")
    return name


def _wide_encoding(head: bytes) -> str | None:
    even = head[0::2].count(0)
    odd = head[1::2].count(0)
    if max(even, odd) > max(len(head) / 8, 10 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def redecoded(
    frame: pd.DataFrame, payload: Payload, stated: str | None, log: ReadLog
) -> pd.DataFrame:
    """A table whose bytes were taken for Latin-1, in the encoding that its text really has."""
    columns = [
        n for n in frame if n != "geometry" and pd.api.types.is_string_dtype(frame[n].dropna())
    ]
    words = {
        *map(str, frame.columns),
        *(w for name in columns for w in frame[name].dropna().unique()),
    }
    unusual = sorted(word for word in words if not word.isascii())
    if not unusual:
        return frame
    content = "\n".join(unusual).encode("latin-1", "replace")
    encoding = encoding_of(replace(payload, open=lambda: io.BytesIO(content)), stated, log)
    meant = {
        word: word.encode("latin-1", "replace").decode(encoding, "replace") for word in unusual
    }
    fixed = {name: frame[name].map(lambda word: meant.get(word, word)) for name in columns}
    return frame.assign(**fixed).rename(columns=meant)


def _narrow_encoding(payload: Payload) -> str:
    if _decodes(payload, "utf-8"):
        return "utf-8"
    guess = _code_page(payload)  # From a sample, so the rest of the file may not fit it.
    return "latin-1" if guess == "cp1252" and not _decodes(payload, guess) else guess


def _decodes(payload: Payload, encoding: str) -> bool:
    decoder = codecs.getincrementaldecoder(encoding)()
    with payload.open() as stream:
        try:
            while chunk := stream.read(1 << 22):
                decoder.decode(chunk)
            decoder.decode(b"", final=True)
        except UnicodeDecodeError:
            return False
    return True


def _code_page(payload: Payload) -> str:
    sample = _unusual_lines(payload)
    _require_one_encoding(sample, payload.label)
    # Accents sit inside Latin words. Statistical detectors often mistake them for another script.
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if not _reads_as_japanese(sample, "cp932") and sum(map(len, runs)) < 2 * len(runs):
        return "cp1252"
    if _reads_as_japanese(sample, "euc_jp"):
        if not re.search(r"[ぁ-ヶ]", sample.decode("euc_jp")):
            problem = Problem(
                "ambiguous_encoding",
                payload.label,
                "the text could be Japanese, Chinese, Korean or Cyrillic.",
                "Set 'encoding' to euc_jp, gbk, cp949 or cp1251.",
            )
            raise Fixable(problem, [{"encoding": name} for name in _likeliest_first(sample)])
        return "euc_jp"
    if _reads_as_japanese(sample, "cp932"):
        return "cp932"

    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=["cp1251", "cp1252", "cp1253", "gb18030"]).best()
    return best.encoding if best else "latin-1"


def _likeliest_first(sample: bytes) -> list[str]:
    from charset_normalizer import from_bytes

    names = ["cp949", "gbk", "euc_jp", "cp1251"]
    # Korean text is nearly all Hangul, which the other scripts' bytes seldom spell.
    if not re.search(r"[^\x00-\x7f가-힣]", sample.decode("cp949", "replace")):
        return names
    return [match.encoding for match in from_bytes(sample, cp_isolation=names)] or names


def _require_one_encoding(sample: bytes, label: str) -> None:
    text = sample.decode(errors="replace")
    if len(re.findall(r"[^\x00-\x7f\ufffd]", text)) > 2 * text.count("\ufffd"):
        line = shorten(next((line for line in text.splitlines() if "\ufffd" in line), ""))
        raise InputError(
            f"{label}: is UTF-8, except for a stray byte in '{line}'. Correct that row."
        )


def _reads_as_japanese(sample: bytes, name: str) -> bool:
    with suppress(UnicodeDecodeError):
        words = re.findall(r"[^\x00-\x7f]+", sample.decode(name))
        whole = [word for word in words if re.fullmatch(r"[\u3000-\u9fff\uff01-\uff5e]{2,}", word)]
        # Cyrillic and Greek bytes pair up into kanji too, but only into rare ones.
        last_lead = 0x9F if name == "cp932" else 0xFF
        common = [
            letter for word in whole for letter in word if letter.encode(name)[0] <= last_lead
        ]
        return 2 * len(common) > sum(map(len, words))
    return False


def _unusual_lines(payload: Payload) -> bytes:
    sample = b""
    with payload.open() as stream:
        while len(sample) < _SAMPLE_BYTES and (chunk := stream.read(1 << 20)):
            chunk += stream.readline(10_000)
            if not chunk.isascii():
                sample += b"\n".join(line for line in chunk.splitlines() if not line.isascii())
    return sample
