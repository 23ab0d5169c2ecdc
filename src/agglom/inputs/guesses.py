"""The remedies worth trying on a failed reading, the likeliest first. None is shown untried."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from agglom.core.errors import InputError
from agglom.inputs.cells.codes import common_start
from agglom.inputs.cells.numbers import looks_numeric
from agglom.inputs.files.outline import FileSample, Outline
from agglom.inputs.publishers.recognition import format_of
from agglom.inputs.read_log import ReadLog
from agglom.inputs.remedies import Fixable, Options, WrongColumns
from agglom.inputs.tables.candidates import contents_of, likely_columns
from agglom.inputs.tables.words import is_telling

_ENCODINGS = (
    "cp949",
    "gb18030",
    "big5",
    "cp932",
    "euc_jp",
    "cp1250",
    "cp1251",
    "cp1252",
    "cp1253",
    "cp1254",
    "cp1255",
    "cp1256",
    "cp1257",
    "cp874",
    "cp850",
    "mac_roman",
)


def remedies_for(
    error: InputError,
    name: str,
    log: ReadLog,
    known_regions: Sequence[str] = (),
    with_outlines: bool = True,
) -> Iterator[Options]:
    """`known_regions` are codes that the input should have. `with_outlines` adds the guesses at
    where the header and the rows are."""
    sample = log.sample
    if sample and not log.source.format:
        publisher_format = format_of(sample.header.names, name)
        if publisher_format:
            yield {"format": publisher_format}
    if sample and isinstance(error, WrongColumns):
        yield from _for_wrong_columns(error, name, sample, log, known_regions)
    if isinstance(error, Fixable):
        yield from error.remedies
    if with_outlines and sample and sample.rows and not log.outcome:
        yield from _outlines(sample)


def _for_wrong_columns(
    error: WrongColumns, name: str, sample: FileSample, log: ReadLog, known_regions: Sequence[str]
) -> Iterator[Options]:
    if not log.source.header and _lacks_header(sample):
        yield {"header": 0}
        return
    yield from better_encodings(sample, log)
    if sample.header.missing == ["stratum"] and name != "regions":
        yield from _strata_from_names(log)
    yield from likely_columns(sample, error.suspects, known_regions)


def varying_part(names: Sequence[str]) -> str | None:
    """A pattern whose last * stands for what tells these files or sheets apart."""
    names = [name.rpartition("/")[2] for name in names]
    if len(set(names)) < 2:
        return None
    shared_start = common_start(names)
    shared_end = common_start(name[::-1] for name in names)[::-1]
    start = re.sub(r"[^\W_]*$", _without_digits, shared_start)
    end = re.sub(r"^[^\W_]+", "", shared_end)
    return f"{start}*{end}"


def _without_digits(word: re.Match[str]) -> str:
    """Of counts2010 and counts2015, the shared "counts201" is cut back to the word."""
    return word[0].rstrip("0123456789") if word[0][-1:].isdigit() else ""


def _strata_from_names(log: ReadLog) -> Iterator[Options]:
    wanted = log.source.columns.get("stratum")
    pattern = varying_part(list(log.files))
    if isinstance(wanted, str) and pattern:
        yield {"columns": {wanted: {"file": pattern}}}


def better_encodings(sample: FileSample, log: ReadLog) -> Iterator[Options]:
    """Those under which more of the header is named in the study, or is a word that we know."""
    guessed = log.guessed_encoding
    if not guessed:
        return
    source = log.source
    named = {str(part) for name in source.columns for part in source.parts_of(name)}
    named |= {*source.keep, *source.drop}
    written = [name.encode(guessed, "replace") for name in sample.header.names]
    known_names = {}
    for encoding in (guessed, *_ENCODINGS):
        with suppress(UnicodeError):
            names = [name.decode(encoding) for name in written]
            known_names[encoding] = sum(name in named or is_telling(name) for name in names)
    for encoding in sorted(known_names, key=lambda encoding: -known_names[encoding]):
        if known_names[encoding] > known_names.get(guessed, 0):
            yield {"encoding": encoding}


def _lacks_header(sample: FileSample) -> bool:
    """Whether the row that was taken for the header is just like those below it."""
    columns = [column for column in contents_of(sample).values() if len(column.values)]
    if sample.header.used or not sample.rows or not any(c.is_numeric for c in columns):
        return False
    if any(column.is_numeric != looks_numeric(column.name) for column in columns):
        return False
    numbers = [column.name for column in columns if column.is_numeric]
    texts = [column for column in columns if not column.is_numeric]
    name_recurs_below = any((column.cells == column.name).any() for column in texts)
    # The codes or years of a wide table's header stand in their order.
    is_wide_header = all(map(str.isdigit, numbers)) and numbers == sorted(set(numbers))
    return name_recurs_below or not is_wide_header


def _outlines(sample: FileSample) -> Iterator[Options]:
    """Other rows for the header, and the rows of the first table if several follow."""
    outline = Outline.of(sample.rows)
    header = [sample.rows[at][0] for at in outline.header]
    other_header: Options = {}
    if header and header != [sample.header_row]:
        other_header = {"header": header if len(header) > 1 else header[0]}
        yield other_header
        yield {"header": sample.rows[outline.names][0]}
    if rows := sample.first_table():
        yield {"rows": rows}
        yield other_header | {"rows": rows}
