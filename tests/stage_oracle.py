"""Studies in stages, run one stage after another with NumPy's multinomial. It shares no code with `planner`.

A table is [group, pattern], and a stack has one for each study. Its rows are the diseased, the non-diseased and,
if there are any, the unverified. Separate arms stand side by side: the first's + and −, then the second's.
"""

from dataclasses import dataclass

import numpy as np
from scipy import stats

from tests import oracle

STUDIES = 20_000
BOTH, FIRST_ONLY, SECOND_ONLY, NEITHER = range(4)
DISEASED, NON_DISEASED = range(2)


def with_discordance(a, b, discordance):
    """The four patterns of two tests that are positive at the rates a and b."""
    both = (a + b - discordance) / 2
    return np.stack([both, a - both, b - both, 1 - a - b + both], axis=-1)


def with_fraction_of_max(a, b, fraction):
    both = a * b + fraction * (min(a, b) - a * b)
    return with_discordance(a, b, a + b - 2 * both)


def paired(first, second, fractions=(0.4, 0.4)):
    """The patterns given the disease status, from each test's sensitivity and specificity."""
    (se1, sp1), (se2, sp2) = first, second
    return np.array(
        [with_fraction_of_max(se1, se2, fractions[0]), with_fraction_of_max(1 - sp1, 1 - sp2, fractions[1])]
    )


def single(sensitivity, specificity):
    return np.array([[sensitivity, 1 - sensitivity], [1 - specificity, specificity]])


def joint(given, prevalence, verification=None):
    """One subject's table, or a stack of them."""
    cells = given * np.stack([prevalence, 1 - prevalence], axis=-1)[..., None]
    if verification is None:
        return cells
    unverified = cells.sum(axis=-2, keepdims=True) * (1 - np.array(verification))
    return np.concatenate([cells * verification, unverified], axis=-2)


def recruiter(samples, shares=(1,)):
    """Gives the subjects who take each study from one size to another. Each sample is a table that sums to 1."""
    rng = np.random.default_rng(18)

    def split(n):
        ends = np.round(np.multiply.outer(np.cumsum([0, *shares]), np.broadcast_to(n, STUDIES))).astype(int)
        return np.diff(ends, axis=0)

    def recruit(before, after):
        numbers = zip(split(after) - split(before), samples, strict=True)
        return sum(rng.multinomial(n, cells.ravel()).reshape(-1, *cells.shape) for n, cells in numbers)

    return recruit


def cohort(cells):
    return recruiter([cells])


def cases_and_controls(given, share_of_cases):
    return recruiter([given * [[1], [0]], given * [[0], [1]]], (share_of_cases, 1 - share_of_cases))


def arms(first, second, share_of_first=0.5):
    samples = [np.hstack([first, 0 * second]), np.hstack([0 * first, second])]
    return recruiter(samples, (share_of_first, 1 - share_of_first))


def _quotient(above, below):
    """No evidence where there is nothing to divide by."""
    with np.errstate(all="ignore"):
        return np.where(below > 1e-12, above / below, 0)


def mcnemar(row):
    """z for test 1 being positive more often."""
    first, second = row[:, FIRST_ONLY], row[:, SECOND_ONLY]
    return _quotient(first - second, np.sqrt(first + second))


def pearson(x1, n1, x2, n2):
    pooled = _quotient(x1 + x2, n1 + n2)
    return _quotient(x1 * n2 - x2 * n1, np.sqrt(pooled * (1 - pooled) * n1 * n2 * (n1 + n2)))


def exact_z(successes, trials, target):
    """The z with the binomial test's one-sided p value."""
    return stats.norm.isf(stats.binom.sf(successes - 1, trials, target))


def wilson_half_width(successes, trials):
    z = stats.norm.isf(0.025)
    return z * np.sqrt(_quotient(successes * (trials - successes), trials) + z**2 / 4) / (trials + z**2)


def wald(tables, endpoint, prevalence=None):
    """z for the difference, by the delta method. A measure is unchanged by scaling a sample, so var = sum of x g^2."""

    def difference(x):
        values = oracle.measures(x, endpoint, prevalence)
        return values[..., 0] - values[..., 1]

    shape = tables.shape[-2:]
    variance = 0
    with np.errstate(all="ignore"):
        for cell in np.eye(np.prod(shape)).reshape(-1, *shape):
            gradient = difference(tables + 1e-20j * cell).imag / 1e-20
            variance = variance + (tables * cell).sum(axis=(-2, -1)) * gradient**2
        return _quotient(difference(tables), np.sqrt(variance))


def connor(discordance, difference, alpha=0.025, power=0.8):
    """The number of pairs for McNemar's test."""
    spread = np.sqrt(discordance - difference**2)
    return (stats.norm.isf(alpha) * np.sqrt(discordance) + stats.norm.ppf(power) * spread) ** 2 / difference**2


def one_more(count, among, assumed):
    return (count + assumed) / (among + 1)


def discordance_of(row):
    return row[..., FIRST_ONLY] + row[..., SECOND_ONLY]


def reestimated_patterns(row, assumed):
    """One disease group's patterns, with its accuracies held and its discordance as seen."""
    a, b = assumed[BOTH] + assumed[FIRST_ONLY], assumed[BOTH] + assumed[SECOND_ONLY]
    seen = one_more(discordance_of(row), row.sum(axis=-1), discordance_of(assumed))
    return with_discordance(a, b, np.clip(seen, abs(a - b), min(a + b, 2 - a - b)))


def completed(tables):
    """By maximum likelihood: each pattern's verified counts are scaled up to its total."""
    verified = tables[:, :2]
    return verified * _quotient(tables.sum(axis=1, keepdims=True), verified.sum(axis=1, keepdims=True))


def final_size(n, ratio, most=3):
    return np.clip(np.ceil(n * ratio - 1e-9), n, np.floor(most * n)).astype(int)


def reestimate(recruit, n, ratio, at=0.5, most=3):
    """The final tables and their sizes. `ratio` gives formula(estimates) / formula(assumptions) from a first stage."""
    first = round(at * n)
    tables = recruit(0, first)
    sizes = final_size(n, ratio(tables), most)
    return tables + recruit(first, sizes), sizes


@dataclass
class Stops:
    """The share of studies that stop in each way at each look, and their sizes."""

    success: np.ndarray
    opposite: np.ndarray
    futile: np.ndarray
    sizes: np.ndarray


def look(recruit, sizes, z_of, bounds, *, futility=(), sides=1, rule=np.all):
    """`z_of` gives a row for each comparison, positive in the planned direction."""
    running, tables, before = np.ones(STUDIES, dtype=bool), 0, 0
    stops, final = [], np.zeros(STUDIES)
    for stage, (size, bound) in enumerate(zip(sizes, bounds, strict=True)):
        tables = tables + recruit(before, size)
        before = size
        z = np.atleast_2d(z_of(tables))
        final[running] = size
        success = running & rule(z >= bound, axis=0)
        opposite = running & ~success & rule(z <= -bound, axis=0) & (sides == 2)
        futile = running & (z[0] <= (futility[stage] if stage < len(futility) else -np.inf)) & (stage < len(futility))
        running = running & ~(success | opposite | futile)
        stops.append([success.mean(), opposite.mean(), futile.mean()])
    return Stops(*np.transpose(stops), final)


def same_chance(found, found_se, expected):
    """Within four Monte Carlo errors of the difference."""
    own = np.sqrt(max(expected, 1 / STUDIES) * (1 - expected) / STUDIES)
    return abs(found - expected) <= 4 * np.hypot(found_se or 0, own) + 1 / STUDIES
