"""Work on whole mechanisms: comparing, measuring, sweeping and sizing."""
