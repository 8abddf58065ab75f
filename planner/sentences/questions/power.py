"""The size for a power, and the power of a given size. {size} is such as "90 subjects (30 cases and 60 controls)"."""

SIZE = "A power of {goal} requires {size}."
POWER = "With {size}, the power is {power}."

NO_LOSS = "No allowance is made for loss."
LOSS = "Allowing for {loss} without usable results, we will enrol {size}."
SHORT_LOSS = "With {loss} loss, we enrol {count}."
