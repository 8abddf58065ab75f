"""What the plan comes to if the prevalence is wrong. {range} is "between 77% and 82%" or "about 80%"."""

from dataclasses import dataclass


@dataclass(frozen=True)
class WrongPrevalence:
    power: str
    power_as_assumed: str
    error: str
    width: str
    no_interval: str


OF_THE_COHORT = WrongPrevalence(
    power="If the true {name} were {low} to {high}, with {held} unchanged, the power would be {range}.",
    power_as_assumed=(
        "If the true {name} were {low} to {high}, with {held} unchanged, the power at the assumed values would be "
        "{range}."
    ),
    error="If the true {name} were {low} to {high}, with {held} unchanged, the type I error would be {range}.",
    width="If the true {name} were {low} to {high}, with {held} unchanged, the {width_name} would be at most {width}.",
    no_interval=(
        "If the true {name} were {low} to {high}, with {held} unchanged, most studies could fail to give an interval."
    ),
)
LEFT_OUT = WrongPrevalence(
    power=(
        "If the disease were {low} to {high} as common as these rates imply, with {held} unchanged, the power would "
        "be {range}."
    ),
    power_as_assumed=(
        "If the disease were {low} to {high} as common as these rates imply, with {held} unchanged, the power at the "
        "assumed values would be {range}."
    ),
    error=(
        "If the disease were {low} to {high} as common as these rates imply, with {held} unchanged, the type I error "
        "would be {range}."
    ),
    width=(
        "If the disease were {low} to {high} as common as these rates imply, with {held} unchanged, the {width_name} "
        "would be at most {width}."
    ),
    no_interval=(
        "If the disease were {low} to {high} as common as these rates imply, with {held} unchanged, most studies "
        "could fail to give an interval."
    ),
)
IN_THE_ANALYSIS = WrongPrevalence(
    power="If the prevalence used in the analysis were {low} to {high}, the power would be {range}.",
    power_as_assumed=(
        "If the prevalence used in the analysis were {low} to {high}, the power at the assumed values would be {range}."
    ),
    error="If the prevalence used in the analysis were {low} to {high}, the type I error would be {range}.",
    width="If the prevalence used in the analysis were {low} to {high}, the {width_name} would be at most {width}.",
    no_interval=(
        "If the prevalence used in the analysis were {low} to {high}, most studies could fail to give an interval."
    ),
)
