"""The sources of the methods."""

from dataclasses import dataclass

from planner.common.text import listed
from planner.design.endpoints import LIKELIHOOD_RATIOS, PREDICTIVE_VALUES
from planner.design.schema import LOGIT
from planner.report.words.designs import words_for
from planner.report.words.kinds import kind_words
from planner.report.words.phrases import has_looks, multiplicity
from planner.report.words.score_names import has_own_name, score_name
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
        if self.journal:
            where = f"{self.journal} {self.year};{self.volume}:{self.pages}"
        else:
            where = f"{self.note}, {self.year}" if self.year else self.note
        entry = f"{authors}. {self.title}. {where}."
        return f"{entry} doi:{self.doi}" if self.doi else entry


_MEDICINE = "Statistics in Medicine"
_GRANADA = "Preprint, University of Granada"

REFERENCES = {
    "moskowitz_pepe": Reference(
        ("Moskowitz, C. S.", "Pepe, M. S."),
        "Comparing the predictive values of diagnostic tests: sample size and analysis for paired study designs",
        year=2006,
        journal="Clinical Trials",
        volume="3",
        pages="272–279",
        doi="10.1191/1740774506cn147oa",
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
        year=2014,
        journal="SORT",
        volume="38",
        pages="305–324",
    ),
    "roldan_nofuentes_global": Reference(
        ("Roldán Nofuentes, J. A.", "Luna del Castillo, J. D.", "Montero Alonso, M. A."),
        "Global hypothesis test to simultaneously compare the predictive values of two binary diagnostic tests",
        year=2012,
        journal="Computational Statistics and Data Analysis",
        volume="56",
        pages="1161–1173",
        doi="10.1016/j.csda.2011.06.003",
    ),
    "kosinski": Reference(
        ("Kosinski, A. S.",),
        "A weighted generalized score statistic for comparison of predictive values of diagnostic tests",
        year=2013,
        journal=_MEDICINE,
        volume="32",
        pages="964–977",
        doi="10.1002/sim.5587",
    ),
    "wang": Reference(
        ("Wang, W.", "Davis, C. S.", "Soong, S."),
        "Comparison of predictive values of two diagnostic tests from the same sample of subjects using "
        "weighted least squares",
        year=2006,
        journal=_MEDICINE,
        volume="25",
        pages="2215–2229",
        doi="10.1002/sim.2332",
    ),
    "leisenring": Reference(
        ("Leisenring, W.", "Alonzo, T.", "Pepe, M. S."),
        "Comparisons of predictive values of binary medical diagnostic tests for paired designs",
        year=2000,
        journal="Biometrics",
        volume="56",
        pages="345–351",
        doi="10.1111/j.0006-341X.2000.00345.x",
    ),
    "aitchison_silvey": Reference(
        ("Aitchison, J.", "Silvey, S. D."),
        "Maximum-likelihood estimation of parameters subject to restraints",
        year=1958,
        journal="Annals of Mathematical Statistics",
        volume="29",
        pages="813–828",
    ),
    "lang": Reference(
        ("Lang, J. B.",),
        "Score and profile likelihood confidence intervals for contingency table parameters",
        year=2008,
        journal=_MEDICINE,
        volume="27",
        pages="5975–5990",
    ),
    "mcnemar": Reference(
        ("McNemar, Q.",),
        "Note on the sampling error of the difference between correlated proportions or percentages",
        year=1947,
        journal="Psychometrika",
        volume="12",
        pages="153–157",
    ),
    "connor": Reference(
        ("Connor, R. J.",),
        "Sample size for testing differences in proportions for the paired-sample design",
        year=1987,
        journal="Biometrics",
        volume="43",
        pages="207–211",
        doi="10.2307/2531961",
    ),
    "tango": Reference(
        ("Tango, T.",),
        "Equivalence test and confidence interval for the difference in proportions for the paired-sample design",
        year=1998,
        journal=_MEDICINE,
        volume="17",
        pages="891–908",
    ),
    "nam_blackwelder": Reference(
        ("Nam, J.", "Blackwelder, W. C."),
        "Analysis of the ratio of marginal probabilities in a matched-pair setting",
        year=2002,
        journal=_MEDICINE,
        volume="21",
        pages="689–699",
        doi="10.1002/sim.1017",
    ),
    "wilson": Reference(
        ("Wilson, E. B.",),
        "Probable inference, the law of succession, and statistical inference",
        year=1927,
        journal="Journal of the American Statistical Association",
        volume="22",
        pages="209–212",
    ),
    "clopper_pearson": Reference(
        ("Clopper, C. J.", "Pearson, E. S."),
        "The use of confidence or fiducial limits illustrated in the case of the binomial",
        year=1934,
        journal="Biometrika",
        volume="26",
        pages="404–413",
    ),
    "buderer": Reference(
        ("Buderer, N. M. F.",),
        "Statistical methodology: I. Incorporating the prevalence of disease into the sample size calculation for "
        "sensitivity and specificity",
        year=1996,
        journal="Academic Emergency Medicine",
        volume="3",
        pages="895–900",
        doi="10.1111/j.1553-2712.1996.tb03538.x",
    ),
    "steinberg": Reference(
        ("Steinberg, D. M.", "Fine, J.", "Chappell, R."),
        "Sample size for positive and negative predictive value in diagnostic research using case-control designs",
        year=2009,
        journal="Biostatistics",
        volume="10",
        pages="94–105",
    ),
    "farrington_manning": Reference(
        ("Farrington, C. P.", "Manning, G."),
        "Test statistics and sample size formulae for comparative binomial trials with null hypothesis of non-zero "
        "risk difference or non-unity relative risk",
        year=1990,
        journal=_MEDICINE,
        volume="9",
        pages="1447–1454",
        doi="10.1002/sim.4780091208",
    ),
    "mee": Reference(
        ("Mee, R. W.",),
        "Confidence bounds for the difference between two probabilities",
        year=1984,
        journal="Biometrics",
        volume="40",
        pages="1175–1176",
    ),
    "koopman": Reference(
        ("Koopman, P. A. R.",),
        "Confidence intervals for the ratio of two binomial proportions",
        year=1984,
        journal="Biometrics",
        volume="40",
        pages="513–517",
    ),
    "holm": Reference(
        ("Holm, S.",),
        "A simple sequentially rejective multiple test procedure",
        year=1979,
        journal="Scandinavian Journal of Statistics",
        volume="6",
        pages="65–70",
    ),
    "hochberg": Reference(
        ("Hochberg, Y.",),
        "A sharper Bonferroni procedure for multiple tests of significance",
        year=1988,
        journal="Biometrika",
        volume="75",
        pages="800–802",
    ),
    "stark_zapf": Reference(
        ("Stark, M.", "Zapf, A."),
        "Sample size calculation and re-estimation based on the prevalence in a single-arm confirmatory diagnostic "
        "accuracy study",
        year=2020,
        journal="Statistical Methods in Medical Research",
        volume="29",
        pages="2958–2971",
        doi="10.1177/0962280220913588",
    ),
    "mccray": Reference(
        ("McCray, G. P. J.", "Titman, A. C.", "Ghaneh, P.", "Lancaster, G. A."),
        "Sample size re-estimation in paired comparative diagnostic accuracy studies with a binary response",
        year=2017,
        journal="BMC Medical Research Methodology",
        volume="17",
        pages="102",
        doi="10.1186/s12874-017-0386-5",
    ),
    "obuchowski": Reference(
        ("Obuchowski, N. A.",),
        "On the comparison of correlated proportions for clustered data",
        1998,
        _MEDICINE,
        "17",
        "1495–1507",
    ),
    "delong": Reference(
        ("DeLong, E. R.", "DeLong, D. M.", "Clarke-Pearson, D. L."),
        "Comparing the areas under two or more correlated receiver operating characteristic curves: a nonparametric "
        "approach",
        year=1988,
        journal="Biometrics",
        volume="44",
        pages="837–845",
    ),
    "obuchowski_clustered_auc": Reference(
        ("Obuchowski, N. A.",),
        "Nonparametric analysis of clustered ROC curve data",
        year=1997,
        journal="Biometrics",
        volume="53",
        pages="567–578",
    ),
    "obuchowski_rockette": Reference(
        ("Obuchowski, N. A.", "Rockette, H. E."),
        "Hypothesis testing of diagnostic accuracy for multiple readers and multiple tests: an ANOVA approach with "
        "dependent observations",
        year=1995,
        journal="Communications in Statistics: Simulation and Computation",
        volume="24",
        pages="285–308",
    ),
    "hillis": Reference(
        ("Hillis, S. L.",),
        "A comparison of denominator degrees of freedom methods for multiple observer ROC analysis",
        year=2007,
        journal=_MEDICINE,
        volume="26",
        pages="596–619",
    ),
    "hillis_power": Reference(
        ("Hillis, S. L.", "Obuchowski, N. A.", "Berbaum, K. S."),
        "Power estimation for multireader ROC methods: an updated and unified approach",
        year=2011,
        journal="Academic Radiology",
        volume="18",
        pages="129–142",
    ),
    "obuchowski_mcclish": Reference(
        ("Obuchowski, N. A.", "McClish, D. K."),
        "Sample size determination for diagnostic accuracy studies involving binormal ROC curve indices",
        year=1997,
        journal=_MEDICINE,
        volume="16",
        pages="1529–1542",
    ),
    "lan_demets": Reference(
        ("Lan, K. K. G.", "DeMets, D. L."),
        "Discrete sequential boundaries for clinical trials",
        year=1983,
        journal="Biometrika",
        volume="70",
        pages="659–663",
        doi="10.1093/biomet/70.3.659",
    ),
    "rubin": Reference(
        ("Rubin, D. B.",), "Multiple Imputation for Nonresponse in Surveys", year=1987, note="New York: Wiley"
    ),
}

