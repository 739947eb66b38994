"""The eccentric cycloidal drive, with curtate, common or prolate discs."""
