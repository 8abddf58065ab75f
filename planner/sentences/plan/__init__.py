"""What every plan says, whatever its kind of study or of question."""
