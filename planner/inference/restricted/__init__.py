"""The restricted score test: the likeliest table that obeys a hypothesis, set against the counts by Pearson's X²."""
