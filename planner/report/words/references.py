"""The sources of the methods."""

from dataclasses import dataclass

from planner.common.text import listed
from planner.design.endpoints import PREDICTIVE_VALUES
from planner.design.schema import LOGIT
from planner.report.words.designs import words_for
from planner.report.words.score_names import score_name
from planner.solver.setup import Setup
from planner.solver.what_if.other_sizes import has_random_groups


@dataclass(frozen=True)
class Reference:
    # Each as "Surname, Initials".
    authors: tuple[str, ...]
    title: str
    year: int | None = None
    journal: str = ""
    volume: str = ""
    pages: str = ""
    doi: str = ""
    note: str = ""

    @property
    def cited(self) -> str:
        """As it stands in a sentence's brackets."""
        surnames = [author.split(",")[0] for author in self.authors]
        who = listed(surnames) if len(surnames) < 3 else f"{surnames[0]} et al."
        return f"{who}, {self.year}" if self.year else who

    def __str__(self) -> str:
        authors = ", ".join(author.replace(",", "").replace(". ", "").replace(".", "") for author in self.authors)
        where = f"{self.journal} {self.year};{self.volume}:{self.pages}" if self.journal else self.note
        where += f", {self.year}" if self.year and not self.journal else ""
        return f"{authors}. {self.title}. {where}." + (f" doi:{self.doi}" if self.doi else "")


_MEDICINE, _GRANADA = "Statistics in Medicine", "Preprint, University of Granada"

REFERENCES = {
    "moskowitz_pepe": Reference(
        ("Moskowitz, C. S.", "Pepe, M. S."),
        "Comparing the predictive values of diagnostic tests: sample size and analysis for paired study designs",
        *(2006, "Clinical Trials", "3", "272–279", "10.1191/1740774506cn147oa"),
    ),
    "martin_andres": Reference(
        ("Martín Andrés, A.", "Femia Marzo, P."),
        "Comparison of predictive values with paired samples",
        note=_GRANADA,
    ),
    "roldan_nofuentes_case_control": Reference(
        ("Roldán-Nofuentes, J. A.", "Sidaty-Regad, S. B."),
        "Comparison of the predictive values of diagnostic tests subject to a case-control sampling with "
        "application to the diagnosis of Human African Trypanosomiasis",
        note=_GRANADA,
    ),
    "roldan_nofuentes_missing": Reference(
        ("Roldán-Nofuentes, J. A.",),
        "Computational methods to simultaneously compare the predictive values of two diagnostic tests with "
        "missing data: EM-SEM algorithms and multiple imputation",
        note=_GRANADA,
    ),
    "marin_jimenez": Reference(
        ("Marín-Jiménez, A. E.", "Roldán-Nofuentes, J. A."),
        "Global hypothesis test to compare the likelihood ratios of multiple binary diagnostic tests with "
        "ignorable missing data",
        *(2014, "SORT", "38", "305–324"),
    ),
    "roldan_nofuentes_global": Reference(
        ("Roldán Nofuentes, J. A.", "Luna del Castillo, J. D.", "Montero Alonso, M. A."),
        "Global hypothesis test to simultaneously compare the predictive values of two binary diagnostic tests",
        *(2012, "Computational Statistics and Data Analysis", "56", "1161–1173", "10.1016/j.csda.2011.06.003"),
    ),
    "kosinski": Reference(
        ("Kosinski, A. S.",),
        "A weighted generalized score statistic for comparison of predictive values of diagnostic tests",
        *(2013, _MEDICINE, "32", "964–977", "10.1002/sim.5587"),
    ),
    "wang": Reference(
        ("Wang, W.", "Davis, C. S.", "Soong, S."),
        "Comparison of predictive values of two diagnostic tests from the same sample of subjects using "
        "weighted least squares",
        *(2006, _MEDICINE, "25", "2215–2229", "10.1002/sim.2332"),
    ),
    "leisenring": Reference(
        ("Leisenring, W.", "Alonzo, T.", "Pepe, M. S."),
        "Comparisons of predictive values of binary medical diagnostic tests for paired designs",
        *(2000, "Biometrics", "56", "345–351", "10.1111/j.0006-341X.2000.00345.x"),
    ),
    "aitchison_silvey": Reference(
        ("Aitchison, J.", "Silvey, S. D."),
        "Maximum-likelihood estimation of parameters subject to restraints",
        *(1958, "Annals of Mathematical Statistics", "29", "813–828"),
    ),
    "lang": Reference(
        ("Lang, J. B.",),
        "Score and profile likelihood confidence intervals for contingency table parameters",
        *(2008, _MEDICINE, "27", "5975–5990"),
    ),
    "mcnemar": Reference(
        ("McNemar, Q.",),
        "Note on the sampling error of the difference between correlated proportions or percentages",
        *(1947, "Psychometrika", "12", "153–157"),
    ),
    "connor": Reference(
        ("Connor, R. J.",),
        "Sample size for testing differences in proportions for the paired-sample design",
        *(1987, "Biometrics", "43", "207–211", "10.2307/2531961"),
    ),
    "tango": Reference(
        ("Tango, T.",),
        "Equivalence test and confidence interval for the difference in proportions for the paired-sample design",
        *(1998, _MEDICINE, "17", "891–908"),
    ),
    "nam_blackwelder": Reference(
        ("Nam, J.", "Blackwelder, W. C."),
        "Analysis of the ratio of marginal probabilities in a matched-pair setting",
        *(2002, _MEDICINE, "21", "689–699", "10.1002/sim.1017"),
    ),
    "wilson": Reference(
        ("Wilson, E. B.",),
        "Probable inference, the law of succession, and statistical inference",
        *(1927, "Journal of the American Statistical Association", "22", "209–212"),
    ),
    "clopper_pearson": Reference(
        ("Clopper, C. J.", "Pearson, E. S."),
        "The use of confidence or fiducial limits illustrated in the case of the binomial",
        *(1934, "Biometrika", "26", "404–413"),
    ),
    "buderer": Reference(
        ("Buderer, N. M. F.",),
        "Statistical methodology: I. Incorporating the prevalence of disease into the sample size calculation for "
        "sensitivity and specificity",
        *(1996, "Academic Emergency Medicine", "3", "895–900", "10.1111/j.1553-2712.1996.tb03538.x"),
    ),
    "steinberg": Reference(
        ("Steinberg, D. M.", "Fine, J.", "Chappell, R."),
        "Sample size for positive and negative predictive value in diagnostic research using case-control designs",
        *(2009, "Biostatistics", "10", "94–105"),
    ),
    "farrington_manning": Reference(
        ("Farrington, C. P.", "Manning, G."),
        "Test statistics and sample size formulae for comparative binomial trials with null hypothesis of non-zero "
        "risk difference or non-unity relative risk",
        *(1990, _MEDICINE, "9", "1447–1454", "10.1002/sim.4780091208"),
    ),
    "mee": Reference(
        ("Mee, R. W.",),
        "Confidence bounds for the difference between two probabilities",
        *(1984, "Biometrics", "40", "1175–1176"),
    ),
    "koopman": Reference(
        ("Koopman, P. A. R.",),
        "Confidence intervals for the ratio of two binomial proportions",
        *(1984, "Biometrics", "40", "513–517"),
    ),
    "holm": Reference(
        ("Holm, S.",),
        "A simple sequentially rejective multiple test procedure",
        *(1979, "Scandinavian Journal of Statistics", "6", "65–70"),
    ),
    "hochberg": Reference(
        ("Hochberg, Y.",),
        "A sharper Bonferroni procedure for multiple tests of significance",
        *(1988, "Biometrika", "75", "800–802"),
    ),
    "rubin": Reference(
        ("Rubin, D. B.",), "Multiple Imputation for Nonresponse in Surveys", year=1987, note="New York: Wiley"
    ),
}

