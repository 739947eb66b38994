"""One folder for each mechanism."""
