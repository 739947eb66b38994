"""Outlines to faces, solids and assemblies. The only package that imports OCP."""
