# A belt of 50 Earth masses, which stirs itself and turns the planet's orbit.
star: {mass: 1 Msun}
grid: {inner: 50 au, outer: 120 au, annuli: 35, spacing: linear}
spreading: true
populations:
  - {name: belt, count: 300, between: [64 au, 96 au], mass: 0.166667 Mearth, e: 1e-3, i: 5e-4}
planets:
  - {name: b, mass: 0.3 Mjup, a: 40 au, e: 0.2, i: 0.05}
times: [0.35 Myr, 0.7 Myr, 1.4 Myr]
