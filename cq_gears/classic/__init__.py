"""The calls of the older package of the same name, on this package's geometry."""
