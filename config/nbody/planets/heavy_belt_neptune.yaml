# A belt that scatters itself through the resonances of a planet, outside its chaotic zone.
star: {mass: 1 Msun}
grid: {inner: 0.9 au, outer: 1.7 au, annuli: 50, spacing: linear}
populations:
  - {name: belt, count: 100, between: [1.17 au, 1.37 au], mass: 1e26 g, e: 4e-3, i: 2e-3}
  - {name: planet, at: [1 au], mass: 17 Mearth, e: 1e-3, i: 5e-4}
times: [300 yr, 1000 yr, 3000 yr]
