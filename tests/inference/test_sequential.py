"""Boundaries against rpact 4.4.0 (getDesignGroupSequential, getDesignCharacteristics), at 0.025 a side."""

import math
from typing import NamedTuple

import numpy as np
import pytest
from scipy import stats

from planner.inference.sequential import boundaries, crossing_chances, efficacy_bounds


class Peer(NamedTuple):
    information: tuple
    sides: int
    power: float
    spending: str
    efficacy: list
    futility: list | None
    inflation: float
    # Over the size with one look: at the planned effect, at half of it, and at none.
    expected_sizes: list


RPACT = [
    Peer(
        (0.5, 1.0), 1, 0.8, "obrien-fleming", [2.962588, 1.9685956], None, 1.0037250, [0.9213863, 0.9914767, 1.0029595]
    ),
    Peer(
        (0.2, 0.4, 0.6, 0.8, 1.0),
        2,
        0.9,
        "obrien-fleming",
        [4.8768849, 3.3570119, 2.6802801, 2.2898168, 2.031032],
        None,
        1.0230783,
        [0.758667, 0.9610218, 1.016361],
    ),
    Peer(
        (1 / 3, 2 / 3, 1.0),
        1,
        0.8,
        "obrien-fleming",
        [3.7103029, 2.5114275, 1.9930475],
        [-0.2361446, 1.170372],
        1.1043340,
        [0.8752099, 0.8341349, 0.6274095],
    ),
    Peer(
        (0.2, 0.45, 0.8, 1.0),
        1,
        0.8,
        "obrien-fleming",
        [4.8768849, 3.1438484, 2.2591945, 2.0266396],
        [-1.300803, 0.4063815, 1.5756819],
        1.1402020,
        [0.8806301, 0.8358673, 0.6305102],
    ),
    Peer(
        (0.3, 0.7, 1.0),
        2,
        0.8,
        "obrien-fleming",
        [3.9285725, 2.4387424, 2.0000086],
        None,
        1.0149574,
        [0.8685679, 0.9828369, 1.0104258],
    ),
    Peer(
        (0.25, 0.5, 0.75, 1.0),
        1,
        0.9,
        "pocock",
        [2.3683277, 2.3675243, 2.3581683, 2.350036],
        None,
        1.1775870,
        [0.6972652, 1.0377375, 1.1642988],
    ),
    Peer(
        (0.25, 0.4, 0.6, 0.85, 1.0),
        2,
        0.8,
        "pocock",
        [2.3683277, 2.4637203, 2.4106817, 2.3629946, 2.4062813],
        None,
        1.2132095,
        [0.7963887, 1.0930493, 1.1846737],
    ),
    Peer((0.6, 1.0), 2, 0.9, "pocock", [2.1034591, 2.2305383], None, 1.1148286, [0.7990934, 1.017341, 1.0990312]),
    Peer(
        (0.5, 1.0), 1, 0.8, "pocock", [2.1569992, 2.200977], [1.0832676], 1.2766994, [0.8576534, 0.8711227, 0.7174042]
    ),
    Peer(
        (0.2, 0.4, 0.6, 0.8, 1.0),
        1,
        0.8,
        "pocock",
        [2.4379767, 2.4268139, 2.4101941, 2.3966493, 2.3859997],
        [-0.0394243, 0.7050194, 1.2846802, 1.799319],
        1.4778673,
        [0.7541817, 0.7713458, 0.5289362],
    ),
]


@pytest.mark.parametrize("peer", RPACT, ids=lambda peer: f"{peer.spending}-{len(peer.information)}-{peer.sides}")
def test_bounds_inflation_and_expected_sizes(peer):
    alpha, information = 0.025 * peer.sides, peer.information
    found = boundaries(information, alpha, peer.sides, peer.power, peer.spending, futility=bool(peer.futility))
    assert found.efficacy == pytest.approx(peer.efficacy, abs=1e-5)
    assert found.futility == pytest.approx(peer.futility, abs=1e-5)
    assert found.inflation == pytest.approx(peer.inflation, abs=1e-5)
    lower = [-bound if peer.sides == 2 else -math.inf for bound in found.efficacy]
    lower[:-1] = found.futility or lower[:-1]
    for effect, expected in zip((1, 0.5, 0), peer.expected_sizes, strict=True):
        early = np.sum(crossing_chances(information, lower, found.efficacy, effect * found.drift), axis=0)[:-1]
        share_used = early @ information[:-1] + 1 - early.sum()
        assert found.inflation * share_used == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("first", [0.05, 0.5, 0.95])
@pytest.mark.parametrize("alpha", [0.0005, 0.025, 0.2])
def test_two_looks_spend_all_of_alpha_by_the_bivariate_normal(first, alpha):
    bounds = efficacy_bounds((first, 1.0), alpha, 1, "pocock")
    correlation = math.sqrt(first)
    never = stats.multivariate_normal.cdf(bounds, cov=[[1, correlation], [correlation, 1]], abseps=1e-9, releps=1e-9)
    assert 1 - never == pytest.approx(alpha, rel=1e-4)
