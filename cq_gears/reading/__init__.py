"""Files that people bring: designs and measurement logs."""
