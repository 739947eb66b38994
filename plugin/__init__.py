"""What a host sees: the `Workplane` methods and the CQ-editor scripts."""
