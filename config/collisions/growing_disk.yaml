# Planets grow from 1 m-1 km bodies, stir the rest and grind it to dust, from the inside out.
# We know Kenyon & Bromley (2004, 2010) only from their abstracts: this set-up is our recollection.
star: {mass: 1 Msun, luminosity: 1 Lsun, temperature: 5772 K}
grid: {inner: 30 au, outer: 150 au, annuli: 64, spacing: log}
collisions: {outcome: fragment, smallest: 1 um}
populations:
  - name: swarm
    surface_density: {value: 0.18 g/cm2, at: 30 au, slope: -1.5}
    sizes: {smallest: 1 m, largest: 1 km, batches: 10, q: 3}
    density: 1.5 g/cm3
    e: 1e-4
    i: 5e-5
times: {start: 1 Myr, stop: 10 Gyr, count: 81}
