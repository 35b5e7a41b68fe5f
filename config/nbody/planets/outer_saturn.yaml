# A Saturn outside a belt, round a heavier star.
star: {mass: 2 Msun}
grid: {inner: 20 au, outer: 62 au, annuli: 42, spacing: linear}
populations:
  - {name: belt, count: 1e6, between: [20 au, 56 au], radius: 1 km, e: 1e-3, i: 5e-4}
  - {name: planet, at: [60 au], mass: 0.3 Mjup, e: 1e-3, i: 5e-4}
times: [0.5 Myr]
