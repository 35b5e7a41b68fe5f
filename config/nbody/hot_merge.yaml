# Inflated spheres that merge, with no gravitational focusing.
star: {mass: 1 Msun}
grid: {inner: 8 au, outer: 12 au, annuli: 40, spacing: linear}
spreading: true
collisions: {outcome: merge}
populations:
  - {name: bodies, count: 1000, between: [9 au, 11 au], mass: 1e20 g, density: 8e-14 g/cm3, e: 0.02, i: 0.01}
times: [1000 yr, 3000 yr, 6000 yr, 10000 yr]
