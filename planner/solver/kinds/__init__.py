"""What the solver needs of a kind of study, and the first kind: independent subjects, who make a table of counts."""