_PAIRED_METHODS = {
    "d": "wang",
    "d(p)": "kosinski",
    "LR": "moskowitz_pepe",
    "score": "leisenring",
    "discordant": "moskowitz_pepe",
}


def method_source(setup: Setup, *, interval: bool = False) -> str | None:
    """The key of the paper that gives the planned test, or the nearest one that it extends."""
    procedure, sources = setup.procedure, words_for(setup).sources
    if procedure.method.inverts:
        return score_name(procedure, setup.sampling, interval=interval).source
    if not setup.design.has_dependence:
        if procedure.method.scale == LOGIT:
            return "steinberg" if setup.sampling.external_prevalence else None
        return (
            "buderer"
            if procedure.hypothesis.single_test and interval and procedure.method.code == "d" and procedure.binomial
            else None
        )
    if not procedure.hypothesis.endpoints[0].endswith("pv"):
        return "marin_jimenez" if procedure.hypothesis.endpoints[0].startswith("lr") else (*sources, "martin_andres")[0]
    if sources:
        return sources[0]
    if procedure.hypothesis.joint and procedure.method.code in ("d", "d(p)"):
        return "roldan_nofuentes_global" if procedure.method.code == "d" else "martin_andres"
    return _PAIRED_METHODS.get(procedure.method.code, "martin_andres")


def references_of(setup: Setup) -> dict[str, Reference]:
    """The sources behind one plan, by key."""
    procedure, design = setup.procedure, setup.design
    keys = [source] if (source := method_source(setup, interval=design.for_precision)) else []
    if procedure.method.restricted and design.has_dependence:
        keys += ["connor"] * (keys == ["mcnemar"] and procedure.hypothesis.single_comparison)
    if procedure.method.restricted and (design.has_dependence or not procedure.binomial):
        keys += ["aitchison_silvey", "lang"]
    if design.has_dependence and not (
        procedure.method.restricted and set(procedure.hypothesis.endpoints).isdisjoint(PREDICTIVE_VALUES)
    ):
        keys += ["moskowitz_pepe"] + ["martin_andres"] * (not procedure.method.restricted)
    keys += words_for(setup).sources * (not procedure.binomial or not procedure.method.restricted)
    keys += ["buderer"] * (
        procedure.hypothesis.single_test and bool(design.goal.half_width) and has_random_groups(setup)
    )
    if (
        procedure.hypothesis.rule == "any"
        and not procedure.hypothesis.single_comparison
        and procedure.hypothesis.multiplicity in REFERENCES
    ):
        keys.append(procedure.hypothesis.multiplicity)
    if procedure.method.imputed:
        keys.append("rubin")
    return {key: REFERENCES[key] for key in keys}
