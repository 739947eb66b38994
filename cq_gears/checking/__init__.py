"""The clearance check, written once for all mechanisms."""
