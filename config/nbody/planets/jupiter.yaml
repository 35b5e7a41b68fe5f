# A Jupiter inside a belt that reaches into its chaotic zone.
star: {mass: 1 Msun}
grid: {inner: 28 au, outer: 76 au, annuli: 48, spacing: linear}
populations:
  - {name: belt, count: 1e6, between: [35 au, 75 au], radius: 1 km, e: 1e-3, i: 5e-4}
  - {name: planet, at: [30 au], mass: 1 Mjup, e: 1e-3, i: 5e-4}
times: [0.5 Myr]
