"""What every layer shares: errors, limits, records, files and their encodings, and the formats of numbers."""
