"""A study in stages when its interim comes: the design and the data so far, to the new size or the decision."""
