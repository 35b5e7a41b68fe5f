base:
  star: {mass: 1 Msun}
  grid: {inner: 40 au, outer: 100 au, annuli: 4}
  populations:
    - {name: big, total_mass: 30 Mearth, sizes: {smallest: 300 km, largest: 1000 km, batches: 2}, e: 1e-4, i: 5e-5}
    - {name: dust, total_mass: 1 Mearth, radius: 1 km, e: 1e-4, i: 5e-5}
  times: [10 Myr, 100 Myr, 1 Gyr]
axes:
  shape:
    cases:
      few: {}
      many: {populations.big.sizes.batches: 3, grid.annuli: 5, times: [3 Myr, 100 Myr]}
      no_dust: {populations.dust: null, grid.annuli: 3}
