#!/usr/bin/env python3
"""Compares the schema findings of ifclint with those of IfcOpenShell, by instance and rule.

It synthesises instances until each WHERE rule is seen to hold and to fail, and mutates the models it is given.
It exits with 1 if the two disagree in a way that differences.py does not explain.
"""

import argparse
import bisect
import itertools
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path
from random import Random
from typing import Any

from differences import OURS, PEER, UNEXPLAINED, explain, never_fails
from mutation import Mutator
from peer import Peer, Verdict, Verdicts
from synthesis import Example, Hints, Synthesis
from tables import RELEASES, Schema

# How many examples a rule gets in each round, as long as it has not been seen to both hold and fail.
ROUNDS = (4, 12, 40, 150, 600)
LARGEST_MODEL = 40_000
GLOBAL_RULES = {
    "IfcSingleProjectInstance.WR1": "IfcProject",
    "IfcRepresentationContextSameWCS.WR1": "IfcGeometricRepresentationContext",
}
# Messages about a repeated member, a width, and the size of an array.
UNCHECKED_BY_PEER = r"more than once|(character|bit)s, but must have at most|Values? has 1 member, .* exactly"
SELECTED = "schema,step/missing-reference"


def file_text(release: str, statements: Iterable[str]) -> str:
    header = "FILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','2026-01-01T00:00:00',(''),(''),'','','');\n"
    data = "\n".join(statements)
    return f"ISO-10303-21;\nHEADER;\n{header}FILE_SCHEMA(('{release}'));\nENDSEC;\nDATA;\n{data}\nENDSEC;\nEND-ISO-10303-21;\n"


def verdict_of(finding: dict[str, Any]) -> Verdict:
    kind, constraint = finding["rule"].removeprefix("schema/"), finding["constraint"]
    if kind == "where":
        return 0 if constraint in GLOBAL_RULES else finding["instance"], constraint
    if kind == "unique" and constraint.startswith(("IfcRoot.", "IfcApplication.")) or kind == "inverse":
        return finding["instance"], kind
    if kind == "unique" or re.search(UNCHECKED_BY_PEER, finding["message"]):
        return finding["instance"], "unchecked"
    is_unset_member = kind == "missing-value" and finding["message"].startswith("a member")
    return finding["instance"], "unset member" if is_unset_member else "value"


class Comparison:
    """The tally for one release."""

    def __init__(self, release: str, binary: str, folder: Path, random: Random) -> None:
        self.schema, self.binary, self.folder, self.random = Schema(release), binary, folder, random
        self.peer = Peer(self.schema)
        self.counts: Counter[str] = Counter()
        self.seen: dict[str, set[str]] = {"holds": set(), "fails": set()}
        # By rule and outcome, an example and the index of the statement that has this outcome.
        self.smallest: dict[tuple[str, str], tuple[Example, int]] = {}
        self.disagreements: dict[tuple[str, str, str], list[str]] = defaultdict(list)

    def compare(self, texts: list[str]) -> list[Verdicts]:
        """Judges some files with both tools, and gives the verdicts on which they agree."""
        return [self.tally(path, ours) for path, ours in self.lint(texts)]

    def lint(self, texts: list[str]) -> list[tuple[Path, set[Verdict]]]:
        paths = [self.folder / f"{self.schema.release}-{self.counts['files'] + n}.ifc" for n in range(len(texts))]
        self.counts["files"] += len(texts)
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text, "latin-1")
        command = [self.binary, "check", "--no-config", "--select", SELECTED, "--format", "json", *map(str, paths)]
        report = json.loads(subprocess.run(command, capture_output=True, check=False).stdout) if paths else {}
        findings = {Path(file["path"]).name: file["findings"] for file in report.get("files", [])}
        return [(path, set(map(verdict_of, findings[path.name]))) for path in paths]

    def tally(self, path: Path, ours: set[Verdict]) -> Verdicts:
        theirs = self.peer.judge(path)
        if not theirs:
            self.disagreements[PEER, "it crashes", "the whole file"].append(path.name)
            return Verdicts()

        for side, verdicts in ((OURS, ours - theirs.fails - theirs.raises), (PEER, theirs.fails - ours)):
            for instance, rule in sorted(verdicts):
                reason = explain(side, (instance, rule), ours)
                self.disagreements[side, reason, rule].append(f"{path.name} #{instance}")
        for instance, rule in sorted(theirs.raises - ours):
            self.disagreements[PEER, "it raises an exception", rule].append(f"{path.name} #{instance}")
        agreed = Verdicts(holds=theirs.holds - ours, fails=(theirs.fails | theirs.raises) & ours)
        self.counts["verdicts"] += len(theirs.holds | theirs.fails | theirs.raises | ours)
        self.seen["holds"] |= {rule for _, rule in agreed.holds}
        self.seen["fails"] |= {rule for _, rule in agreed.fails}
        return agreed

    def open_rules(self) -> list[str]:
        return [rule for rule in self.schema.rules if not all(rule in seen for seen in self.seen.values())]

    def examples(self, rule: str, name: str, count: int) -> list[Example]:
        hints = Hints(self.schema, self.peer.source(rule))
        return [Synthesis(self.schema, hints, self.random).about(name) for _ in range(count)]

    def synthesise(self) -> None:
        for tries in ROUNDS:
            rules = [rule for rule in self.open_rules() if rule not in GLOBAL_RULES]
            rules = [rule for rule in rules if tries == ROUNDS[0] or not never_fails(self.schema.release, rule)]
            made = [one for rule in rules for one in self.examples(rule, rule.split(".")[0], tries)]
            # A report lists a limited number of findings for each file.
            for start in range(0, len(made), 400):
                self.judge_examples(made[start : start + 400])
        for rule, entity in GLOBAL_RULES.items():
            groups = [self.examples(rule, entity, self.random.choice((1, 2, 2))) for _ in range(30)]
            self.compare([file_text(self.schema.release, joined(group)[0]) for group in groups])
            self.counts["synthesised"] += len(groups)

    def judge_examples(self, made: list[Example]) -> None:
        statements, firsts = joined(made)
        [agreed] = self.compare([file_text(self.schema.release, statements)])
        self.counts["synthesised"] += len(made)
        for outcome, verdicts in (("holds", agreed.holds), ("fails", agreed.fails)):
            for instance, rule in sorted(verdict for verdict in verdicts if verdict[0] and "." in verdict[1]):
                index = bisect.bisect_right(firsts, instance) - 1
                found = made[index], instance - firsts[index]
                known = self.smallest.get((rule, outcome), found)
                self.smallest[rule, outcome] = min(known, found, key=lambda one: len(one[0].entities))

    def mutate(self, models: list[str], count: int) -> None:
        """Only valid models are mutated, so that each verdict has one cause."""
        valid = [text for text, (_, ours) in zip(models, self.lint(models), strict=True) if not ours]
        turns = itertools.zip_longest(*(Mutator(self.schema, text, self.random).mutants() for text in valid))
        mutants = list(itertools.islice(filter(None, itertools.chain.from_iterable(turns)), count))
        self.compare(mutants)
        self.counts["mutants"] += len(mutants)

    def print_summary(self) -> None:
        rules, counts = self.schema.rules, self.counts
        print(f"{self.schema.release}: {counts['synthesised']} examples, {counts['mutants']} mutants, ", end="")
        print(
            f"{counts['verdicts']} verdicts; {len(rules) - len(self.open_rules())} of {len(rules)} rules held and failed"
        )
        for outcome, seen in self.seen.items():
            if missing := [rule for rule in rules if rule not in seen]:
                print(f"  never agreed that it {outcome}: {', '.join(missing)}")
        for (side, reason, rule), places in sorted(self.disagreements.items()):
            print(f"  {side}, {reason}: {rule}, {len(places)} times, first at {places[0]}")


