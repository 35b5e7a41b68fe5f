# The start of runaway growth, among bodies with five times their natural radius.
star: {mass: 1 Msun}
grid: {inner: 0.94 au, outer: 1.06 au, annuli: 40, spacing: linear}
spreading: true
collisions: {outcome: merge}
populations:
  - {name: bodies, count: 1000, between: [0.965 au, 1.035 au], mass: 1e24 g, density: 0.016 g/cm3, e: 2e-3, i: 1e-3}
times: [100 yr, 300 yr, 600 yr, 1000 yr, 1500 yr]