# By what is re-estimated.
REESTIMATION_SOURCES = {"prevalence": "stark_zapf", "dependence": "mccray"}
# By the method's code.
_GLOBAL_METHODS = {"d": "roldan_nofuentes_global", "d(p)": "martin_andres"}
_PAIRED_METHODS = {
    "d": "wang",
    "d(p)": "kosinski",
    "LR": "moskowitz_pepe",
    "score": "leisenring",
    "discordant": "moskowitz_pepe",
}


def method_source(setup: Setup, *, interval: bool = False) -> str | None:
    """The key of the paper that gives the planned test, or the nearest one that it extends."""
    hypothesis, method = setup.hypothesis, setup.method
    if has_own_name(method):
        return score_name(setup.procedure, setup.sampling, interval=interval).source
    if not setup.design.has_dependence:
        if method.scale == LOGIT:
            return "steinberg" if setup.sampling.external_prevalence else None
        is_wald_interval = interval and hypothesis.single_test and method.code == "d"
        return "buderer" if is_wald_interval and setup.binomial else None

    endpoint = hypothesis.endpoints[0]
    if endpoint in LIKELIHOOD_RATIOS:
        return "marin_jimenez"
    if of_design := words_for(setup).sources:
        return of_design[0]
    if endpoint not in PREDICTIVE_VALUES:
        return "martin_andres"
    if hypothesis.joint and method.code in _GLOBAL_METHODS:
        return _GLOBAL_METHODS[method.code]
    return _PAIRED_METHODS.get(method.code, "martin_andres")


