# A placed body of a hundred times the others' mass sweeps them up.
star: {mass: 1 Msun}
grid: {inner: 0.86 au, outer: 1.14 au, annuli: 40, spacing: linear}
spreading: true
collisions: {outcome: merge}
populations:
  - {name: bodies, count: 1000, between: [0.96 au, 1.04 au], mass: 1e24 g, density: 0.016 g/cm3, e: 2e-3, i: 1e-3}
  - {name: embryo, at: [1 au], mass: 1e26 g, density: 0.016 g/cm3, e: 2e-4, i: 1e-4}
times: [100 yr, 300 yr, 600 yr, 1000 yr, 2000 yr]
