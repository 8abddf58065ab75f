"""The report's account of how the size was checked, by simulation or by exact sums."""

DRAWN = "Each simulated study is {study}."
ANALYSED = "It is analysed by {method}."
# By the design's `sparse_tables`.
SPARSE_TABLES = {
    "keep": "Every table is analysed as it falls, and one that cannot be analysed counts as a failure.",
    "discard": "Tables that cannot be analysed are discarded.",
    "discard_empty": "Tables with an empty cell are discarded.",
    "fill": "Empty cells are replaced by 0.05.",
}
REPLICATES = "The checks use {replicates:,} replicates."
COMMON_POINTS = (
    "Every size and assumption is simulated at the same scrambled Sobol points (seed {seed}), in {batches} "
    "independent batches whose spread gives the standard errors."
)
ASSURANCE = (
    "For the assurance, each study first draws its true cell probabilities from a Dirichlet distribution, the usual "
    "prior for shares that sum to 1, weighted by the stated evidence."
)
SMALLEST_SIZE = "The recommended size is the smallest that meets the goal in {replicates:,} studies."

NO_INTERVAL = "One that gives no interval counts as endlessly wide."
SMALLEST_AT_WIDTH = (
    "The recommended size is the smallest at which {chance} of {replicates:,} studies have no interval wider than "
    "the goal."
)
STEADY_AT_WIDTH = (
    "The recommended size is the smallest from which {chance} of {replicates:,} studies have no interval wider than "
    "the goal."
)

EXACT_SUMS = "The power and the type I error of {method} are sums of binomial probabilities over every possible study."
RANDOM_DENOMINATORS = "The sums also run over the number of subjects behind each proportion, which is random."
STEADY_SIZE = "The recommended size is the one from which the power stays at the goal."
