# A belt of icy planetesimals round a Sun-like star, stirred by its largest members.
#
#   diskstir check THIS_FILE            what it means, and what it will cost
#   diskstir run THIS_FILE -o belt.nc   evolve it
#
# Every quantity needs its unit. Usual spellings work: au, km, Msun, Mearth, Myr, g/cm^3.

model: ohtsuki2002      # or kb2001, the rates of Kenyon & Bromley (2001)
spreading: false        # true lets bodies diffuse between annuli (ohtsuki2002 only)

star:
  mass: 1 Msun

grid:                   # inner and outer are the edges of the first and last annulus
  inner: 30 au
  outer: 120 au
  annuli: 48
  spacing: log          # or linear

populations:            # each has one amount and one size
  - name: belt
    # The amount. In place of this power law, you can give
    #   total_mass: 10 Mearth      or count: 1e4, spread evenly in a
    #   total_mass: 10 Mearth      with surface_density: {centre: 70 au, fwhm: 15 au}
    #   surface_density: {table: profile.csv}      with columns a (au), sigma (g/cm2)
    # and confine any of them with between: [50 au, 90 au].
    surface_density: {value: 0.005 g/cm2, at: 70 au, slope: -1.5}
    # The size. In place of a distribution, you can give radius: 100 km or mass: 1e22 g.
    sizes:
      smallest: 10 km
      largest: 1000 km
      batches: 8
      q: 3.5            # the continuous law dN/dr ~ r^-q; without q, equal mass per batch
    density: 1.5 g/cm3
    e: 1e-3             # rms, at t = 0
    i: 5e-4             # rms, in radians

  # Individual bodies are placed with at:
  # - name: embryos
  #   at: [65 au, 75 au]
  #   mass: 0.01 Mearth
  #   e: 1e-3
  #   i: 5e-4

# A range, or a list such as [10 Myr, 100 Myr]. t = 0 is always stored too.
times: {start: 0.1 Myr, stop: 100 Myr, count: 13, spacing: log}
