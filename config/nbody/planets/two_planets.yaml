# A belt between two planets.
star: {mass: 1 Msun}
grid: {inner: 18 au, outer: 72 au, annuli: 54, spacing: linear}
populations:
  - {name: belt, count: 1e6, between: [24 au, 60 au], radius: 1 km, e: 1e-3, i: 5e-4}
  - {name: planet, at: [20 au, 70 au], mass: 10 Mearth, e: 1e-3, i: 5e-4}
times: [0.3 Myr]
