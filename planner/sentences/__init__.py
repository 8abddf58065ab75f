"""The product's prose, in one place to proofread: whole sentences with named blanks, and no logic.

A module here is for one kind of study, one kind of question, or one kind of text. The code that chooses a sentence
and fills its blanks, with `str.format`, is in `report/words` or beside the check that gives a warning. Nothing is cut
out of a sentence or pasted into it once it is filled.

A plan's sentence that names {subjects} or {units}, or is listed in `studies/clustered.py`, is filled by `Wording.fill`.
"""
