"""A reviewer's own calculations. Each takes only the words of a paragraph, and shares no code with `planner`."""

import re

import numpy as np
from scipy import optimize, stats

NUMBER = r"(\d[\d,]*(?:\.\d+)?)"
# Who is positive, of two tests' results in the order ++, +-, -+, --.
FIRST, SECOND = np.array([1, 1, 0, 0]), np.array([1, 0, 1, 0])
STUDIES = 40_000


def read(text, pattern):
    """The numbers that stand at each "#", wherever the pattern is found. Percentages become proportions."""
    places = re.findall(r"#(%| percentage| per 1,000|)", pattern)
    scales = [{"": 1, " per 1,000": 1000}.get(unit, 100) for unit in places]
    found = [
        float(figure.replace(",", "")) / scale
        for match in re.finditer(pattern.replace("#", NUMBER), text)
        for figure, scale in zip(match.groups(), scales, strict=True)
    ]
    assert found, f"The paragraph does not say: {pattern}"
    return found[0] if len(found) == 1 else found


def goal(text):
    return read(text, "power of #%")


def one_tail(text):
    level = read(text, "-sided significance level of #%")
    return level / 2 if "two-sided" in text else level


def smallest(meets, low, high):
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if meets(middle) else (middle, high)
    return high


def joint(first, second, covariance):
    both = first * second + covariance
    return np.array([both, first - both, second - both, 1 - first - second + both])


def correlated(first, second, correlation):
    return joint(first, second, correlation * np.sqrt(first * (1 - first) * second * (1 - second)))


def of_maximum(first, second, fraction):
    return joint(first, second, fraction * (min(first, second) - first * second))


def disagreeing(first, second, share):
    return joint(first, second, (first + second - share) / 2 - first * second)


def covariance_of(estimates, cells):
    """For one subject, by the delta method."""
    steps = 1e-7 * np.eye(cells.size).reshape(-1, *cells.shape)
    slopes = np.array([(estimates(cells + step) - estimates(cells - step)) / 2e-7 for step in steps])
    shares = cells.ravel()
    return slopes.T @ (np.diag(shares) - np.outer(shares, shares)) @ slopes


def two_widths(text):
    prevalence = read(text, "prevalence of #%")
    sensitivity, specificity = read(text, "a sensitivity of #% and a specificity of #%")
    widths = read(text, "# percentage points for the sensitivity and # percentage points for the specificity")
    z = stats.norm.isf((1 - read(text, "#% confidence interval, using Wilson")) / 2)
    assert "half of studies meet these goals together" in text

    def narrow_enough(n, rate, width):
        hits = np.arange(n + 1)
        half_width = z * np.sqrt(hits * (n - hits) / n + z**2 / 4) / (n + z**2)
        return stats.binom.pmf(hits, n, rate)[half_width <= width].sum()

    def chance(n):
        diseased = range(*stats.binom.ppf([1e-6, 1 - 1e-6], n, prevalence).astype(int))
        return sum(
            stats.binom.pmf(d, n, prevalence)
            * narrow_enough(d, sensitivity, widths[0])
            * narrow_enough(n - d, specificity, widths[1])
            for d in diseased
        )

    return smallest(lambda n: chance(n) >= 0.5, 300, 1500)


def size_for_ppvs(text, diseased, others):
    """By simulating Leisenring's score test, the nearest that is in the textbooks."""
    critical = stats.norm.isf(one_tail(text))
    status = np.repeat([1, 0], 4)
    first, second = np.tile(FIRST, 2), np.tile(SECOND, 2)

    def power(n):
        counts = np.random.default_rng(1).multinomial(n, np.concatenate([diseased, others]), STUDIES)
        positives = counts @ (first + second)
        pooled = counts @ (status * (first + second)) / positives
        share_of_first = counts @ first / positives
        scores = (status - pooled[:, None]) * (first - share_of_first[:, None] * (first + second))
        z = (counts * scores).sum(axis=1) / np.sqrt((counts * scores**2).sum(axis=1))
        return np.mean(z > critical)

    return smallest(lambda n: power(n) >= goal(text), 100, 2000)


