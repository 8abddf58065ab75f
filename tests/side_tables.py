"""The rows of a plan's side tables, which are most of its work: all of them, a few, or none."""

from planner.solver.what_if import assurance, curve, prevalence

_TABLES = {"prevalence": prevalence, "curve": curve, "assurance": assurance}
WHOLE = {name: module.FACTORS for name, module in _TABLES.items()}
BRIEF = {"prevalence": (0.8, 1.0, 1.2), "curve": (0.5,), "assurance": (3,)}
BARE = {"prevalence": (1.0,), "curve": (), "assurance": ()}


def use(patch, factors):
    for name, own in factors.items():
        patch.setattr(_TABLES[name], "FACTORS", own)


def in_use():
    return tuple(module.FACTORS for module in _TABLES.values())
