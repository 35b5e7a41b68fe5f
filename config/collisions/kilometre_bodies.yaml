# The disk of the paper's eq. (8): 1 km bodies at 100 au in a minimum-mass nebula. e and i give each
# body V = 125 m/s. The paper names no star for it, and its 500 Myr fits 1 Msun best.
star: {mass: 1 Msun}
grid: {inner: 70 au, outer: 130 au, annuli: 3, spacing: linear}
collisions: {outcome: fragment}
velocities: fixed
populations:
  - name: swarm
    surface_density: {value: 60 g/cm2, at: 1 au, slope: -1.5}
    radius: 1 km
    density: 1.5 g/cm3
    e: 0.04846
    i: 0.02423
times: {start: 1 Myr, stop: 10 Gyr, count: 33}
