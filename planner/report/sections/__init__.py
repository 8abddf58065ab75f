"""Parts of a report that join words, tables and plots on one topic."""
