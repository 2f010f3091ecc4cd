"""Deduplication of texts on one machine."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from os import PathLike
from typing import Any, NamedTuple, cast

from ._core import HashFamily, InvalidArgument, ShingleUnit, TextSketcher, _dedup, _dedup_files
from ._types import DedupSummary, Numbers, Progress, Reference, SimilarPair, StrPath, Texts

_Files = PathLike[str] | Reference
_Words = str | Sequence[str] | None


class Documents(NamedTuple):
    """Texts, and what tabsketch.parquet knows of them besides."""

    texts: Texts
    scores: Numbers | None = None
    names: Iterable[str | bytes] | None = None
    against: list[Any] | None = None
    """In place of the argument of that name: a Reference or Documents for each part."""
    fields: Sequence[str] = ()
    id_field: str | None = None
    """These two are for the files in `against` that have them."""
    found: Callable[[list[SimilarPair], list[bytes]], None] | None = None
    """Gets the pairs, some at a time, in place of the result. Also the names of their `a`."""


def dedup(
    texts: Texts,
    threshold: float = 0.8,
    *,
    recall: float = 0.95,
    pairs: bool = False,
    estimate: bool = False,
    crowd_limit: int = 16,
    keep: str | Numbers = "first",
    against: Texts | _Files | Sequence[_Files] | None = None,
    against_input: _Words = None,
    against_field: _Words = None,
    only_against: bool = False,
    containment: float | None = None,
    threads: int = 0,
    memory: int | str | None = None,
    temp_dir: StrPath | None = None,
    progress: bool | Progress | None = None,
    size: int = 128,
    seed: int = 0,
    width: int = 5,
    unit: ShingleUnit = ShingleUnit.WORD,
    symbols: bool = False,
    loose: bool = False,
    hash: HashFamily = HashFamily.MIXED_TABULATION,
) -> list[SimilarPair]:
    """The near-duplicates among texts: in each pair, text b duplicates the kept text a.

    Texts are numbered by position. One is a duplicate only if the true Jaccard similarity of its
    shingles to a kept text's reaches `threshold`. The result is ordered by b, and is that of the
    tabsketch program. A missing text, or one without words, is kept.

    texts: an iterable of str or bytes, a pandas or Polars column, or an Arrow array or stream.
    recall: the chance that a pair right at the threshold is found. More similar pairs have more.
    pairs: list every similar pair, and not only one for each duplicate.
    estimate: decide by the sketches alone, which also reports some pairs below the threshold.
    crowd_limit: how many of the earlier texts with one key a text is compared with. A
        RuntimeWarning says when that may have left duplicates.
    keep: which of several copies to keep: the "first", the "longest", or, given a number for each
        text, the one with the highest. Ties go by position.
    against: texts that count as kept before the first. A match with one has a negative `a`, so
        that against[a] is that text. It may also be a DiskIndex, a pathlib.Path of an index, a
        file or a folder, or a list of those. An index supplies the options left at their defaults.
    against_input, against_field: the form of those files, such as "lines", and the field that holds
        their text. In place of a path, a Reference has a form and a field of its own.
    only_against: find those matches, and no other duplicates.
    containment: match a text that holds this share of the shingles of one of `against`, in place
        of one that resembles it. The pair's `jaccard` is then the share.
    threads: 0 means one per core. It never changes the result.
    memory: bytes, or a size such as "512M", beyond which the work goes to files in `temp_dir`.
        The default is half of the machine's.
    progress: True to show it on stderr, or a function of the step's name and the share done, which
        is None while the length of a stream is unknown.
    size, seed, width, unit, symbols, loose, hash: as for TextSketcher.
    """
    documents = texts if isinstance(texts, Documents) else Documents(texts)
    if not isinstance(keep, str):
        if isinstance(keep, Mapping | bytes) or not isinstance(keep, Iterable):
            raise TypeError(f"keep must be a str or a column of numbers, not {type(keep).__name__}")
        documents = documents._replace(scores=keep)
    elif keep not in ("first", "longest"):
        raise InvalidArgument(f"keep is {keep!r}, not 'first', 'longest' or a column of scores")
    longest = isinstance(keep, str) and keep == "longest"
    sources = documents.against or _sources(against, against_input, against_field)
    if (containment is not None or only_against) and not sources:
        raise InvalidArgument("containment and only_against need `against`, the texts to look for")
    if containment is not None and pairs:
        raise InvalidArgument("containment gives each text's best match, so it cannot list pairs")
    if only_against and (longest or documents.scores is not None):
        raise InvalidArgument("only_against chooses among no copies, so it excludes keep")

    pairs_found: list[SimilarPair] = []
    _dedup(
        documents,
        TextSketcher(size, seed, width, unit, symbols, hash=hash, loose=loose),
        threshold=threshold,
        recall=recall,
        pairs=pairs,
        estimate=estimate,
        crowd_limit=crowd_limit,
        longest=longest,
        against=sources,
        only_against=only_against,
        containment=containment,
        memory=0 if memory is None else memory,
        temp_dir=temp_dir,
        threads=threads,
        progress=progress,
        found=documents.found or (lambda some, _: pairs_found.extend(some)),
    )
    return pairs_found


def dedup_files(
    paths: StrPath | Iterable[StrPath],
    output: StrPath | None = None,
    *,
    against: StrPath | Reference | Iterable[StrPath | Reference] | None = None,
    against_input: _Words = None,
    progress: bool | Progress | None = None,
    **options: Any,
) -> DedupSummary:
    """Does what `tabsketch dedup` does, on files and folders of text, JSON or CSV.

    output: gets the kept records, and appears only when it is complete. With it, the duplicates are
        listed only if json=True. A str that ends in a slash names a folder.
    against: paths, or for a form and field of its own, a Reference.
    progress: as for dedup().
    options: the flags of `tabsketch dedup --help`, with _ for -, such as threshold=0.9,
        id_field="url" or skip_bad=True. A list repeats a flag, and None or False leaves it out.
    """
    files = references(against, against_input)
    return cast(DedupSummary, _dedup_files(paths, output, files, progress, options))


def references(against: Any, inputs: _Words = None, fields: _Words = None) -> list[Reference]:
    """Each path as a Reference, whose field is a list. A list of inputs has one for each."""
    if against is None:
        if inputs:
            raise InvalidArgument("against_input needs `against`")
        return []
    is_one = isinstance(against, str | bytes | PathLike | Reference)
    given = [against] if is_one else list(against)
    if not given:  # A pattern that matched no file must not pass for an empty corpus.
        raise InvalidArgument("--against: the list is empty")
    forms: list[str | None] = list(as_list(inputs)) or [None]
    if len(forms) not in (1, len(given)):
        raise InvalidArgument("against_input needs one form, or one for each path of `against`")
    complete = []
    for number, each in enumerate(given):
        path, form, own = each if isinstance(each, Reference) else Reference(each)
        form = form or forms[number % len(forms)]
        usual = None if form in ("text", "lines") else fields
        complete.append(Reference(path, form, as_list(own or usual)))
    if fields and not any(each.field for each in complete):
        raise InvalidArgument("against_field needs records, but against_input has no fields")
    return complete


def as_list(words: _Words) -> list[str]:
    return [words] if isinstance(words, str) else list(words or ())


def _sources(against: Any, inputs: _Words, fields: _Words) -> list[Any]:
    """A Reference or Documents for each part of `against`."""
    first = against[0] if type(against) in (list, tuple) and against else against
    if isinstance(first, PathLike | Reference):
        return references(against, inputs, fields)
    if inputs or fields:
        raise InvalidArgument("against_input and against_field need paths for `against`")
    return [] if against is None else [Documents(against)]
