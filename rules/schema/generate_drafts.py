#!/usr/bin/env python3
"""Writes the table of each draft release, as its differences from an official one.

    python3 rules/schema/generate_drafts.py FOLDER...

The folders hold the EXPRESS files of the drafts and of the three official releases. README.md describes the tables.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

from generate import DECLARATION, sectioned, statements, table

# Newest first, which is the order in which a rule is looked for.
OFFICIAL = ("IFC4X3_ADD2", "IFC4", "IFC2X3")
FUNCTION = re.compile(r"^\s*FUNCTION\s+(\w+)(.*?)\bEND_FUNCTION\s*;", re.DOTALL | re.MULTILINE)
# These mean the same whichever entity declares them.
FAMILY_LABELS = ("CorrectPredefinedType", "CorrectTypeAssigned")


class Release:
    def __init__(self, path: Path) -> None:
        express = re.sub(r"\(\*.*?\*\)", "", path.read_text("latin-1"), flags=re.DOTALL)
        self.name = re.findall(r"\bSCHEMA\s+(\w+)", express)[0].upper()
        self.functions = {name.upper(): body for name, body in FUNCTION.findall(express)}
        self.conditions = dict(self.read_conditions(express))
        self.declarations: dict[str, list[str]] = {}
        for line in list(table(express))[1:]:
            if not line.startswith(" "):
                current = self.declarations.setdefault(line.split()[1], [])
            current.append(line)

    def read_conditions(self, express: str) -> Iterator[tuple[tuple[str, str], str]]:
        """Yields the declarer and label of each WHERE rule, with all the text that decides it."""
        for kind, name, body in DECLARATION.findall(express):
            preamble = ""
            if kind == "RULE":
                preamble, _, conditions = body.rpartition("WHERE")
                body = f";WHERE {conditions}"
            for section, label, condition in sectioned(statements(body)[1:]):
                if section == "WHERE":
                    yield (name, label), self.with_functions(preamble + condition)

    def with_functions(self, condition: str) -> str:
        """The condition and each function that it comes to call, without layout, case or the schema's name."""
        texts, seen = [condition], set()
        for text in texts:
            for called in re.findall(r"(\w+)\s*\(", text.upper()):
                if called in self.functions and called not in seen:
                    seen.add(called)
                    texts.append(self.functions[called])
        return re.sub(r"\s+|(?<=')IFC\w+\.", "", "".join(texts).upper())

    def states(self, declarer: str, label: str, condition: str) -> bool:
        if label not in FAMILY_LABELS:
            return self.conditions.get((declarer, label)) == condition
        wanted = without_names(declarer, condition)
        return any(without_names(own, text) == wanted for (own, name), text in self.conditions.items() if name == label)


def without_names(declarer: str, condition: str) -> str:
    """A rule on predefined types or type objects, without the names that follow from its declarer."""
    condition = re.sub(r"IFC\w+ENUM\.", "", condition)
    return condition.replace(f"'{declarer.upper()}TYPE'", "'OWN TYPE'")


def facts(draft: Release, name: str, base: Release, officials: list[Release]) -> Iterator[str]:
    for line in draft.declarations[name]:
        if not line.startswith(" where "):
            yield line
            continue
        label = line.split()[1]
        sharing = (it for it in [base, *officials] if it.states(name, label, draft.conditions[name, label]))
        official = next(sharing, None)
        if official is None:
            yield f" unchecked {label}"
        else:
            yield line if official is base else f"{line} {official.name}"


def differences(draft: Release, base: Release, officials: list[Release]) -> Iterator[str]:
    yield f"# Facts of the {draft.name} schema, by buildingSMART International. Written by generate_drafts.py."
    yield f"base {base.name}"
    yield from (f"removed {name}" for name in base.declarations if name not in draft.declarations)
    for name in draft.declarations:
        own = list(facts(draft, name, base, officials))
        if own != base.declarations.get(name):
            yield from own


def main(folders: list[str]) -> None:
    found = [Release(path) for folder in folders for path in sorted(Path(folder).glob("*.exp"))]
    releases = {release.name: release for release in found}
    if missing := [name for name in OFFICIAL if name not in releases]:
        sys.exit(f"the folders lack the EXPRESS file of {', '.join(missing)}")
    officials = [releases.pop(name) for name in OFFICIAL]
    for name, draft in releases.items():
        tables = ("\n".join(differences(draft, base, officials)) + "\n" for base in officials[:2])
        Path(__file__).with_name(f"draft-{name.lower()}.txt").write_text(min(tables, key=len))


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(sys.argv[1:])
