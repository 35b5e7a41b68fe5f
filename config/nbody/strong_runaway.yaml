# Equal bodies with five times their natural radius, until a few of them hold much of the mass.
star: {mass: 1 Msun}
grid: {inner: 0.8 au, outer: 1.2 au, annuli: 40, spacing: linear}
spreading: true
collisions: {outcome: merge}
populations:
  - {name: bodies, count: 2000, between: [0.94 au, 1.06 au], mass: 4e24 g, density: 0.016 g/cm3, e: 3e-3, i: 1.5e-3}
times: [100 yr, 300 yr, 600 yr, 1000 yr, 1700 yr, 2500 yr]
