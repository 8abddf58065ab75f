"""The closed form: sizes, power and the cheapest allocation with no simulation."""
