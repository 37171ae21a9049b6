"""The screen's accuracy, as Markdown."""

import numpy as np
from sklearn.metrics import roc_auc_score

from model import SEED, Outcome
from table import ABSENT, FINDINGS, PRESENT, UNKNOWN, WORTH, rows_by

HEADER = """\
| People | Path | Weighted accuracy | Sensitivity | Specificity | Murmurs called absent | AUC |
|---|---|---|---|---|---|---|"""


def share(hits: np.ndarray) -> str:
    """A percentage with its 95 % Wilson interval."""
    n, z = len(hits), 1.96
    centre = (hits.sum() + z * z / 2) / (n + z * z)
    reach = z * np.sqrt(hits.sum() * (1 - hits.mean()) + z * z / 4) / (n + z * z)
    return f"{100 * hits.mean():.0f} % ({100 * (centre - reach):.0f} to {100 * (centre + reach):.0f})"


def findings(outcomes: list[Outcome]) -> tuple[np.ndarray, np.ndarray]:
    return np.array([o.truth.finding[0] for o in outcomes]), np.array([o.finding for o in outcomes])


def weighted_accuracy(outcomes: list[Outcome]) -> str:
    """With a 95 % interval from resampling people."""
    truth, said = findings(outcomes)
    people = rows_by(np.array([o.truth.person[0] for o in outcomes]))
    won = np.array([(WORTH[truth] * (truth == said))[rows].sum() for rows in people])
    staked = np.array([WORTH[truth][rows].sum() for rows in people])
    draws = np.random.default_rng(SEED).integers(len(people), size=(2000, len(people)))
    low, high = np.percentile(won[draws].sum(1) / staked[draws].sum(1), [2.5, 97.5])
    return f"{won.sum() / staked.sum():.3f} ({low:.2f} to {high:.2f})"


def row(people: str, path: str, outcomes: list[Outcome]) -> str:
    truth, said = findings(outcomes)
    auc = roc_auc_score(truth == PRESENT, [o.probability for o in outcomes])
    cells = [f"{people} ({len(outcomes)})", path, weighted_accuracy(outcomes), share(said[truth == PRESENT] == PRESENT),
             share(said[truth == ABSENT] == ABSENT), share(said[truth == PRESENT] == ABSENT), f"{auc:.3f}"]
    return f"| {' | '.join(cells)} |"


def details(outcomes: list[Outcome]) -> str:
    truth, said = findings(outcomes)
    order = [PRESENT, UNKNOWN, ABSENT]
    lines = ["| Label | Called present | Called unknown | Called absent |", "|---|--:|--:|--:|"]
    for label in order:
        lines.append(f"| {FINDINGS[label]} | {' | '.join(str((said[truth == label] == b).sum()) for b in order)} |")
    murmurs = [o for o in outcomes if o.truth.finding[0] == PRESENT]
    found = [o for o in murmurs if o.finding == PRESENT]
    timings = np.array([o.truth.timing[0] for o in found])
    shares = {
        "grade I murmurs found": [o.finding == PRESENT for o in murmurs if o.truth.grade[0] == "I/VI"],
        "louder murmurs found": [o.finding == PRESENT for o in murmurs if o.truth.grade[0] in ("II/VI", "III/VI")],
        "loudest site right, of several": [o.right_site for o in found if len(set(o.truth.site)) > 1],
        "timing right": [o.timing == o.truth.timing[0] for o in found],
        "timing right by always naming the commonest": list(timings == np.bincount(timings[timings >= 0]).argmax()),
    }
    return "\n".join(lines + [""] + [f"- {name}: {share(np.array(hits))}" for name, hits in shares.items()])
