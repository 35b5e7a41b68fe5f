# A Neptune far inside a belt.
star: {mass: 1 Msun}
grid: {inner: 9 au, outer: 140 au, annuli: 60, spacing: linear}
populations:
  - {name: belt, count: 1e6, between: [50 au, 130 au], radius: 1 km, e: 1e-3, i: 5e-4}
  - {name: planet, at: [10 au], mass: 0.0535 Mjup, e: 1e-3, i: 5e-4}
times: [0.3 Myr, 1 Myr]
