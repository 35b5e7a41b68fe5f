"""Our number for each claim: a claim's `measure` names a public function of a module here.

One that reads results takes `studies` first, and one that needs the shattering speed in m/s
takes `threshold`. Times are in yr, distances in au and radii in km.
"""
