"""The restricted score test: the likeliest table that obeys a hypothesis, set against the counts by Pearson's X².

For multinomial counts Rao's score statistic is X² = sum (observed - fitted)² / fitted, where `fitted` maximises the
likelihood under the null hypothesis. With one constraint, z is its root, with the sign of the estimate less the null.

Read `score` first. It takes the classical tests from `closed`, and otherwise reduces the table to a `problem` to
`fit`, by an `interior_point` method whose steps are in `newton`. A simulation first settles the clear verdicts by
`screen`. `intervals` inverts the test.
"""
