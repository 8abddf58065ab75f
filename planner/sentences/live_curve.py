"""Under the curve in the app's answer panel."""

APART = "The formula (the dot) gives {formula} here. Go by the checked answer, {checked} (the ring)."
