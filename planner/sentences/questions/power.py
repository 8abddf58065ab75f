"""The size for a power, and the power of a given size. {size} is such as "90 subjects (30 cases and 60 controls)"."""

SIZE = "A power of {goal} requires {size}."
POWER = "With {size}, the power is {power}."
# Where a smaller size has the power too, and a reviewer's own search would stop there.
STAYS = "That is the smallest size from which the power stays at the goal."

# Where each comparison must have the power. {results} is such as "three comparisons".
SIZE_FOR_EACH = "A power of {goal} for each of the {results} requires {size}."
POWER_OF_EACH = "With {size}, each of the {results} has a power of at least {power}."
JOINT_OF_ALL = "The joint power, that all of them succeed, is {power}."
JOINT_OF_ANY = "The joint power, that at least one succeeds, is {power}."

NO_LOSS = "No allowance is made for loss."
LOSS = "Allowing for {loss} without usable results, we will enrol {size}."
SHORT_LOSS = "With {loss} loss, we enrol {count}."
