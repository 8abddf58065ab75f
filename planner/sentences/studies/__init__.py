"""What a plan says of each kind of study: a module for each. `report/words/designs.py` chooses among them.

In all of them {tests} is "the test", "both tests" or "all three tests", {reference} is "the reference standard" or
"the comparator method", and {status} is "disease status" or "comparator result". `Wording.fill`
gives the nouns: {subjects} are what the size counts, and {units} are what is tested.
"""
