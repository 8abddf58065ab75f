import tomllib

import pytest
from pypdf import PdfReader

import planner
from planner.examples import examples
from tests.helpers import example_plan, pdf_text

pytestmark = pytest.mark.usefixtures("remembered")


@pytest.mark.parametrize("name", examples())
def test_page_one_stands_alone_and_the_design_is_attached(name, tmp_path):
    plan, path = example_plan(name), tmp_path / "report.pdf"
    assert planner.write_report(plan, path) == ()
    first, *rest = pdf_text(path)
    for words in (
        f"{plan.recommended.enrol:,} {'patients' if plan.design.clusters else 'subjects'} to enrol",
        "Justification",
        "Confidence level" if plan.design.for_precision else "Significance level",
        "pvplanner 1",
    ):
        assert words in first
    checked = ["Exact check"] if plan.recommended.exact else ["Simulation check", "seed 1)"]
    for words in (
        "Half-width against" if plan.design.for_precision else "Power against",
        "Formula",
        "References",
        *checked,
    ):
        assert words in " ".join(rest)
    reader = PdfReader(path)
    assert planner.parse_design(tomllib.loads(reader.attachments["design.toml"][0].decode())) == plan.design
    assert not any(page.images for page in reader.pages), "figures are vector graphics"


def test_the_paragraph_has_what_a_reviewer_needs():
    plan = example_plan("paired")
    for words in (
        "paired cohort", "prevalence of 30%", "PPV of 84%", "(NPV) of 90%", "PPV of 72%", "NPV of 88%",
        "12 percentage points", "0.4 among diseased and 0.3 among non-diseased", "Aitchison and Silvey, 1958",
        "two-sided significance level of 5%", f"power of 80% requires {plan.recommended.n} subjects", "by simulation",
        "Allowing for 10%", f"enrol {plan.recommended.enrol}", "24% to 36%", f"pvplanner {planner.__version__}",
    ):  # fmt: skip
        assert words in plan.justification
