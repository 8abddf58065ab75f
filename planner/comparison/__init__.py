"""Several plans side by side: what differs between their designs, and what each asks to be done."""
