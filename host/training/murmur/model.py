"""Fits the murmur screen and applies it as MurmurModel.cs and MurmurScreen.cs do."""

import base64
from dataclasses import dataclass

import numpy as np
from scipy.special import softmax
from sklearn.cluster import KMeans
from sklearn.linear_model import LogisticRegression
from sklearn.metrics.pairwise import rbf_kernel

from table import ABSENT, PRESENT, UNKNOWN, WORTH, Table, rows_by

SEED = 1
BANDS = 7
FURTHEST_DEVIATIONS = 2
CENTRE_STEP = 1 / 40
BEYOND_DOUBT = 0.9
QUIETEST_DB, NOISIEST_DB = -31, -15


@dataclass
class Kernel:
    inputs: np.ndarray
    gamma: float
    centres: np.ndarray
    share: float

    @staticmethod
    def over(x: np.ndarray, inputs: np.ndarray, count: int, width: float, share: float) -> "Kernel":
        """Centres are means of clusters: fewer than the recordings, and cheaper to store and apply."""
        means = KMeans(count, n_init=1, max_iter=10, random_state=SEED).fit(x[:, inputs]).cluster_centers_
        return Kernel(inputs, width / len(inputs), np.round(means / CENTRE_STEP) * CENTRE_STEP, share)

    def nearness(self, x: np.ndarray) -> np.ndarray:
        return rbf_kernel(x[:, self.inputs], self.centres, gamma=self.gamma)


class KernelSum:
    """Kernel ridge regression on a few centres (Nystrom), scaled to log odds."""

    def __init__(self, kernels: list[Kernel], x: np.ndarray, target: np.ndarray, weight: np.ndarray,
                 ridge: float, person: np.ndarray) -> None:
        self.kernels = kernels
        design = self.design(x)
        penalty = 1e-4 * np.eye(design.shape[1])
        self.spans = np.split(np.arange(1, design.shape[1]), np.cumsum([len(k.centres) for k in kernels])[:-1])
        for kernel, span in zip(kernels, self.spans):
            penalty[np.ix_(span, span)] += ridge / kernel.share * rbf_kernel(kernel.centres, gamma=kernel.gamma)
        solver = np.linalg.solve(design.T * weight @ design + penalty, design.T * weight)
        weights = solver @ target

        # What each row would score had its person been left out. Later stages are fitted to these, as the scores of
        # people who were trained on are too good.
        residual = target - design @ weights
        unseen = np.zeros(len(x))
        for rows in rows_by(person):
            own_pull = design[rows] @ solver[:, rows]
            unseen[rows] = target[rows] - np.linalg.solve(np.eye(len(rows)) - own_pull, residual[rows])

        odds = LogisticRegression(C=100).fit(unseen[:, None], target > 0.5, weight)
        self.weights = odds.coef_[0, 0] * weights
        self.weights[0] += odds.intercept_[0]
        self.unseen = odds.decision_function(unseen[:, None])

    def design(self, x: np.ndarray) -> np.ndarray:
        return np.hstack([np.ones((len(x), 1))] + [kernel.nearness(x) for kernel in self.kernels])

    def of(self, x: np.ndarray) -> np.ndarray:
        return self.design(x) @ self.weights

    def stored(self) -> dict:
        return {"bias": digits(self.weights[0]), "kernels": [{
            "inputs": kernel.inputs.tolist(),
            "gamma": digits(kernel.gamma),
            "centres": base64.b64encode(np.round(kernel.centres / CENTRE_STEP).astype(np.int8).tobytes()).decode(),
            "weights": digits(self.weights[span]),
        } for kernel, span in zip(self.kernels, self.spans)]}


class Softmax:
    def __init__(self, inputs: np.ndarray, x: np.ndarray, kind: np.ndarray, balanced: bool) -> None:
        fitted = LogisticRegression(solver="newton-cg", class_weight="balanced" if balanced else None)
        fitted.fit(x[:, inputs], kind)
        self.inputs, self.weights, self.biases = inputs, fitted.coef_, fitted.intercept_

    def of(self, x: np.ndarray) -> np.ndarray:
        return softmax(x[..., self.inputs] @ self.weights.T + self.biases, axis=-1)

    def stored(self) -> dict:
        return {"inputs": self.inputs.tolist(), "weights": digits(self.weights), "biases": digits(self.biases)}


@dataclass
class Outcome:
    """One patient by one path: the labels, and what the screen said."""

    truth: Table
    finding: int
    probability: float = 0
    right_site: bool = False
    timing: int = -1


