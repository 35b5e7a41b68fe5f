# What the target `collisions` compares with; no simulation reads it. docs/collision-checks.md gives
# the sources and the methods, and docs/paper.md the keys. Times are in yr, distances in au and
# radii in km.

shattering_speed: 100 m/s

topics:
  - title: Exact kernels
    claims:
      - {id: constant_number, claim: "K = 1: number over the exact one, worst up to η = 10⁴", reference: 1,
         tolerance: 2%, measure: kernel_moment, at: {kernel: constant, order: 0, eta: 1e4}}
      - {id: constant_second, claim: "K = 1: second moment, likewise", reference: 1,
         tolerance: 5%, measure: kernel_moment, at: {kernel: constant, order: 2, eta: 1e4}}
      - {id: sum_number, claim: "K = m₁ + m₂: number, worst up to η = 8", reference: 1,
         tolerance: 2%, measure: kernel_moment, at: {kernel: sum, order: 0, eta: 8}}
      - {id: sum_second, claim: "K = m₁ + m₂: second moment, worst up to η = 8", reference: 1,
         tolerance: 5%, measure: kernel_moment, at: {kernel: sum, order: 2, eta: 8}}
      - {id: product_number, claim: "K = m₁ m₂: number, worst up to η = 0.8", reference: 1,
         tolerance: 2%, measure: kernel_moment, at: {kernel: product, order: 0, eta: 0.8}}
      - {id: product_second, claim: "K = m₁ m₂: second moment, likewise", reference: 1,
         tolerance: 5%, measure: kernel_moment, at: {kernel: product, order: 2, eta: 0.8}}

  - title: Steady cascade
    claims:
      - {id: slope_minus_039, claim: "q from 1 µm to 1 m for p = −0.39", reference: 3.674,
         tolerance: 0.05, measure: mean_slope, at: {p: -0.39, below: 1e-3}, note: "q = (21 + p) / (6 + p)."}
      - {id: slope_minus_02, claim: "q for p = −0.2", reference: 3.586,
         tolerance: 0.05, measure: mean_slope, at: {p: -0.2, below: 1e-3}}
      - {id: slope_0, claim: "q for p = 0", reference: 3.5,
         tolerance: 0.05, measure: mean_slope, at: {p: 0, below: 1e-3}}
      - {id: slope_02, claim: "q for p = 0.2", reference: 3.419,
         tolerance: 0.05, measure: mean_slope, at: {p: 0.2, below: 1e-3}}
      - {id: slope_05, claim: "q for p = 0.5", reference: 3.308,
         tolerance: 0.05, measure: mean_slope, at: {p: 0.5, below: 1e-3}}
      - {id: waves, claim: "waves: the largest error of q between two batches, for any p", reference: 0,
         tolerance: 0.05, measure: largest_wave, at: {below: 1e-3}}
      - {id: flux, claim: "mass flux over that of Kobayashi & Tanaka (2010)", reference: 1,
         tolerance: 10%, measure: mass_flux, at: {below: 1e-3}}

  - title: A belt at fixed speeds
    claims:
      - {id: belt_left_10, claim: "share of the mass left at 10 Myr", reference: 0.844,
         tolerance: 10%, measure: belt_share, at: {edge: sharp, time: 1e7},
         note: "The reference is a separate single-zone code with the same formulae, and nothing below 1 mm."}
      - {id: belt_left_100, claim: "left at 100 Myr", reference: 0.684,
         tolerance: 10%, measure: belt_share, at: {edge: sharp, time: 1e8}}
      - {id: belt_left_1000, claim: "left at 1 Gyr", reference: 0.357,
         tolerance: 10%, measure: belt_share, at: {edge: sharp, time: 1e9}}
      - {id: belt_small_10, claim: "share in bodies below 10 m at 10 Myr", reference: 0.0139,
         tolerance: 10%, measure: belt_share, at: {edge: sharp, time: 1e7, below: 0.01}}
      - {id: belt_small_100, claim: "below 10 m at 100 Myr", reference: 0.00595,
         tolerance: 10%, measure: belt_share, at: {edge: sharp, time: 1e8, below: 0.01}}
      - {id: belt_small_1000, claim: "below 10 m at 1 Gyr", reference: 0.00240,
         tolerance: 10%, measure: belt_share, at: {edge: sharp, time: 1e9, below: 0.01}}
      - {id: belt_open_left, claim: "default lower edge: left at 1 Gyr", reference: 0.357,
         tolerance: 10%, measure: belt_share, at: {edge: open, time: 1e9}}
      - {id: belt_open_small, claim: "default lower edge: below 10 m at 1 Gyr", reference: 0.00240,
         tolerance: 10%, measure: belt_share, at: {edge: open, time: 1e9, below: 0.01},
         note: "By default, grains below 1 mm go on eroding those above."}

  - title: Wetherill & Stewart (1993)
    claims:
      - {id: runaway_early, claim: "largest mass at 10⁴ yr", reference: [1.6e24, 5.0e24], unit: g,
         tolerance: factor 3, measure: runaway_mass, at: {time: 1e4},
         note: "As redone by Morbidelli et al. (2009), read off a figure. Their runs probably have gas drag."}
      - {id: runaway_middle, claim: "largest mass at 5×10⁴ yr", reference: [2.5e25, 7.9e25], unit: g,
         tolerance: factor 3, measure: runaway_mass, at: {time: 5e4}}
      - {id: runaway_late, claim: "largest mass at 1.5×10⁵ yr", reference: [1.0e26, 2.5e26], unit: g,
         tolerance: factor 3, measure: runaway_mass, at: {time: 1.5e5}}

  - title: Kenyon & Bromley (2004), set-up as we recall it
    claims:
      - {id: planets_35au, claim: "time to 1000 km over (a / 30 au)³, at 35 au", reference: [15, 20], unit: Myr,
         tolerance: factor 3, measure: growth_time, at: {radius: 1000, distance: 35}}
      - {id: planets_70au, claim: "the same at 70 au", reference: [15, 20], unit: Myr,
         tolerance: factor 3, measure: growth_time, at: {radius: 1000, distance: 70},
         note: "The earliest of three neighbouring annuli, since some never make such a body."}
      - {id: planets_140au, claim: "the same at 140 au", reference: [15, 20], unit: Myr,
         tolerance: factor 3, measure: growth_time, at: {radius: 1000, distance: 140}}

  - title: Kenyon & Bromley (2010), set-up as we recall it
    claims:
      - {id: final_35au, claim: "largest radius at 10 Gyr, at 35 au", reference: [1500, 11500], unit: km,
         tolerance: factor 3, measure: final_radius, at: {distance: 35}}
      - {id: final_70au, claim: "the same at 70 au", reference: [1500, 11500], unit: km,
         tolerance: factor 3, measure: final_radius, at: {distance: 70}}
      - {id: final_140au, claim: "the same at 140 au", reference: [1500, 11500], unit: km,
         tolerance: factor 3, measure: final_radius, at: {distance: 140}}
      - {id: share_in_planets, claim: "share of the starting mass that ends above 1000 km", reference: 10, unit: "%",
         tolerance: below, measure: share_in_planets, at: {radius: 1000}}

  - title: Kenyon & Bromley (2017), set-up as we recall it
    claims:
      - {id: late_radius, claim: "γ of r_max ∝ t^−γ, from 0.1 to 100 Myr", reference: [0.1, 0.2],
         tolerance: factor 3, measure: late_exponent, at: {case: default, quantity: radius, start: 1e5, stop: 1e8},
         note: "The default mass grid wears the largest bodies down too fast once 99.99% of the mass is gone; compare the rows for δ = 1.19."}
      - {id: late_mass, claim: "γ of M ∝ t^−(1+γ)", reference: [0.1, 0.2],
         tolerance: factor 3, measure: late_exponent, at: {case: default, quantity: mass, start: 1e5, stop: 1e8}}
      - {id: late_luminosity, claim: "γ of L ∝ t^−(1+γ/2)", reference: [0.1, 0.2],
         tolerance: factor 3, measure: late_exponent, at: {case: default, quantity: luminosity, start: 1e5, stop: 1e8}}
      - {id: late_radius_fine, claim: "γ of r_max, with δ = 1.19", reference: [0.1, 0.2],
         tolerance: factor 3, measure: late_exponent, at: {case: finer_masses, quantity: radius, start: 1e5, stop: 1e8}}
      - {id: late_mass_fine, claim: "γ of M, with δ = 1.19", reference: [0.1, 0.2],
         tolerance: factor 3, measure: late_exponent, at: {case: finer_masses, quantity: mass, start: 1e5, stop: 1e8}}
      - {id: late_luminosity_fine, claim: "γ of L, with δ = 1.19", reference: [0.1, 0.2],
         tolerance: factor 3, measure: late_exponent, at: {case: finer_masses, quantity: luminosity, start: 1e5, stop: 1e8}}

  - title: Convergence
    claims:
      - {id: time_finer_masses, claim: "half the ln δ: time to 1000 km over the default's", reference: 1,
         tolerance: 20%, measure: growth_time_change, at: {case: finer_masses, radius: 1000}}
      - {id: time_more_annuli, claim: "twice the annuli: time to 1000 km", reference: 1,
         tolerance: 20%, measure: growth_time_change, at: {case: more_annuli, radius: 1000}}
      - {id: dust_finer_masses, claim: "half the ln δ: mass below 1 mm, worst from 100 Myr to 1 Gyr", reference: 1,
         tolerance: 10%, measure: dust_change, at: {case: finer_masses, start: 1e8, stop: 1e9}}
      - {id: dust_more_annuli, claim: "twice the annuli: mass below 1 mm, worst from 100 Myr to 1 Gyr", reference: 1,
         tolerance: 10%, measure: dust_change, at: {case: more_annuli, start: 1e8, stop: 1e9},
         note: "The burst of growth is chaotic, and ends later on this grid. The dust is within 10% from about 300 Myr on."}
      - {id: early_dust_finer_masses, claim: "half the ln δ: mass below 1 mm, worst from 1 to 100 Myr", reference: 1,
         measure: dust_change, at: {case: finer_masses, start: 1e6, stop: 1e8},
         note: "The dust changes a hundredfold within 20 Myr, so a small shift in time makes a large ratio."}
      - {id: early_dust_more_annuli, claim: "twice the annuli: mass below 1 mm, worst from 1 to 100 Myr", reference: 1,
         measure: dust_change, at: {case: more_annuli, start: 1e6, stop: 1e8}}

  - title: Kenyon & Bromley (2001), stirring times
    claims:
      - {id: stirring_35au, claim: "Fig. 7 with collisions: time for 5 m bodies to reach 100 m/s at 35 au",
         paper: 10, unit: Myr, tolerance: factor 2,
         measure: stirring_time, at: {case: collisions, radius: 0.005, distance: 35},
         note: "The paper expects times close to its own, after changes of 25-50% each way. We read that as a factor of 2."}
      - {id: stirring_70au, claim: "the same at 70 au", paper: 100, unit: Myr, tolerance: factor 2,
         measure: stirring_time, at: {case: collisions, radius: 0.005, distance: 70}}
      - {id: stirring_140au, claim: "the same at 140 au", paper: 1000, unit: Myr, tolerance: below 2000,
         measure: stirring_time, at: {case: collisions, radius: 0.005, distance: 140}}
      - {id: change_all, claim: "that time at 70 au over the one in our Fig. 7", paper: 1, tolerance: factor 2,
         measure: stirring_time_change, at: {case: collisions, over: paper, radius: 0.005, distance: 70}}
      - {id: change_model, claim: "its factor from the change of model alone", reference: 1,
         measure: stirring_time_change, at: {case: newer_model, over: paper, radius: 0.005, distance: 70}}
      - {id: change_collisions, claim: "its factor from collisions alone", paper: [0.5, 0.75],
         measure: stirring_time_change, at: {case: collisions, over: newer_model, radius: 0.005, distance: 70}}
      - {id: change_collisions_500m, claim: "that factor for 500 m bodies", paper: [0.5, 0.75],
         measure: stirring_time_change, at: {case: collisions, over: newer_model, radius: 0.5, distance: 70}}
      - {id: finer_change_all, claim: "starting with δ = 2: the time at 70 au over the one in our Fig. 7",
         paper: 1, tolerance: factor 2,
         measure: stirring_time_change, at: {case: finer_collisions, over: paper, radius: 0.005, distance: 70},
         note: "The cause is the starting sizes, not the collisions; see the next two rows."}
      - {id: finer_change_masses, claim: "its factor from δ = 2 alone", paper: [1.25, 1.5],
         measure: stirring_time_change, at: {case: finer_masses, over: newer_model, radius: 0.005, distance: 70},
         note: "Finer batches put less mass in the largest bodies. The paper's Fig. 8 gives a factor of 1.44 in V,
           and the time goes as its fourth power, 4.3."}
      - {id: finer_change_collisions, claim: "its factor from collisions alone", paper: [0.5, 0.75],
         measure: stirring_time_change, at: {case: finer_collisions, over: finer_masses, radius: 0.005, distance: 70}}

  - title: Kenyon & Bromley (2001), lifetime
    claims:
      - {id: lifetime, claim: "1 km bodies at 100 au: time to lose half the mass", paper: 500, unit: Myr,
         tolerance: factor 3, measure: half_life, at: {case: default},
         note: &weaker "With the default strength such an impact destroys both bodies, and the debris erodes the rest.
           The last two rows take the paper's assumptions instead."}
      - {id: lifetime_damped, claim: "the same, with speeds free to change", paper: 500, unit: Myr,
         tolerance: factor 3, measure: half_life, at: {case: damped},
         note: *weaker}
      - {id: lifetime_strong, claim: "the same, with the paper's f_ej = 0.2 at 175 m/s", paper: 500, unit: Myr,
         tolerance: factor 3, measure: half_life, at: {case: strong}}
      - {id: lifetime_no_debris, claim: "the same, with that f_ej and debris removed at once", paper: 500, unit: Myr,
         tolerance: factor 3, measure: half_life, at: {case: no_debris}}
