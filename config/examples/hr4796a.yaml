# A narrow, young ring like that of HR 4796A, in round numbers: how large must its unseen bodies
# be, and how massive the ring, to stir the small ones within the star's 10 Myr?
#
#   snakemake --configfile config/examples/hr4796a.yaml

base:
  star: {mass: 2.2 Msun}
  grid: {inner: 60 au, outer: 95 au, annuli: 35, spacing: linear}
  spreading: true
  populations:
    - name: ring
      total_mass: 30 Mearth
      surface_density: {centre: 77 au, fwhm: 10 au}
      sizes: {largest: 200 km, smallest: 1 km, batches: 10, q: 3.7}
      density: 1.5 g/cm3
      e: 1e-4
      i: 5e-5
  times: {start: 1e4 yr, stop: 10 Myr, count: 13}

# Every pair of these: nine runs.
axes:
  largest: {key: populations.ring.sizes.largest, values: [100 km, 300 km, 1000 km]}
  ring_mass: {key: populations.ring.total_mass, values: [10 Mearth, 30 Mearth, 100 Mearth]}