def paired_ppv(text):
    prevalence = read(text, "prevalence of #%")
    ppv = np.array(read(text, "a PPV of #%"))
    npv = np.array(read(text, r"NPV\)? of #%"))
    among_diseased, among_others = read(text, "correlation between the two tests is taken to be # among diseased and #")
    positive = (prevalence - (1 - npv)) / (ppv - (1 - npv))
    diseased = prevalence * correlated(*(positive * ppv / prevalence), among_diseased)
    others = (1 - prevalence) * correlated(*(positive * (1 - ppv) / (1 - prevalence)), among_others)
    return size_for_ppvs(text, diseased, others)


def clusters(text):
    prevalence = read(text, "prevalence of #%")
    fraction = read(text, "fraction of its maximum, is taken to be # among both")
    diseased = prevalence * of_maximum(*read(text, "a sensitivity of #%"), fraction)
    others = (1 - prevalence) * of_maximum(*(1 - np.array(read(text, "a specificity of #%"))), fraction)
    return size_for_ppvs(text, diseased, others) * read(text, "design effect of #") / read(text, "patient average #")


def mcnemar(counts):
    return (counts[:, 1] - counts[:, 2]) / np.sqrt(np.maximum(counts[:, 1] + counts[:, 2], 1))


def safe_size(text):
    low, high = read(text, "at every prevalence from #% to #%, with sensitivity, specificity and dependence unchanged")
    cells = correlated(*read(text, "a sensitivity of #%"), read(text, "correlation between .* is taken to be #"))
    assert "McNemar's test (1947; without continuity correction" in text

    def power(n, prevalence):
        counts = np.random.default_rng(1).multinomial(n, [*(prevalence * cells), 1 - prevalence], STUDIES)
        return np.mean(mcnemar(counts) > stats.norm.isf(one_tail(text)))

    return smallest(lambda n: min(power(n, each) for each in np.linspace(low, high, 3)) >= goal(text), 100, 3000)


def fixed_cases(text):
    """The number of controls."""
    targets = read(text, "a sensitivity above #% and a specificity above #%")
    sensitivity, specificity = read(text, "a sensitivity of #% and a specificity of #%")
    assert "exact binomial test" in text
    assert "power is the chance that all are significant" in text
    assert "smallest size from which" in text

    def power(n, target, rate):
        return stats.binom.sf(stats.binom.isf(one_tail(text), n, target), n, rate)

    controls = np.arange(1, 2000)
    both = power(read(text, "the # cases"), targets[0], sensitivity) * power(controls, targets[1], specificity)
    return controls[both < goal(text)].max() + 1


def arms_non_inferiority(text):
    """Farrington and Manning's formula, in the diseased."""
    new, old = read(text, "a sensitivity of #%")
    margin = read(text, "at most # percentage points lower")
    to_new, to_old = read(text, "in the ratio #:#")
    shares = np.array([to_new, to_old]) / (to_new + to_old)
    assumed = np.array([new, old])

    def deviance(rate):
        rates = np.array([rate - margin, rate])
        return -shares @ (assumed * np.log(rates) + (1 - assumed) * np.log(1 - rates))

    fitted = optimize.minimize_scalar(deviance, bounds=(margin, 1), method="bounded").x
    null = np.array([fitted - margin, fitted])
    std_null = np.sqrt(np.sum(null * (1 - null) / shares))
    std_alternative = np.sqrt(np.sum(assumed * (1 - assumed) / shares))
    distance = stats.norm.isf(one_tail(text)) * std_null + stats.norm.ppf(goal(text)) * std_alternative
    return (distance / (new - old + margin)) ** 2 / read(text, "prevalence of #%")


