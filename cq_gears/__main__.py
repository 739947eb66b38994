"""`python -m cq_gears` is the `cq-gears` command."""

from .cli.main import main

if __name__ == "__main__":
    main()
