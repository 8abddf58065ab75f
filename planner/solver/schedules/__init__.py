"""When a study stops: at a fixed size, at a size that is re-estimated part way, or at an interim look."""
