# The runaway growth of Wetherill & Stewart (1993), without gas. e and i give V = 4.7 m/s.
star: {mass: 1 Msun}
grid: {inner: 0.915 au, outer: 1.085 au, annuli: 8, spacing: linear}
collisions: {outcome: merge}
populations:
  - {name: swarm, count: 8.33e8, mass: 4.8e18 g, density: 3 g/cm3, e: 1.822e-4, i: 9.11e-5}
times: [{start: 100 yr, stop: 1e5 yr, count: 25}, 5e4 yr, 1.5e5 yr, 2e5 yr]
