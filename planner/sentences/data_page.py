"""What the app's Data page says in place of the command's options."""

OR_AN_OUTCOME = "If the arms are compared on a yes-or-no outcome instead, give its column the role Outcome."
_A_VALUE = 'To give a value another meaning, open "Is a value misread, or a code for a missing one?"'
WAYS_OUT = {
    "--cluster": "The rows are in clusters only while a column has the role Patient ID.",
    "--subject": "Rows are joined only while a column has the role Subject ID or Patient ID.",
    "--long": "If each subject had every test, give the column that names the tests the role Name of test.",
    "--row": "If the rows are separate tests or studies, set the Patient ID to Not used, and choose a row.",
    "--cutoff": "A score's direction and cut-off are set above its plot.",
    "--positive": _A_VALUE,
    "--negative": _A_VALUE,
    "--ignore": _A_VALUE,
    "--unverified": _A_VALUE,
}
