"""The physical processes, one to a module.

A process reads a `State` and returns rates or a new `State`. It changes nothing that a later call
could see, so an attempted step can be thrown away.
"""
