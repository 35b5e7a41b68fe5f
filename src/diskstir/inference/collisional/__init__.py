"""A belt's mass and largest bodies from its dust, with runs in which the bodies collide."""
