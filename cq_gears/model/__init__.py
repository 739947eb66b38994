"""What every mechanism is made of: a design, parts and their poses."""
