"""Agreement with a comparator method, which any way of sampling can measure; and the words that it replaces."""

LABEL = "{sampling} agreement"

STATUS = "comparator result"
STATUS_OTHERWISE = "disease status"

REFERENCE = "The comparator method is not taken to be right, so this measures agreement and not accuracy."
REFERENCE_OTHERWISE = "The reference standard is taken to be right."
