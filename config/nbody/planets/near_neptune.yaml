# A Neptune just inside a belt, which holds its strongest resonances.
star: {mass: 1 Msun}
grid: {inner: 28 au, outer: 56 au, annuli: 56, spacing: linear}
populations:
  - {name: belt, count: 1e6, between: [34 au, 54 au], radius: 1 km, e: 1e-3, i: 5e-4}
  - {name: planet, at: [30 au], mass: 0.0535 Mjup, e: 1e-3, i: 5e-4}
times: [0.1 Myr, 0.3 Myr, 1 Myr]
