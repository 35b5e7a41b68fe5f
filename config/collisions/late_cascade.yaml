# A ring that grinds for thousands of collision times, to compare with Kenyon & Bromley (2017).
# We know only their abstract: this set-up is our recollection of one of theirs.
star: {mass: 1 Msun}
grid: {inner: 0.9 au, outer: 1.1 au, annuli: 1}
collisions: {outcome: fragment, strength: basalt, smallest: 10 cm}
velocities: fixed
populations:
  - name: swarm
    surface_density: {value: 10 g/cm2, at: 1 au, slope: 0}
    sizes: {smallest: 10 cm, largest: 10 km, batches: 30, q: 3.5}
    e: 0.1
    i: 0.05
times: {start: 100 yr, stop: 100 Myr, count: 25}
