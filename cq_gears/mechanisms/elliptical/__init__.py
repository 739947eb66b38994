"""The two-row planetary with elliptical satellites."""
