"""The schema tables of `rules/schema/`, as far as synthesis needs them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RELEASES = {"IFC2X3": "ifc2x3", "IFC4": "ifc4", "IFC4X3_ADD2": "ifc4x3"}
AGGREGATES = ("list", "unique-list", "set", "bag", "array")

# A type in the words of the tables, such as ["list", "1", "?", "IfcLabel"].
Type = list[str]


@dataclass(frozen=True)
class Attribute:
    name: str
    type: Type
    is_optional: bool
    is_derived: bool = False


@dataclass(frozen=True)
class Inverse:
    name: str
    source: str
    attribute: str


@dataclass
class Declaration:
    """A line of a table that is not indented, with the facts under it."""

    kind: str
    name: str
    rest: list[str]
    facts: list[list[str]] = field(default_factory=list)

    @property
    def is_entity(self) -> bool:
        return self.kind in ("entity", "abstract")

    @property
    def rules(self) -> list[str]:
        return [f"{self.name}.{fact[1]}" for fact in self.facts if fact[0] == "where"]


class Schema:
    def __init__(self, release: str) -> None:
        self.release = release
        self.declarations: dict[str, Declaration] = {}
        for line in (ROOT / "rules/schema" / f"{RELEASES[release]}.txt").read_text().splitlines()[1:]:
            words = line.split()
            if not line.startswith(" "):
                current = self.declarations[words[1]] = Declaration(words[0], words[1], words[2:])
            else:
                current.facts.append(words)
        entities = [name for name, declaration in self.declarations.items() if declaration.is_entity]
        self.attributes = {name: self._attributes(name) for name in entities}
        self.concrete: dict[str, list[str]] = {name: [] for name in entities}
        for name in entities:
            for ancestor in self.lineage(name) if self.declarations[name].kind == "entity" else ():
                self.concrete[ancestor.name].append(name)

    @property
    def rules(self) -> list[str]:
        return [rule for declaration in self.declarations.values() for rule in declaration.rules]

    def lineage(self, name: str) -> Iterator[Declaration]:
        """An entity and its supertypes, or a defined type and those it is defined by."""
        while declaration := self.declarations.get(name):
            yield declaration
            name = declaration.rest[0] if declaration.rest and declaration.kind != "select" else ""

    def _attributes(self, entity: str) -> list[Attribute]:
        facts = [fact for declaration in reversed(list(self.lineage(entity))) for fact in declaration.facts]
        derived = {fact[1] for fact in facts if fact[0] == "derived"}
        explicit = [fact for fact in facts if fact[0] in ("required", "optional")]
        return [Attribute(name, of, kind == "optional", name in derived) for kind, name, *of in explicit]

    def inverses(self, entity: str) -> list[Inverse]:
        facts = (fact for declaration in self.lineage(entity) for fact in declaration.facts)
        return [Inverse(fact[1], fact[5], fact[6]) for fact in facts if fact[0] == "inverse"]

    def choices(self, name: str) -> list[str]:
        """The concrete entities and the defined types that may stand where `name` is declared."""
        declaration = self.declarations[name]
        if declaration.kind == "select":
            return [choice for member in declaration.rest for choice in self.choices(member)]
        return self.concrete.get(name, [name])

    @cached_property
    def sizes(self) -> dict[str, float]:
        """For each concrete entity, the fewest instances that make up one of it."""
        sizes = {name: float("inf") for name in self.attributes if self.declarations[name].kind == "entity"}
        needs = {
            name: [a.type[-1] for a in self.attributes[name] if not a.is_optional and not a.is_derived]
            for name in sizes
        }
        choices = {name: self.choices(name) for name in self.declarations}
        while True:
            least = {name: min((sizes.get(one, 0) for one in some), default=0) for name, some in choices.items()}
            smaller = {name: 1 + sum(least.get(need, 0) for need in needs[name]) for name in sizes}
            if smaller == sizes:
                return sizes
            sizes = smaller
