#!/usr/bin/env python3
"""Writes the standard property and quantity sets of one IFC release to standard output.

    python3 rules/service/from_csv.py IFC4/pset_definitions.csv IFC4/qto_definitions.csv > rules/service/sets-ifc4.txt

Only facts are kept. README.md in this folder describes the table.
"""

import ast
import csv
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

KINDS = {
    "IfcPropertySingleValue": "single",
    "IfcPropertyEnumeratedValue": "enumerated",
    "IfcPropertyBoundedValue": "bounded",
    "IfcPropertyListValue": "list",
    "IfcPropertyTableValue": "table",
    "IfcPropertyReferenceValue": "reference",
    "IfcComplexProperty": "complex",
    "IfcQuantityLength": "length",
    "IfcQuantityArea": "area",
    "IfcQuantityVolume": "volume",
    "IfcQuantityWeight": "weight",
    "IfcQuantityCount": "count",
    "IfcQuantityTime": "time",
    None: "?",
}
HOLDERS = {"TYPEDRIVENONLY": "type", "OCCURRENCEDRIVEN": "occurrence", "PERFORMANCEDRIVEN": "history"}
# Some of these lists are not well-formed, and the table has no use for units.
UNITS = re.compile(r", 'unit_type': (\[[^\]]*\]|'None')")
UNOPENED_QUOTE = re.compile(r"(?<=: )(?=Ifc)")


def applicable(row: dict[str, str]) -> list[str]:
    """IFC2X3 gives the predefined types in a column of their own."""
    entities: list[str] = ast.literal_eval(row["applicable_entities"] or "[]")
    _, _, predefined = row["applicable_type_value"].partition(".PredefinedType=")
    if predefined and entities != ["IfcPerformanceHistory"]:
        return [f"{entity}/{name.strip(' .')}" for entity in entities for name in predefined.split(",")]
    return entities


def details(kind: str, data_type: Any) -> list[str]:
    """The values of an enumeration, or else the data types."""
    if kind == "enumerated":
        return [value if value == value.strip(".\n") else "!" + value.strip(".\n") for value in data_type["values"]]
    if kind in ("complex", "?") or not data_type:
        return []
    parts = data_type if isinstance(data_type, list) else [data_type]
    return [part["instance"].strip() for part in parts if part["instance"]]


def lines(row: dict[str, str]) -> Iterator[str]:
    holder = HOLDERS.get(row.get("template_type", "").partition("_")[2], "any")
    yield "\t".join([row["Name"], holder, *applicable(row)])
    members = UNOPENED_QUOTE.sub("'", UNITS.sub("", row["property_definitions"]))
    for member in ast.literal_eval(members or "[]"):
        kind = KINDS[member["property_type"]]
        yield "\t".join(["", member["property_name"], kind, *details(kind, member.get("data_type"))])


def main() -> None:
    rows: list[dict[str, str]] = []
    for path in sys.argv[1:]:
        with Path(path).open(newline="", encoding="utf-8") as table:
            rows.extend(csv.DictReader(table))
    for row in sorted(rows, key=lambda row: row["Name"]):
        print(*lines(row), sep="\n")


if __name__ == "__main__":
    main()
