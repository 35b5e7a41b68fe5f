# A belt that grinds down at fixed speeds. The middle annulus stands for 50 au in a wide disk.
star: {mass: 1 Msun}
grid: {inner: 25 au, outer: 75 au, annuli: 3, spacing: linear}
collisions:
  outcome: fragment
  strength: {strength: 1.6e7 erg/g, strength_slope: -0.39, gravity: 1.8 erg/g, gravity_slope: 1.26, at: 1 cm}
  smallest: 1 mm
velocities: fixed
populations:
  - name: swarm
    surface_density: {value: 0.01 g/cm2, at: 50 au, slope: 0}
    sizes: {smallest: 1 mm, largest: 10 km, batches: 30, q: 3.5}
    density: 1.5 g/cm3
    e: 0.05
    i: 0.025
times: {start: 1 Myr, stop: 1 Gyr, count: 13}
