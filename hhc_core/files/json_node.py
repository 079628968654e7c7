"""JSON whose faults name their place, such as `routes[2].stops[0].start`."""

import json
from dataclasses import dataclass
from typing import Any, NoReturn

from hhc_core.files.grid import check_size
from hhc_core.model.faults import Fault, InputError

_LARGEST = 1e15


@dataclass(frozen=True)
class Node:
    value: Any
    file: str
    path: str = ""

    @classmethod
    def parse(cls, file: str, content: bytes) -> "Node":
        check_size(file, cells=content.count(b","))
        try:
            return cls(json.loads(content), file)
        except (ValueError, RecursionError) as error:
            raise InputError(Fault(f"This is not valid JSON: {error}.", file)) from error

    def refuse(self, expected: str) -> NoReturn:
        found = "nothing" if self.value is None else json.dumps(self.value, ensure_ascii=False)[:60]
        place = f"{self.file}, {self.path}" if self.path else self.file
        raise InputError(Fault(f"Expected {expected}, but found {found}.", place))

    def __bool__(self) -> bool:
        return self.value is not None

    def __getitem__(self, key: str) -> "Node":
        if not isinstance(self.value, dict):
            self.refuse("an object")
        return Node(self.value.get(key), self.file, f"{self.path}.{key}".lstrip("."))

    def items(self, count: int | None = None) -> list["Node"]:
        if not isinstance(self.value, list) or count not in (None, len(self.value)):
            self.refuse("a list" if count is None else f"a list of {count}")
        return [Node(item, self.file, f"{self.path}[{n}]") for n, item in enumerate(self.value)]

    def entries(self) -> list[tuple["Node", "Node"]]:
        """An object's keys, each with its value."""
        if not isinstance(self.value, dict):
            self.refuse("an object")
        return [(Node(key, self.file, self.path), self[key]) for key in self.value]

    def optional_items(self) -> list["Node"]:
        return self.items() if self else []

    def text(self) -> str:
        if type(self.value) not in (str, int):
            self.refuse("text")
        return str(self.value).encode(errors="replace").decode()

    def number(self) -> float:
        if type(self.value) not in (int, float) or not abs(self.value) < _LARGEST:
            self.refuse("a number")
        return float(self.value)

    def flag(self) -> bool:
        if not isinstance(self.value, bool):
            self.refuse("true or false")
        return self.value

    def one_of(self, *options: Any) -> Any:
        if self.value not in options:
            self.refuse("one of " + ", ".join(map(str, options)))
        return self.value


def plain_number(value: float | None) -> float | None:
    """A whole number is written without a decimal point."""
    return int(value) if value is not None and value == int(value) else value