def references_of(setup: Setup) -> dict[str, Reference]:
    """The sources behind one plan, by key."""
    design, hypothesis, method = setup.design, setup.hypothesis, setup.method
    source = method_source(setup, interval=design.for_precision)
    kind = kind_words(design)
    of_paired_table = design.has_dependence and kind.tabulated
    keys = [source, *kind.references()] if source else []
    if source == "mcnemar" and hypothesis.single_comparison:
        keys.append("connor")
    if method.restricted and (design.has_dependence or not setup.binomial):
        keys += ["aitchison_silvey", "lang"]
    if of_paired_table and not method.restricted:
        keys += ["moskowitz_pepe", "martin_andres"]
    if of_paired_table and any(endpoint in PREDICTIVE_VALUES for endpoint in hypothesis.endpoints):
        keys.append("moskowitz_pepe")
    if kind.tabulated and not (method.restricted and setup.binomial) and source != "obuchowski":
        keys += words_for(setup).sources
    if kind.tabulated and hypothesis.single_test and design.goal.half_width and has_random_groups(setup):
        keys.append("buderer")
    if hypothesis.rule == "any" and not hypothesis.single_comparison and multiplicity(setup) in REFERENCES:
        keys.append(hypothesis.multiplicity)
    if method.imputed:
        keys.append("rubin")
    if design.interim:
        keys += [REESTIMATION_SOURCES[each] for each in design.interim.reestimate]
    if has_looks(design):
        keys.append("lan_demets")
    return {key: REFERENCES[key] for key in keys}
