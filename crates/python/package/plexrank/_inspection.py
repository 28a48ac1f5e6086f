"""What was read, and which measures are well defined on it."""

import json
from html import escape
from typing import Any

from plexrank._call import call
from plexrank._read import read


class Inspection(dict[str, Any]):
    """The JSON of `plexrank inspect`. Its keys are attributes too, and it prints as the command's tables."""

    _text = ""

    def __getattr__(self, key: str) -> Any:
        if key not in self:
            raise AttributeError(key)
        return self[key]

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return f"<pre>{escape(self._text)}</pre>"


def inspect(source: Any, *, threads: int | None = None, progress: bool | None = None, **keywords: Any) -> Inspection:
    """Counts a network's parts, and says which measures can be trusted on it. The arguments are those of `read`.

    >>> found = inspect("florentine")
    >>> found.edges, found["measures"]["f"]["unique"]
    (35, True)
    """
    network = read(source, threads=threads, progress=progress, **keywords)
    with call("inspecting", threads, progress) as library:
        facts, text = library.inspect(network._native)
    inspection = Inspection(json.loads(facts))
    inspection._text = text
    for layer, own in zip(inspection["by_layer"], network.layers, strict=True):
        layer["id"] = own
    return inspection
