"""Experiment files, and the study that `compare` writes."""

import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any

from plexrank import _native
from plexrank._call import as_json, call
from plexrank._errors import InputError, warn
from plexrank._functions import Measure, registered
from plexrank._read import paths_in, read, reading_options


@dataclass(frozen=True, repr=False)
class Summary:
    """What a run wrote. Each experiment has a folder of its name under `out`."""

    out: Path
    experiments: list[str]
    checks: list[dict[str, str]]
    warnings: list[str]
    # What the command would exit with: 1 if `check` was asked for and a value has moved.
    exit_code: int
    text: str

    @property
    def report(self) -> Path:
        """The page with every table and figure."""
        return self.out / "report.html"

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return f"<pre>{escape(self.text)}</pre>"


def summary_of(
    library: _native.Call, paths: Sequence[str | os.PathLike[str]], out: str | os.PathLike[str], **switches: bool
) -> Summary:
    facts, failure = library.run(paths, out, as_json(switches))
    summary = Summary(Path(out), **json.loads(facts))
    warn(summary.warnings)
    if failure:
        raise failure
    failed = [check for check in summary.checks if check["verdict"] == "failed"]
    warn("{experiment}, {place}: expected {expected}, computed {computed}".format(**check) for check in failed)
    return summary


def run(
    files: str | os.PathLike[str] | Sequence[str | os.PathLike[str]] = "experiments",
    out: str | os.PathLike[str] = "results",
    *,
    measures: Mapping[str, Measure] | None = None,
    force: bool = False,
    check: bool = False,
    allow_missing_data: bool = False,
    threads: int | None = None,
    progress: bool | None = None,
) -> Summary:
    """Runs experiment files, skipping what is up to date.

    Args:
        files: YAML files, or folders of them.
        out: The folder of results.
        measures: Functions that the files may name as a `kind`. Their results are never up to date.
        force: Compute what is up to date too.
        check: Compute everything, and write `check.csv`. A value that has moved warns, and sets `exit_code`.
        allow_missing_data: Raise nothing if a data set is not to be had.
        threads: As for `read`.
        progress: As for `read`.

    An experiment that fails raises its error once the others are done. What a function raises stops them all.

    >>> import tempfile
    >>> folder = Path(tempfile.mkdtemp())
    >>> _ = (folder / "mine.yaml").write_text("{ version: 1, dataset: florentine, measures: [f, flat] }")
    >>> run(folder, folder / "results", measures={"flat": lambda network: [1] * len(network.nodes)}).experiments
    ['mine']
    """
    paths = paths_in(files)
    if not paths:
        raise InputError("give the path of an experiment file or of a folder, or a list of such paths")
    functions = [registered(name, function) for name, function in (measures or {}).items()]
    with call("running", threads, progress, functions) as library:
        return summary_of(library, paths, out, force=force, check=check, allow_missing_data=allow_missing_data)


def compare(
    source: Any,
    out: str | os.PathLike[str],
    *,
    measures: Mapping[str, Measure] | None = None,
    lean: bool = False,
    threads: int | None = None,
    progress: bool | None = None,
    **keywords: Any,
) -> Summary:
    """Runs the paper's whole analysis on a network, and writes a report.

    The folder `out` also gets the experiment file, to edit and `run` again, and the network if it is in no file.
    `measures` are functions to stand beside the paper's. `lean` leaves out the long CSV files behind the figures.
    The other arguments are those of `read`.

    >>> import tempfile
    >>> compare("florentine", tempfile.mkdtemp()).report.name
    'report.html'
    """
    paths = paths_in(source)
    network = None if paths else read(source, threads=threads, progress=progress, **keywords)
    subject = network._native if network else (paths, reading_options(keywords))
    functions = [registered(name, function, network) for name, function in (measures or {}).items()]
    with call("running", threads, progress, functions) as library:
        return summary_of(library, [library.write_comparison(subject, out, list(measures or {}), lean)], out)