def partly_verified(text):
    """The noncentral chi-square, with the variance of the maximum-likelihood estimates."""
    prevalence = read(text, "prevalence of #%")
    rates = "#% of those positive on both, #% on only the first, #% on only the second and #% on neither"
    verified = np.array(read(text, rates))
    among_diseased, among_others = read(text, "correlation between the two tests is taken to be # among diseased and #")
    diseased = prevalence * correlated(*read(text, "a sensitivity of #%"), among_diseased)
    others = (1 - prevalence) * correlated(*(1 - np.array(read(text, "a specificity of #%"))), among_others)
    cells = np.array([diseased * verified, others * verified, (diseased + others) * (1 - verified)])

    def differences(table):
        totals = table.sum(axis=0)
        ill = totals * table[0] / (table[0] + table[1])
        results = ((FIRST, SECOND), (1 - FIRST, 1 - SECOND))
        return np.array([ill @ one / (totals @ one) - ill @ other / (totals @ other) for one, other in results])

    degrees = read(text, "# degrees of freedom")
    critical = stats.chi2.isf(read(text, "at the #% significance level"), degrees)
    needed = optimize.brentq(lambda shift: stats.ncx2.sf(critical, degrees, shift) - goal(text), 1, 50)
    effect = differences(cells)
    return needed / (effect @ np.linalg.solve(covariance_of(differences, cells), effect))


def screening(text):
    """Two co-primary log ratios, by the bivariate normal."""
    prevalence = read(text, "prevalence of #%")
    detected = np.array(read(text, "a detection rate of # per 1,000"))
    recalled = np.array(read(text, "a recall rate of #%"))
    among_diseased, among_others = read(text, "disagree is taken to be #% among diseased and #%")
    diseased = prevalence * disagreeing(*(detected / prevalence), among_diseased)
    others = (1 - prevalence) * disagreeing(*((recalled - detected) / (1 - prevalence)), among_others)
    cells = np.array([diseased, others])
    assert "a higher PPV" in text
    assert "power is the chance that all are significant" in text

    def log_ratios(table):
        detection = np.log(table[0] @ FIRST / (table[0] @ SECOND))
        return np.array([detection, detection - np.log(table.sum(axis=0) @ FIRST / (table.sum(axis=0) @ SECOND))])

    effect = log_ratios(cells) - np.log([read(text, "a detection rate above # times"), 1])
    covariance = covariance_of(log_ratios, cells)
    critical = stats.norm.isf(one_tail(text)) * np.sqrt(np.diag(covariance))
    normal = stats.multivariate_normal(cov=covariance, seed=1)
    return smallest(lambda n: normal.cdf(effect * np.sqrt(n) - critical) >= goal(text), 1000, 500_000)


def looks(text):
    """McNemar's test in cases alone, simulated with one look at which the study may stop either way."""
    alpha, beta = one_tail(text), 1 - goal(text)
    share = read(text, "one interim look, at #% of cases, with Lan–DeMets O'Brien–Fleming-type alpha spending")
    assert "Non-binding futility bounds spend beta by the same function" in text
    cells = correlated(*read(text, "a sensitivity of #%"), read(text, "correlation .* is taken to be #"))

    def spent(error):
        return 2 * stats.norm.sf(stats.norm.isf(error / 2) / np.sqrt(share))

    below = stats.multivariate_normal(cov=[[1, np.sqrt(share)], [np.sqrt(share), 1]], seed=1).cdf
    early = stats.norm.isf(spent(alpha))
    final = optimize.brentq(lambda bound: 1 - below([early, bound]) - alpha, 1, 4)

    def futility(drift):
        return drift * np.sqrt(share) + stats.norm.ppf(spent(beta))

    def failure(drift):
        going_on = [below([bound - drift * np.sqrt(share), final - drift]) for bound in (early, futility(drift))]
        return spent(beta) + going_on[0] - going_on[1]

    futile = futility(optimize.brentq(lambda drift: failure(drift) - beta, 2, 4))

    def power(n):
        random = np.random.default_rng(1)
        at_look = random.multinomial(round(share * n), cells, STUDIES)
        at_end = at_look + random.multinomial(n - round(share * n), cells, STUDIES)
        z_look, z_end = mcnemar(at_look), mcnemar(at_end)
        return np.mean((z_look > early) | ((z_look > futile) & (z_end > final)))

    return smallest(lambda n: power(n) >= goal(text), 50, 500)
