# A belt that scatters itself through the resonances of a planet, outside its chaotic zone.
star: {mass: 1 Msun}
grid: {inner: 0.9 au, outer: 1.3 au, annuli: 50, spacing: linear}
populations:
  - {name: belt, count: 100, between: [1.07 au, 1.15 au], mass: 2e25 g, e: 2e-3, i: 1e-3}
  - {name: planet, at: [1 au], mass: 1 Mearth, e: 1e-3, i: 5e-4}
times: [300 yr, 1000 yr, 3000 yr]
