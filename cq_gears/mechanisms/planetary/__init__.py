"""Simple and stepped planetary gearboxes with profile shift, and their synthesis."""
