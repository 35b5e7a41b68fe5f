# Inflated spheres that bounce, too light to stir each other.
star: {mass: 1 Msun}
grid: {inner: 8 au, outer: 12 au, annuli: 40, spacing: linear}
spreading: true
collisions: {outcome: bounce, restitution: 0.5}
populations:
  - {name: bodies, count: 600, between: [9 au, 11 au], mass: 1e18 g, density: 1.6e-16 g/cm3, e: 0.02, i: 0.01}
times: [1000 yr, 3000 yr, 6000 yr, 10000 yr]
