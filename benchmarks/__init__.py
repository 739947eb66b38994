"""Speed, scaling and robustness. Run a module from the project's folder with python -m."""

import os

# As the command does: the arrays are too small to gain from threads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
