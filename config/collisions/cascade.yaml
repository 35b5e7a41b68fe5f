# A cascade at fixed speeds, with one power law for the strength. The ring is ten times as wide as
# its orbits, and the largest bodies outlast the run, so the small sizes reach a steady state.
star: {mass: 1 Msun}
grid: {inner: 25 au, outer: 75 au, annuli: 1}
collisions:
  outcome: fragment
  strength: {strength: 1e6 erg/g, strength_slope: 0, at: 1 cm}
  smallest: 1 um
velocities: fixed
populations:
  - name: swarm
    surface_density: {value: 0.01 g/cm2, at: 50 au, slope: 0}
    sizes: {smallest: 1 um, largest: 100 km, batches: 30, q: 3.5}
    e: 0.05
    i: 0.025
times: [10 Myr, 95 Myr, 100 Myr]
