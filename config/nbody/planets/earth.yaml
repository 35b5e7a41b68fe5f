# An Earth at the inner edge of a belt that reaches into its chaotic zone.
star: {mass: 1 Msun}
grid: {inner: 0.99 au, outer: 1.41 au, annuli: 42, spacing: linear}
populations:
  - {name: belt, count: 1e6, between: [1.02 au, 1.4 au], radius: 1 km, e: 1e-3, i: 5e-4}
  - {name: planet, at: [1 au], mass: 1 Mearth, e: 1e-3, i: 5e-4}
times: [3000 yr]
