import numpy as np
import pytest


@pytest.fixture(scope="session")
def in_balls():
    """The diagrams and their sum, by point and order."""

    def evaluate(result, points):
        rows = []
        for i in range(len(points["p1"])):
            values = result.evaluate({name: x[i].tolist() for name, x in points.items()}, 16)
            series = [*values.diagrams.values(), values.sum]
            rows.append([[complex(z) for z in laurent[:3]] for laurent in series])
        return np.array(rows)

    return evaluate


@pytest.fixture(scope="session")
def errors():
    """As a share of each diagram's largest order, or of 1 if all are zero."""

    def measure(values, truth):
        truth = truth[:, : values.shape[1]]
        size = abs(truth).max(axis=2)
        return abs(values - truth).max(axis=2) / np.where(size > 0, size, 1)

    return measure


@pytest.fixture(scope="session")
def read_demo():
    """The values and the estimates that an export's `demo` prints, with so many at each point."""

    def read(text, outputs):
        lines = text.splitlines()
        pairs = [line.split()[1:] for line in lines if line.startswith("  ep^")]
        values = np.array(pairs, float).view(complex).reshape(-1, outputs, 3)
        estimates = np.array([line.split()[1] for line in lines[4::5]], float)
        return values, estimates.reshape(-1, outputs)

    return read
