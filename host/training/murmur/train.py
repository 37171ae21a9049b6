"""Fits the murmur screen on folds 1 to 3, writes it, and prints its accuracy on people it was not fitted to."""

import argparse
import hashlib
import json
from pathlib import Path

import numpy as np

import figures
from model import SEED, Model, Outcome
from table import Table, read

FORMAT = 1
PARTS = 10


def screen(model: Model, table: Table) -> list[Outcome]:
    return [model.screen(table.where(rows)) for rows in table.exams()]


def cross_validate(table: Table, groups: list[str]) -> list[Outcome]:
    """Every fitted number, the decision's included, comes from the other nine tenths of the people."""
    people = np.random.default_rng(SEED).permutation(np.unique(table.person))
    outcomes = []
    for part in np.array_split(people, PARTS):
        left_out = np.isin(table.person, part)
        outcomes += screen(Model(table.where(~left_out), groups), table.where(left_out))
    return outcomes


def write(model: Model, path: Path) -> None:
    numbers = model.stored()
    name = f"murmur-{FORMAT}-{hashlib.sha256(json.dumps(numbers).encode()).hexdigest()[:8]}"
    entries = {"format": FORMAT, "name": name, **numbers}
    lines = [f'  "{key}": {json.dumps(value, separators=(",", ":"))}' for key, value in entries.items()]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")
    print(f"Wrote {name}\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("features", type=Path, help="from the training program's murmur-features step")
    parser.add_argument("patients", type=Path, help="CirCor's patients.csv")
    parser.add_argument("model", type=Path, help="the file to write")
    parser.add_argument("--tuning", action="store_true", help="leave fold 0 unseen, for trying out a change")
    arguments = parser.parse_args()

    table, groups = read(arguments.features, arguments.patients)
    tuning = table.where(table.fold != 0)
    model = Model(tuning, groups)
    write(model, arguments.model)

    results = {"folds 1 to 3, cross-validated": cross_validate(tuning, groups)}
    if not arguments.tuning:
        results["fold 0, held out"] = screen(model, table.where(table.fold == 0))
        results["both"] = [outcome for outcomes in results.values() for outcome in outcomes]
    print(figures.HEADER)
    for people, outcomes in results.items():
        for path in dict.fromkeys(table.path):
            print(figures.row(people, path, [o for o in outcomes if o.truth.path[0] == path]))
    print("\n" + figures.details([o for o in list(results.values())[-1] if o.truth.path[0] == "original"]))


if __name__ == "__main__":
    main()
