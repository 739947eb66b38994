"""How planets and ring must be turned to mesh. Angles in radians; the sun has a tooth on +X."""

import math


def planet_rotation(sun: int, planet: int, place: float) -> float:
    """The rotation at which a planet at the polar angle `place` offers the sun a gap."""
    return place + math.pi + (math.pi + sun * place) / planet


def ring_rotation(sun: int, first_step: int, second_step: int, ring: int) -> float:
    """The rotation at which the ring, with a gap on +X, takes the planet on +X."""
    return math.remainder(second_step * planet_rotation(sun, first_step, 0), 2 * math.pi) / ring


def clock_planet(
    sun: int, first_step: int, second_step: int, ring: int, index: int, planets: int
) -> tuple[float, float]:
    """A planet's rotation, and the least turn of its second step against its first.

    The turn is zero where the assembly condition holds.
    """
    # Counted in 1/(planets · first_step) of a pitch of the second step, all is whole numbers.
    pitch = planets * first_step
    mismatch = -index * (ring * first_step + sun * second_step)

    def turn(teeth: int) -> int:
        return (mismatch - teeth * second_step * planets + pitch // 2) % pitch - pitch // 2

    teeth = min(range(first_step), key=lambda teeth: (abs(turn(teeth)), turn(teeth)))
    rotation = planet_rotation(sun, first_step, 2 * math.pi * index / planets)
    return rotation + 2 * math.pi * teeth / first_step, 2 * math.pi * turn(
        teeth
    ) / pitch / second_step
