# The numbers of Kenyon & Bromley (2001). The scorecard compares with them and the figures mark
# them; no simulation reads them. docs/paper.md describes the keys. The tolerances were set from
# the deviations of a prototype, so they guard against regression and are no independent test.

shattering_speed: 100 m/s

topics:
  - title: "Sections 2 and 3.1: the model and its closed forms"
    claims:
      - {id: horizontal_speed, claim: "h / e V_K", paper: 0.79,
         measure: speed_coefficient, at: {e: 1, i: 0}}
      - {id: vertical_speed, claim: "v / i V_K", paper: 0.71,
         measure: speed_coefficient, at: {e: 0, i: 1}}
      - {id: cold_start, claim: "change of V at 10 Myr when e₀ is far below 0.001", paper: 0, unit: "%",
         measure: speed_range, at: {study: cold_start, time: 1e7},
         note: "The paper says fairly independent. r_max = 500 km, 70 au, x = 1."}
      - {id: eq4_coefficient, claim: "eq. (4), coefficient", paper: 6, measure: impact_coefficient}
      - {id: eq5_coefficient, claim: "eq. (5), coefficient", paper: 800, unit: m/s, tolerance: 10%,
         measure: impact_speed, at: {fraction: 1}, note: "The paper rounds eq. (4) up."}
      - {id: eq5_exponent, claim: "eq. (5), exponent of f_ej", paper: 0.9444, measure: impact_exponent}
      - {id: impact_10, claim: "impact speed for f_ej = 0.1", paper: 90, unit: m/s, tolerance: 10%,
         measure: impact_speed, at: {fraction: 0.1}}
      - {id: impact_20, claim: "impact speed for f_ej = 0.2", paper: 175, unit: m/s, tolerance: 10%,
         measure: impact_speed, at: {fraction: 0.2}}
      - {id: impact_50, claim: "impact speed for f_ej = 0.5", paper: 400, unit: m/s, tolerance: 10%,
         measure: impact_speed, at: {fraction: 0.5}}
      - {id: body_speed_20, claim: "each body's speed for f_ej = 0.2", paper: 125, unit: m/s,
         measure: speed_for_impact, at: {fraction: 0.2}}
      - {id: mass_1km, claim: "mass of a 1 km body", paper: 6.3e15, unit: g,
         measure: mass_of_body, at: {radius: 1, density: 1.5}}
      - {id: mass_100km, claim: "mass of a 100 km body", paper: 6.3e21, unit: g,
         measure: mass_of_body, at: {radius: 100, density: 1.5}}
      - {id: height_coefficient, claim: "H Ω / V", paper: 0.64,
         measure: height_coefficient, at: {inclination_ratio: 0.5},
         note: "At the starting i/e = 0.5. The paper's value needs i/e = 0.57."}
      - {id: lifetime_1msun, claim: "eq. (8), lifetime round 1 M☉", paper: 500, unit: Myr,
         measure: nebula_lifetime, at: {star_mass: 1, distance: 100, radius: 1, density: 1.5, fraction: 0.2},
         note: "Eq. (7) evaluated; eq. (8) rounds up and names no stellar mass."}
      - {id: lifetime_3msun, claim: "eq. (8), lifetime round 3 M☉", paper: 500, unit: Myr,
         measure: nebula_lifetime, at: {star_mass: 3, distance: 100, radius: 1, density: 1.5, fraction: 0.2},
         note: "The star of the paper's runs. Eq. (8) fits 1 M☉ better."}
      - {id: covering_slow, claim: "H/2a at 100 au and 100 m/s", paper: 0.01,
         measure: covering_fraction, at: {star_mass: 1, distance: 100, speed: 100},
         note: "Round 1 M☉; 3 M☉ gives √3 times less."}
      - {id: covering_fast, claim: "H/2a at 100 au and 200 m/s", paper: 0.02,
         measure: covering_fraction, at: {star_mass: 1, distance: 100, speed: 200}}
      - {id: luminosity_thin, claim: "L_th/L★ at τ = 0.001", paper: 1e-5,
         measure: thermal_ratio, at: {star_mass: 1, distance: 100, speed: 100, optical_depth: 1e-3, albedo: 0.1},
         note: "The paper gives orders of magnitude. 100 m/s and ω = 0.1."}
      - {id: luminosity_thick, claim: "L_th/L★ at τ = 1", paper: 1e-2,
         measure: thermal_ratio, at: {star_mass: 1, distance: 100, speed: 100, optical_depth: 1, albedo: 0.1}}

  - title: "Section 3.2: one size (Figs. 1-4)"
    claims:
      - {id: single_1km_growth, claim: "1 km: rise of V in 1 Gyr, x ≤ 1", paper: 0, unit: "%",
         tolerance: below 10, measure: growth, at: {radius: 1, heaviest: 1, time: 1e9}}
      - {id: single_1km_growth_massive, claim: "1 km: rise of V in 1 Gyr, x ≤ 10", paper: 0, unit: "%",
         measure: growth, at: {radius: 1, heaviest: 10, time: 1e9},
         note: "The paper says no evolution; its own 10 km law, with V⁴ ∝ m x, also gives a rise at 35 au."}
      - {id: single_10km_speed, claim: "10 km: V at 1 Gyr, 70 au, x = 1", paper: 13, unit: m/s, tolerance: 25%,
         measure: speed, at: {study: single_size, radius: 10, distance: 70, x: 1, time: 1e9},
         note: &excess "The narrow grids are faster than the paper's, for an unknown reason."}
      - {id: single_10km_x, claim: "10 km: exponent of x", paper: 0.25, tolerance: 0.06,
         measure: single_size_law, at: {radius: 10, time: 1e9, parameter: x},
         note: "Fitted for x ≥ 0.1; at x = 0.01 the paper's law lies below the starting V."}
      - {id: single_10km_a, claim: "10 km: exponent of a", paper: -0.75, tolerance: 0.06,
         measure: single_size_law, at: {radius: 10, time: 1e9, parameter: distance}}
      - {id: single_100km_speed, claim: "100 km: V at 1 Gyr, 70 au, x = 1", paper: 60, unit: m/s, tolerance: 25%,
         measure: speed, at: {study: single_size, radius: 100, distance: 70, x: 1, time: 1e9}, note: *excess}
      - {id: single_100km_x, claim: "100 km: exponent of x", paper: 0.25, tolerance: 0.06,
         measure: single_size_law, at: {radius: 100, time: 1e9, parameter: x}}
      - {id: single_100km_a, claim: "100 km: exponent of a", paper: -0.75, tolerance: 0.06,
         measure: single_size_law, at: {radius: 100, time: 1e9, parameter: distance}}
      - {id: single_100km_massive, claim: "100 km: time to 100 m/s at 35 au, x = 10", paper: 100, unit: Myr,
         measure: narrow_shattering_time, at: {study: single_size, radius: 100, distance: 35, x: 10},
         note: &fourth_power "A time goes as V⁻⁴, so 20% in V is a factor of two."}
      - {id: disk_10km_over_narrow, claim: "10 km: full disk over narrow grid, 70 au", paper: 1.1,
         measure: disk_over_narrow, at: {study: single_size, radius: 10, distance: 70, time: 1e9},
         note: "These orbits are much narrower than the grid, which therefore loses almost no stirring."}
      - {id: disk_100km_over_narrow, claim: "100 km: full disk over narrow grid, 70 au", paper: 1.2, tolerance: 10%,
         measure: disk_over_narrow, at: {study: single_size, radius: 100, distance: 70, time: 1e9}}
      - {id: disk_10km_speed, claim: "10 km, full disk: V at 1 Gyr, 70 au", paper: 15, unit: m/s,
         measure: disk_speed, at: {study: single_size, radius: 10, distance: 70, time: 1e9},
         note: "The paper says 15% of the shattering speed, and names no distance."}
      - {id: disk_100km_front, claim: "100 km, full disk: 100 m/s at 1 Gyr out to", paper: 45, unit: au, tolerance: 25%,
         measure: disk_front, at: {study: single_size, radius: 100, time: 1e9},
         note: &front "This distance goes as V^(4/3), which enlarges a difference in V."}
      - {id: single_fastest, claim: "full disks of one size never reach", paper: 200, unit: m/s, tolerance: below,
         measure: fastest, at: {study: single_size_disk, time: 1e9}}
      - {id: single_fastest_narrow, claim: "highest V of the narrow grids", paper: 200, unit: m/s,
         measure: fastest, at: {study: single_size, time: 1e9},
         note: "At x = 10. The paper's bound rests on Figs. 3-4, which have x = 1."}
      - {id: disk_10km_v_slope, claim: "10 km, full disk: slope of V", paper: -0.75, tolerance: 0.05,
         measure: disk_slope, at: {study: single_size, radius: 10, variable: velocity, time: 1e9}}
      - {id: disk_10km_h_slope, claim: "10 km, full disk: slope of H", paper: 0.75, tolerance: 0.05,
         measure: disk_slope, at: {study: single_size, radius: 10, variable: scale_height, time: 1e9}}
      - {id: disk_100km_v_slope, claim: "100 km, full disk: slope of V", paper: -0.75, tolerance: 0.05,
         measure: disk_slope, at: {study: single_size, radius: 100, variable: velocity, time: 1e9}}
      - {id: disk_100km_h_slope, claim: "100 km, full disk: slope of H", paper: 0.75, tolerance: 0.05,
         measure: disk_slope, at: {study: single_size, radius: 100, variable: scale_height, time: 1e9}}
      - {id: disk_10km_height, claim: "10 km: H/2a at 1 Gyr, 70 au, as a tenth of section 3.1's", paper: [0.1, 0.2], unit: "%",
         measure: disk_starlight, at: {study: single_size, radius: 10, distance: 70, time: 1e9},
         note: "Section 3.1's H/2a belongs to 1 M☉, and these runs have 3 M☉."}
      - {id: disk_10km_starlight, claim: "10 km, full disk: starlight intercepted at 1 Gyr", paper: 0.02, unit: "%",
         measure: disk_starlight, at: {study: single_size, radius: 10, distance: 70, time: 1e9},
         note: &starlight "Ours is H/2a at 70 au. The paper's own speeds also give about three times its figure, which may hold an albedo."}
      - {id: disk_100km_starlight, claim: "100 km, full disk: starlight intercepted at 1 Gyr", paper: [0.1, 0.2], unit: "%",
         measure: disk_starlight, at: {study: single_size, radius: 100, distance: 70, time: 1e9}, note: *starlight}
      - {id: binding_factor, claim: "100 km: gravity raises the shattering speed by", paper: [2, 3],
         measure: binding_factor, at: {radius: 100, density: 1.5},
         note: "The paper gives no formula. Ours is (3/5) Gm/r of the merged pair."}
      - {id: nebula_density, claim: "Σ at 1 au in the captions of Figs. 3-7", paper: 60, unit: g/cm²,
         measure: disk_surface_density, at: {study: single_size, distance: 70},
         note: "The runs take the text's 0.1 g/cm² at 70 au."}
      - {id: outer_edge, claim: "outer edge of the full disks", paper: 150, unit: au,
         measure: disk_outer_edge, at: {study: single_size},
         note: "128 annuli of Δa/a = 0.0125 from 30 au end short of it."}

  - title: "Section 3.3: a size distribution (Figs. 5-8)"
    claims:
      - {id: eq9_early, claim: "eq. (9) at 100 Myr", paper: 25, unit: m/s, tolerance: 25%,
         measure: distribution_law, at: {x: 1, time: 1e8, parameter: amplitude}, note: *excess}
      - {id: eq9_late, claim: "eq. (9) at 1 Gyr", paper: 41, unit: m/s, tolerance: 25%,
         measure: distribution_law, at: {x: 1, time: 1e9, parameter: amplitude}, note: *excess}
      - {id: eq10_early, claim: "eq. (10) at 100 Myr", paper: 40, unit: m/s, tolerance: 30%,
         measure: distribution_law, at: {x: 10, time: 1e8, parameter: amplitude}, note: *excess}
      - {id: eq10_late, claim: "eq. (10) at 1 Gyr", paper: 65, unit: m/s, tolerance: 30%,
         measure: distribution_law, at: {x: 10, time: 1e9, parameter: amplitude}, note: *excess}
      - {id: eq9_early_r, claim: "eq. (9) at 100 Myr: exponent of r", paper: 0.65, tolerance: 0.07,
         measure: distribution_law, at: {x: 1, time: 1e8, parameter: radius}}
      - {id: eq9_late_r, claim: "eq. (9) at 1 Gyr: exponent of r", paper: 0.65, tolerance: 0.07,
         measure: distribution_law, at: {x: 1, time: 1e9, parameter: radius}}
      - {id: eq10_early_r, claim: "eq. (10) at 100 Myr: exponent of r", paper: 0.65, tolerance: 0.07,
         measure: distribution_law, at: {x: 10, time: 1e8, parameter: radius}}
      - {id: eq10_late_r, claim: "eq. (10) at 1 Gyr: exponent of r", paper: 0.65, tolerance: 0.07,
         measure: distribution_law, at: {x: 10, time: 1e9, parameter: radius}}
      - {id: eq9_early_a, claim: "eq. (9) at 100 Myr: exponent of a", paper: -0.70, tolerance: 0.05,
         measure: distribution_law, at: {x: 1, time: 1e8, parameter: distance}}
      - {id: eq9_late_a, claim: "eq. (9) at 1 Gyr: exponent of a", paper: -0.70, tolerance: 0.05,
         measure: distribution_law, at: {x: 1, time: 1e9, parameter: distance}}
      - {id: eq10_early_a, claim: "eq. (10) at 100 Myr: exponent of a", paper: -0.70, tolerance: 0.05,
         measure: distribution_law, at: {x: 10, time: 1e8, parameter: distance}}
      - {id: eq10_late_a, claim: "eq. (10) at 1 Gyr: exponent of a", paper: -0.70, tolerance: 0.05,
         measure: distribution_law, at: {x: 10, time: 1e9, parameter: distance}}
      - {id: eq9_residual, claim: "eq. (9): worst residual", paper: 5, unit: "%", tolerance: below,
         measure: worst_residual, at: {x: 1}}
      - {id: eq10_residual, claim: "eq. (10): worst residual", paper: 5, unit: "%", tolerance: below,
         measure: worst_residual, at: {x: 10}}
      - {id: small_share_speed, claim: "bodies of 1 km and less share V: widest range", paper: 0, unit: "%",
         tolerance: below 2, measure: small_speed_range, at: {largest: 1, time: 1e9},
         note: "The paper says nearly identical; the bound is our reading."}
      - {id: largest_slower, claim: "small bodies' V over the largest's: least ratio", paper: 2, tolerance: above,
         measure: small_over_largest, at: {time: 1e9}}
      - {id: narrow_500km_outer, claim: "r_max = 500 km: time to 100 m/s at 140 au, x = 1", paper: 1000, unit: Myr,
         measure: narrow_shattering_time, at: {study: distribution, radius: 500, distance: 140, x: 1},
         note: "The paper says 1 Gyr or less, but its eq. (9) also stays below 100 m/s here. The full disk gets there."}
      - {id: narrow_500km_massive, claim: "r_max = 500 km: time to 100 m/s at 70 au, x = 10", paper: [10, 20], unit: Myr,
         measure: narrow_shattering_time, at: {study: distribution, radius: 500, distance: 70, x: 10},
         note: "From the introduction, which names no distance."}
      - {id: narrow_200km_inner, claim: "r_max = 200 km stirs a massive disk at 35 au", paper: 100, unit: m/s,
         tolerance: above, measure: speed, at: {study: distribution, radius: 200, distance: 35, x: 10, time: 1e9}}
      - {id: narrow_200km_outer, claim: "r_max = 200 km fails to stir it at 140 au", paper: 100, unit: m/s,
         tolerance: below, measure: speed, at: {study: distribution, radius: 200, distance: 140, x: 10, time: 1e9}}
      - {id: narrow_200km_light, claim: "r_max = 200 km fails to stir x = 1 at 70 au", paper: 100, unit: m/s,
         tolerance: below, measure: speed, at: {study: distribution, radius: 200, distance: 70, x: 1, time: 1e9},
         note: "At 35 au both eq. (9) and our run pass 100 m/s."}
      - {id: distribution_100km_front, claim: "r_max = 100 km, full disk: 100 m/s at 1 Gyr out to", paper: [35, 40], unit: au,
         tolerance: 15%, measure: disk_front, at: {study: distribution, radius: 100, time: 1e9}}
      - {id: distribution_500km_35au, claim: "r_max = 500 km, full disk: V at 35 au, 10 Myr", paper: 100, unit: m/s,
         tolerance: 15%, measure: disk_speed, at: {study: distribution, radius: 500, distance: 35, time: 1e7}}
      - {id: distribution_500km_70au, claim: "r_max = 500 km, full disk: V at 70 au, 100 Myr", paper: 100, unit: m/s,
         tolerance: 15%, measure: disk_speed, at: {study: distribution, radius: 500, distance: 70, time: 1e8}}
      - {id: distribution_500km_140au, claim: "r_max = 500 km, full disk: V at 140 au, 1 Gyr", paper: 100, unit: m/s,
         tolerance: 15%, measure: disk_speed, at: {study: distribution, radius: 500, distance: 140, time: 1e9}}
      - {id: shattering_35au, claim: "r_max = 500 km, full disk: time to 100 m/s at 35 au", paper: 10, unit: Myr,
         measure: disk_shattering_time, at: {study: distribution, radius: 500, distance: 35}}
      - {id: shattering_70au, claim: "r_max = 500 km, full disk: time to 100 m/s at 70 au", paper: 100, unit: Myr,
         measure: disk_shattering_time, at: {study: distribution, radius: 500, distance: 70}, note: *fourth_power}
      - {id: shattering_140au, claim: "r_max = 500 km, full disk: time to 100 m/s at 140 au", paper: 1000, unit: Myr,
         tolerance: below, measure: disk_shattering_time, at: {study: distribution, radius: 500, distance: 140}}
      - {id: distribution_100km_over_narrow, claim: "r_max = 100 km: full disk over narrow grid, 70 au", paper: 1,
         tolerance: above, measure: disk_over_narrow, at: {study: distribution, radius: 100, distance: 70, time: 1e9}}
      - {id: distribution_500km_over_narrow, claim: "r_max = 500 km: full disk over narrow grid, 70 au", paper: 1,
         tolerance: above, measure: disk_over_narrow, at: {study: distribution, radius: 500, distance: 70, time: 1e9}}
      - {id: distribution_100km_v_slope, claim: "r_max = 100 km, full disk: slope of V", paper: -0.75, tolerance: 0.05,
         measure: disk_slope, at: {study: distribution, radius: 100, variable: velocity, time: 1e9}}
      - {id: distribution_100km_h_slope, claim: "r_max = 100 km, full disk: slope of H", paper: 0.75, tolerance: 0.05,
         measure: disk_slope, at: {study: distribution, radius: 100, variable: scale_height, time: 1e9}}
      - {id: distribution_500km_v_slope, claim: "r_max = 500 km, full disk: slope of V", paper: -0.75, tolerance: 0.05,
         measure: disk_slope, at: {study: distribution, radius: 500, variable: velocity, time: 1e9}}
      - {id: distribution_500km_h_slope, claim: "r_max = 500 km, full disk: slope of H", paper: 0.75, tolerance: 0.05,
         measure: disk_slope, at: {study: distribution, radius: 500, variable: scale_height, time: 1e9}}
      - {id: distribution_500km_starlight, claim: "r_max = 500 km: starlight intercepted at 50-100 Myr", paper: 0.1, unit: "%",
         measure: disk_starlight, at: {study: distribution, radius: 500, distance: 70, time: 7.5e7},
         note: &more_starlight "Ours is H/2a at 70 au. The paper's own speeds also give several times its figure."}
      - {id: distribution_100km_starlight, claim: "r_max = 100 km: starlight intercepted at 0.5-1 Gyr", paper: 0.1, unit: "%",
         measure: disk_starlight, at: {study: distribution, radius: 100, distance: 70, time: 7.5e8}, note: *more_starlight}
      - {id: delta_1000, claim: "Fig. 8: V at 100 Myr, δ = 1000", paper: 190, unit: m/s, tolerance: 20%,
         measure: speed, at: {study: mass_spacing, delta: 1000, time: 1e8}, note: *excess}
      - {id: delta_5.6, claim: "Fig. 8: V at 100 Myr, δ = 5.6", paper: 144, unit: m/s, tolerance: 20%,
         measure: speed, at: {study: mass_spacing, delta: 5.6, time: 1e8}, note: *excess}
      - {id: delta_2, claim: "Fig. 8: V at 100 Myr, δ = 2", paper: 132, unit: m/s, tolerance: 20%,
         measure: speed, at: {study: mass_spacing, delta: 2, time: 1e8}, note: *excess}
      - {id: delta_5.6_ratio, claim: "Fig. 8: δ = 5.6 over δ = 1000", paper: 0.7579, tolerance: 5%,
         measure: speed_ratio, at: {delta: 5.6, over: 1000, time: 1e8}}
      - {id: delta_2_ratio, claim: "Fig. 8: δ = 2 over δ = 1000", paper: 0.6947, tolerance: 5%,
         measure: speed_ratio, at: {delta: 2, over: 1000, time: 1e8}}
      - {id: delta_error, claim: "error in V from the mass spacing, at 100 Myr", paper: 50, unit: "%", tolerance: below,
         measure: speed_range, at: {study: mass_spacing, time: 1e8}}

  - title: "Appendix: tests (Figs. 9-16)"
    claims:
      - {id: hot_hill_radius, claim: "Figs. 9-11: R_H", paper: 0.0007, unit: au,
         measure: hill_radius, at: {study: grid_spacing}}
      - {id: hot_density, claim: "Figs. 9-11: Σ", paper: 10, unit: g/cm²,
         measure: ring_surface_density, at: {study: grid_spacing}}
      - {id: grid_spacing, claim: "Figs. 9-10: 20, 40 and 80 annuli differ in the centre by", paper: 0, unit: "%",
         tolerance: below 2, measure: disagreement, at: {study: grid_spacing}}
      - {id: bow, claim: "Fig. 10: edges over centre at 20,000 yr", paper: 1, tolerance: below,
         measure: edge_over_centre, at: {study: grid_spacing, annuli: 80, time: 2e4}}
      - {id: hill_scaling, claim: "Fig. 11: scaled curves differ by", paper: 1, unit: "%", tolerance: below 3,
         measure: disagreement, at: {study: hill_scaling}}
      - {id: count_b, claim: "Fig. 11: bodies of case (b) in the unscaled ring", paper: 400,
         measure: scaled_count, at: {case: b}}
      - {id: count_c, claim: "Fig. 11: bodies of case (c) in the unscaled ring", paper: 4e5,
         measure: scaled_count, at: {case: c}}
      - {id: cold_hill_radius, claim: "Figs. 12-16: R_H", paper: 0.003235, unit: au,
         measure: hill_radius, at: {study: low_velocity}}
      - {id: cold_density, claim: "Figs. 12-16: Σ", paper: 10, unit: g/cm²,
         measure: ring_surface_density, at: {study: low_velocity}}
      - {id: swarm_100yr, claim: "Fig. 12 at 100 yr", paper: 0.7, unit: R_H/a₀, tolerance: 12%,
         measure: small_bodies, at: {study: low_velocity, annuli: 35, time: 100}}
      - {id: swarm_800yr, claim: "Fig. 12 at 800 yr", paper: 1.27, unit: R_H/a₀, tolerance: 12%,
         measure: small_bodies, at: {study: low_velocity, annuli: 35, time: 800}}
      - {id: swarm_2000yr, claim: "Fig. 12 at 2000 yr", paper: 1.63, unit: R_H/a₀, tolerance: 12%,
         measure: small_bodies, at: {study: low_velocity, annuli: 35, time: 2000}}
      - {id: swarm_grids, claim: "Fig. 12: 35 and 70 annuli differ in the centre by", paper: 0, unit: "%",
         measure: disagreement, at: {study: low_velocity}, note: "The paper says small."}
      - {id: swarm_edges, claim: "Fig. 12: edges over centre at 2000 yr", paper: 1, tolerance: below,
         measure: edge_over_centre, at: {study: low_velocity, annuli: 35, time: 2000}}
      - {id: plateau, claim: "Fig. 13: half-width of the plateau at 2000 yr", paper: [3, 4], unit: R_H, tolerance: 25%,
         measure: plateau, at: {case: one, annuli: 35, time: 2000},
         note: "To the last annulus within 5% of the level at the large body. The tolerance is our reading of about."}
      - {id: plateau_annuli, claim: "Fig. 13: annuli in the plateau", paper: 9,
         measure: plateau_annuli, at: {case: one, annuli: 35, time: 2000}}
      - {id: plateau_ratio, claim: "Fig. 14: plateau over that of Fig. 13", paper: 2, tolerance: 25%,
         measure: plateau_ratio, at: {case: wide_pair, over: one, annuli: 35, time: 2000},
         note: "The tolerance is our reading of roughly twice."}
      - {id: plateau_flat, claim: "Fig. 14: highest over lowest in the plateau", paper: 0, unit: "%",
         measure: plateau_roughness, at: {case: wide_pair, annuli: 35, time: 2000},
         note: "The paper says flat. Ours has a hump at a₀, which both large bodies reach."}
      - {id: close_pair_small, claim: "Fig. 15 at 2000 yr: small bodies", paper: 5.5, unit: R_H/a₀, tolerance: 10%,
         measure: small_bodies, at: {study: embryos, case: close_pair, annuli: 35, time: 2000}}
      - {id: close_pair_large, claim: "Fig. 15 at 2000 yr: large bodies", paper: 2, unit: R_H/a₀, tolerance: 25%,
         measure: large_bodies, at: {case: close_pair, annuli: 35, time: 2000}}
      - {id: eight_small, claim: "Fig. 16 at 2000 yr: small bodies", paper: 6.5, unit: R_H/a₀, tolerance: 10%,
         measure: small_bodies, at: {study: embryos, case: eight, annuli: 35, time: 2000}}
      - {id: eight_large, claim: "Fig. 16 at 2000 yr: large bodies", paper: 3, unit: R_H/a₀, tolerance: 20%,
         measure: large_bodies, at: {case: eight, annuli: 35, time: 2000},
         note: "The mean of all eight, of which the outer two are the slowest. The paper gives one digit."}
