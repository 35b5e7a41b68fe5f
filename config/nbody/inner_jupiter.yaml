# An eccentric, inclined Jupiter well inside a belt of no weight.
star: {mass: 1 Msun}
grid: {inner: 30 au, outer: 90 au, annuli: 60, spacing: linear}
populations:
  - {name: belt, count: 1e6, between: [35 au, 80 au], radius: 1 km, e: 1e-3, i: 5e-4}
planets:
  - {name: b, mass: 1 Mjup, a: 15 au, e: 0.1, i: 0.03}
times: [0.2 Myr, 0.5 Myr, 1 Myr, 2 Myr, 5 Myr]
