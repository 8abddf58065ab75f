"""The live pictures of the study."""