def joined(examples: list[Example]) -> tuple[list[str], list[int]]:
    """The statements of some examples with ids that run on, and the id of the first statement of each."""
    statements: list[str] = []
    firsts = []
    for example in examples:
        firsts.append(len(statements) + 1)
        statements += example.statements(len(statements))
    return statements, firsts


def write_examples(comparisons: list[Comparison], folder: Path) -> None:
    """Keeps the smallest example that holds and that fails, once for all rules that say the same."""
    kept: set[tuple[str, str]] = set()
    for comparison in reversed(comparisons):
        chosen = []
        for (rule, outcome), (example, index) in sorted(comparison.smallest.items()):
            text = re.sub(r"'ifc\w+\.(ifc\w+type')?", "", comparison.peer.source(rule))
            if (text, outcome) not in kept:
                kept.add((text, outcome))
                chosen.append((f"{outcome} {rule}", example, index))
        statements, firsts = joined([example for _, example, _ in chosen])
        for (note, _, index), first in zip(chosen, firsts, strict=True):
            statements[first - 1 + index] += f" /* {note} */"
        release = comparison.schema.release
        (folder / f"{RELEASES[release]}.ifc").write_text(file_text(release, statements))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", help="the ifclint to compare")
    parser.add_argument("models", nargs="*", type=Path, help="folders of models to mutate")
    parser.add_argument("--mutants", type=int, default=500, help="how many for each release")
    parser.add_argument("--release", action="append", choices=RELEASES, help="compare only this release")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path, help="keep the compared files in this folder")
    parser.add_argument("--examples", type=Path, help="write the examples for the tests to this folder")
    arguments = parser.parse_args()

    paths = sorted(path for folder in arguments.models for path in folder.rglob("*.ifc"))
    models = [path.read_text("latin-1") for path in paths if path.stat().st_size <= LARGEST_MODEL]
    comparisons = []
    with tempfile.TemporaryDirectory() as scratch:
        for release in arguments.release or RELEASES:
            comparison = Comparison(release, arguments.binary, arguments.keep or Path(scratch), Random(arguments.seed))
            comparison.synthesise()
            of_release = [text for text in models if re.search(rf"FILE_SCHEMA\s*\(\s*\(\s*'{release}'", text)]
            comparison.mutate(of_release, arguments.mutants)
            comparison.print_summary()
            sys.stdout.flush()
            comparisons.append(comparison)
    if arguments.examples:
        write_examples(comparisons, arguments.examples)
    return any(reason == UNEXPLAINED for one in comparisons for _, reason, _ in one.disagreements)


if __name__ == "__main__":
    sys.exit(main())