class Model:
    def __init__(self, table: Table, groups: list[str]) -> None:
        def inputs(*names: str) -> np.ndarray:
            """Naming a group twice doubles its say in the distance."""
            return np.array([i for name in names for i, group in enumerate(groups) if group.startswith(name)])

        table = table.where(table.judged)
        self.mean, self.spread = table.features.mean(0), table.features.std(0)
        x = self.standardise(table.features)
        originals = x[table.path == "original"]
        per_path = 1 / len(set(table.path))

        # One kernel sees the whole beat; one for each pair of bands finds a murmur that is confined to them.
        kernels = [Kernel.over(originals, inputs("rise", "shape", "noise", "length"), 200, 0.4, 0.5)]
        for band in range(BANDS - 1):
            pair = inputs("length", *(f"{kind}:{b}" for kind in ("rise", "shape", "noise") for b in (band, band + 1)))
            kernels.append(Kernel.over(originals, pair, 80, 0.5, 0.5 / (BANDS - 1)))

        # A murmur often carries faintly to sites where it was not labelled, so those count as weak, partial examples.
        target = np.where(table.audible, 1, np.where(table.finding == PRESENT, 0.3, 0))
        weight = np.where(table.audible | (table.finding == ABSENT), 1, 0.3)
        self.murmur = KernelSum(kernels, x, target, per_path * weight, 0.6, table.person)

        noise = Kernel.over(originals, inputs("rise", *2 * ["noise", "length"], *3 * ["trust"]), 120, 0.3, 1)
        weight = np.where(table.finding == PRESENT, 0.2, 1)
        self.unclear = KernelSum([noise], x, 1.0 * (table.finding == UNKNOWN), per_path * weight, 5, table.person)

        timed = table.audible & (table.timing >= 0)
        self.timing = Softmax(inputs("timing"), x[timed], table.timing[timed], balanced=True)

        exams = table.exams()
        pooled = np.array([pool(self.murmur.unseen[r], self.unclear.unseen[r], table.noise_db[r]) for r in exams])
        self.patient = Softmax(np.arange(4), pooled, table.finding[[rows[0] for rows in exams]], balanced=False)

    def standardise(self, features: np.ndarray) -> np.ndarray:
        return np.clip((features - self.mean) / self.spread, -FURTHEST_DEVIATIONS, FURTHEST_DEVIATIONS)

    def screen(self, exam: Table) -> Outcome:
        judged = exam.where(exam.judged)
        if len(judged.site) == 0:
            return Outcome(exam, UNKNOWN)
        x = self.standardise(judged.features)
        murmur = self.murmur.of(x)
        chances = self.patient.of(pool(murmur, self.unclear.of(x), judged.noise_db))
        finding = int(np.argmax(chances * WORTH))
        good_sites = len(set(exam.site[exam.good]))
        if finding == ABSENT and 2 * good_sites < len(set(exam.site)):
            finding = UNKNOWN
        if finding == PRESENT and good_sites == 0 and chances[PRESENT] < BEYOND_DOUBT:
            finding = UNKNOWN
        loudest = np.argmax(judged.loudness_db + murmur)
        timing = int(self.timing.of(x[loudest]).argmax())
        return Outcome(exam, finding, chances[PRESENT], judged.loudest[loudest], timing)

    def stored(self) -> dict:
        """The numbers, with the outputs for one made-up input so that a test can hold the C# code to this code."""
        features = self.mean + self.spread * np.sin(np.arange(len(self.mean))) ** 9 * 3.5
        x = self.standardise(features[None])
        murmur, unclear = self.murmur.of(x), self.unclear.of(x)
        chances = self.patient.of(pool(np.append(murmur, -3), unclear, np.array([-40, -20])))
        outputs = np.concatenate([murmur, unclear, self.timing.of(x[0]), chances])
        return {
            "mean": digits(self.mean), "spread": digits(self.spread),
            "murmur": self.murmur.stored(), "unclear": self.unclear.stored(),
            "timing": self.timing.stored(), "patient": self.patient.stored(),
            "checkFeatures": digits(features), "checkOutputs": digits(outputs),
        }


def pool(murmur: np.ndarray, unclear: np.ndarray, noise_db: np.ndarray) -> np.ndarray:
    """A patient's recordings as four numbers. Their count is left out, so that any choice of sites will do."""
    return np.array([murmur.max(), murmur.mean(), unclear.mean(), np.clip(noise_db.min(), QUIETEST_DB, NOISIEST_DB)])


def digits(values: np.ndarray | float) -> list | float:
    """Seven significant digits, which keeps the file small."""
    return np.vectorize(lambda value: float(f"{value:.7g}"))(values).tolist()
