"""The exported features, joined to CirCor's labels."""

import csv
from dataclasses import dataclass, fields
from pathlib import Path

import numpy as np

# The order of the C# enums.
FINDINGS = ["Unknown", "Absent", "Present"]
TIMINGS = ["Early-systolic", "Mid-systolic", "Holosystolic"]
UNKNOWN, ABSENT, PRESENT = range(3)
WORTH = np.array([3, 1, 5])


@dataclass
class Table:
    """One row for each recording by each signal path. A row that the screen would not judge has NaN features."""

    patient: np.ndarray
    person: np.ndarray
    site: np.ndarray
    fold: np.ndarray
    path: np.ndarray
    good: np.ndarray
    loudness_db: np.ndarray
    noise_db: np.ndarray
    features: np.ndarray
    finding: np.ndarray
    audible: np.ndarray
    loudest: np.ndarray
    timing: np.ndarray
    grade: np.ndarray

    @property
    def judged(self) -> np.ndarray:
        return ~np.isnan(self.loudness_db)

    def where(self, rows: np.ndarray) -> "Table":
        return Table(*(getattr(self, field.name)[rows] for field in fields(self)))

    def exams(self) -> list[np.ndarray]:
        """The rows of each patient by each path."""
        return rows_by(np.char.add(self.patient, self.path))


def rows_by(keys: np.ndarray) -> list[np.ndarray]:
    order = np.argsort(keys, kind="stable")
    return np.split(order, np.unique(keys[order], return_index=True)[1][1:])


def read(features: Path, patients: Path) -> tuple[Table, list[str]]:
    """The table, and the group of each feature."""
    with patients.open(newline="") as file:
        labels = {row["Patient ID"]: row for row in csv.DictReader(file)}
    header, *lines = (line.split("\t") for line in features.read_text().splitlines())
    groups = header[6:]
    rows = []
    for record, fold, path, good, loudness_db, noise_db, *values in lines:
        patient, site = record.split("_")[:2]
        label = labels[patient]
        timing = label["Systolic murmur timing"]
        rows.append((
            patient, label["Person"], site, int(fold), path, good == "True",
            float(loudness_db or "nan"), float(noise_db or "nan"),
            np.array(values, float) if values else np.full(len(groups), np.nan),
            FINDINGS.index(label["Murmur"]),
            site in label["Murmur locations"].split("+"),
            site == label["Most audible location"],
            TIMINGS.index(timing) if timing in TIMINGS else -1,
            label["Systolic murmur grading"],
        ))
    return Table(*(np.array(column) for column in zip(*rows))), groups
