"""The satellite machine: a wavy sun and ring with floating round satellites."""
