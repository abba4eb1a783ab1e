"""Mutants of a model: copies in which one value of one instance is changed."""

import re
from collections.abc import Callable, Iterator
from random import Random

from tables import Schema

# Not every operator finds something to change, and in some models none does.
ATTEMPTS = 2000
STATEMENT = re.compile(r"^#(\d+)\s*=\s*(\w+)\s*\((.*)\)\s*;", re.MULTILINE)
TEXT = re.compile(r"'(?:[^']|'')*'")
REAL = r"(?<![\w#.+-])-?\d+\.\d*(?:[Ee][+-]?\d+)?"


class Mutator:
    def __init__(self, schema: Schema, text: str, random: Random) -> None:
        self.text, self.random = text, random
        self.statements = list(STATEMENT.finditer(text))
        self.by_entity: dict[str, list[re.Match[str]]] = {}
        for statement in self.statements:
            self.by_entity.setdefault(statement[2], []).append(statement)
        self.entities = {statement[1]: statement[2] for statement in self.statements}
        self.enumerations = [d.rest for d in schema.declarations.values() if d.kind == "enumeration"] + [["T", "F"]]
        # What each operator looks for, and what it puts in its place.
        self.operators: list[tuple[str, Callable[[str], str]]] = [
            (rf"#\d+|'_*'|\.[A-Z]\w*\.|{REAL}", lambda _: "$"),
            (REAL, lambda number: number[1:] if number.startswith("-") else f"-{number}"),
            (REAL, lambda _: random.choice(("0.", "1.E6"))),
            (r"#\d+", lambda _: f"#{random.choice(self.statements)[1]}"),
            (r"#\d+", self.another_of_its_entity),
            (rf",\s*{REAL}\s*\)", lambda last: random.choice((")", f",0.{last}"))),
            (r"(?<=,)\s*#\d+\s*\)", lambda last: f"{last[:-1]},{last}"),
            (r"\.[A-Z]\w*\.", self.another_value),
        ]

    def another_of_its_entity(self, reference: str) -> str:
        return f"#{self.random.choice(self.by_entity.get(self.entities.get(reference[1:], ''), self.statements))[1]}"

    def another_value(self, written: str) -> str:
        holding = [values for values in self.enumerations if written.strip(".") in values]
        return f".{self.random.choice([*self.random.choice(holding or self.enumerations), 'USERDEFINED'])}."

    def mutants(self) -> Iterator[str]:
        """Each entity is as likely to be hit as any other, however few instances it has."""
        for _ in range(ATTEMPTS if self.statements else 0):
            statement = self.random.choice(self.random.choice(list(self.by_entity.values())))
            pattern, replace = self.random.choice(self.operators)
            masked = TEXT.sub(lambda text: f"'{'_' * (len(text[0]) - 2)}'", statement[3])
            if places := list(re.finditer(pattern, masked)):
                place = self.random.choice(places)
                start, end = (statement.start(3) + offset for offset in place.span())
                if (new := replace(place[0])) != place[0]:
                    yield self.text[:start] + new + self.text[end:]
