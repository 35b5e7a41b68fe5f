# Small bodies whose bounces damp what the large ones stir.
star: {mass: 1 Msun}
grid: {inner: 27 au, outer: 33 au, annuli: 40, spacing: linear}
spreading: true
collisions: {outcome: bounce, restitution: 0.3}
populations:
  - {name: small, count: 5e8, between: [28.5 au, 31.5 au], mass: 1e14 g, density: 2e-12 g/cm3, e: 4e-3, i: 2e-3}
  - {name: large, count: 80, between: [28.5 au, 31.5 au], mass: 4e25 g, density: 1000 g/cm3, e: 4e-3, i: 2e-3}
times: [10000 yr, 30000 yr, 60000 yr, 100000 yr]
