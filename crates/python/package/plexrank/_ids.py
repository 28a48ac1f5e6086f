"""The library knows nodes and layers by text. This gives back the objects that went in."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any

from plexrank import _native


@dataclass
class Ids:
    """The way from the texts of the nodes, or of the layers, to their objects."""

    objects: dict[str, Any] = field(default_factory=dict)
    # The type of those that came in a plain column. Files have no types: their ids are integers if all can be.
    kind: type | None = None

    def remember(self, texts: list[str], objects: Iterable[Any]) -> None:
        for text, own in zip(_native.ids_as_read(texts), objects, strict=True):
            self.objects.setdefault(text, own)

    def keep_apart(self, objects: Iterable[Hashable]) -> dict[Hashable, str]:
        """Gives each object a text of its own, even `1` and `"1"`."""
        distinct = list(dict.fromkeys(objects))
        texts = {}
        for own, usual in zip(distinct, _native.ids_as_read([str(own) for own in distinct]), strict=True):
            text = usual or repr(own)
            while text in self.objects:
                text += "'"
            self.objects[text] = own
            texts[own] = text
        return texts

    def restore(self, network: _native.Network, *, of_layers: bool) -> list[Any]:
        numbers = network.numbers(of_layers)
        if numbers is not None and not self.objects and self.kind in (None, int):
            return list(numbers.tolist())
        texts = network.ids(of_layers)
        kind = self.kind or (int if all(map(is_integer, texts)) else str)
        return [self.objects[text] if text in self.objects else as_kind(text, kind) for text in texts]


def is_integer(text: str) -> bool:
    digits = text.removeprefix("-")
    return digits.isascii() and digits.isdigit() and len(digits) < 100 and str(int(text)) == text


def as_kind(text: str, kind: type) -> Any:
    try:
        return kind(text)
    except ValueError:
        return text
