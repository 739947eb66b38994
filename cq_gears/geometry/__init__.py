"""Planar geometry: cutters, envelopes, outlines and distances. Points are complex, in mm."""
