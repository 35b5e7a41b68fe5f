"""What a telescope sees of a result: the thermal light of its dust."""
