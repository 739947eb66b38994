"""Rate seeded random designs, and audit the balance of their forces and powers.

Run from the project's folder: python -m benchmarks.ratings [COUNT] [TYPE ...]
"""

import sys
from collections import Counter

from tests.random_designs import DRAWS
from tests.random_pairs import PAIRS
from tests.random_ratings import audit_rating

from .auditing import Record, audited, print_causes


def judged(job: Record) -> tuple[str, str]:
    return audit_rating(job["group"], job["seed"])


if __name__ == "__main__":
    seeds = range(int(sys.argv[1]) if sys.argv[1:] else 100)
    names = sys.argv[2:] or [*DRAWS, *PAIRS]
    records = audited(judged, [{"group": name, "seed": seed} for name in names for seed in seeds])
    print(dict(Counter(record["outcome"] for record in records)))
    sys.exit(bool(print_causes(records)))
