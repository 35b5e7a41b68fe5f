# Every calculation of Kenyon & Bromley (2001). docs/paper.md gives the reasons for each choice.

paper:
  claims: claims.yaml

collision_checks:
  nbody_notes:
    embryo_bodies_count: Too few bodies merge; the cause is not known.
    embryo_bodies_i: Beside one dominant body the swarm is not Rayleigh's, which may be the cause.

bases:
  # 16 annuli with δa/a = 0.001, in a minimum-mass nebula round an A star.
  narrow_grid: &debris_disk
    model: kb2001
    star: {mass: 3 Msun}
    grid: {inner: 69.44 au, outer: 70.56 au, annuli: 16, spacing: linear}
    populations:
      - name: swarm
        surface_density: {value: 0.1 g/cm2, at: 70 au, slope: -1.5}
        sizes: {largest: 100 km, batches: 6, mass_ratio: 1000}
        density: 1.5 g/cm3
        e: 1e-3
        i: 5e-4
    times: {start: 1e4 yr, stop: 1 Gyr, count: 41}

  # 128 annuli with Δa/a = 0.0125.
  full_disk:
    <<: *debris_disk
    grid: {inner: 30 au, outer: 148.594 au, annuli: 128, spacing: log}
    times: {start: 1e5 yr, stop: 1 Gyr, count: 17}

  # 1 au ± 40 R_H, with R_H = 0.0007 au for two of its bodies.
  hot_ring:
    model: kb2001
    star: {mass: 1 Msun}
    grid: {inner: 0.972 au, outer: 1.028 au, annuli: 40, spacing: linear}
    populations:
      - {name: small, count: 800, mass: 1e24 g, e: 2e-3, i: 1e-3}
    times: [{start: 10 yr, stop: 1e4 yr, count: 31}, 200 yr, 2000 yr, 1.4e4 yr, 2e4 yr]

  # 1 au ± 17.5 R_H, with R_H = 0.003235 au for a small and a large body.
  cold_ring:
    model: kb2001
    star: {mass: 1 Msun}
    grid: {inner: 0.9433875 au, outer: 1.0566125 au, annuli: 35, spacing: linear}
    populations:
      - {name: small, count: 805, mass: 2e24 g, e: 3.235e-5, i: 3.235e-5}
      - {name: large, at: [1 au], mass: 2e26 g, e: 3.235e-5, i: 3.235e-5}
    times: [100 yr, 800 yr, 2000 yr]

studies:
  # Figs. 1-2
  single_size: &single_size
    base: narrow_grid
    set: {populations.swarm.sizes: null}
    axes: &single_size_axes
      radius: {key: populations.swarm.radius, values: [1 km, 10 km, 100 km]}
      distance: &distances
        {scale: [grid.inner, grid.outer], reference: 70 au, values: [35 au, 70 au, 140 au]}
      x: {scale: populations.swarm.surface_density.value, values: [0.01, 0.1, 1, 10]}

  # Figs. 3-4
  single_size_disk: &single_size_disk
    base: full_disk
    ranks: 2
    set: {populations.swarm.sizes: null}
    axes: &single_size_disk_axes
      radius: {key: populations.swarm.radius, values: [10 km, 100 km]}

  # Fig. 5, eqs. (9)-(10)
  distribution: &distribution
    base: narrow_grid
    axes: &distribution_axes
      radius: {key: populations.swarm.sizes.largest, values: [50 km, 100 km, 200 km, 500 km]}
      distance: *distances
      x: {scale: populations.swarm.surface_density.value, values: [1, 10]}

  # Figs. 6-7
  distribution_disk: &distribution_disk
    base: full_disk
    ranks: 2
    axes: &distribution_disk_axes
      radius: {key: populations.swarm.sizes.largest, values: [100 km, 500 km]}

  # Fig. 8: 35 au and x = 10, with 6 to 51 batches.
  mass_spacing: &mass_spacing
    base: narrow_grid
    set:
      grid.inner: 34.72 au
      grid.outer: 35.28 au
      populations.swarm.surface_density.value: 1 g/cm2
      populations.swarm.sizes: {largest: 500 km, smallest: 5 m}
    axes: &mass_spacing_axes
      delta: {key: populations.swarm.sizes.mass_ratio, values: [1000, 31.6, 10, 5.6, 2]}
  # Of those runs only the last is worth two ranks, and a shared run takes the most that is asked.
  finest_spacing:
    <<: *mass_spacing
    optional: true
    ranks: 2
    axes:
      delta: {key: populations.swarm.sizes.mass_ratio, values: [2]}

  # Section 2: the start is forgotten.
  cold_start:
    base: narrow_grid
    set: {populations.swarm.sizes.largest: 500 km}
    axes:
      e: {key: populations.swarm.e, values: [1e-5, 1e-3]}
      i: {key: populations.swarm.i, values: [5e-6, 5e-4]}
    zip: true

  # Figs. 9-10
  grid_spacing:
    base: hot_ring
    axes:
      annuli: {key: grid.annuli, values: [20, 40, 80]}

  # Fig. 11. The ring's width, e and i scale with each case's Hill radius.
  hill_scaling:
    base: hot_ring
    axes:
      case:
        cases:
          first: {}
          a:
            populations.small.count: 8000
            times: {start: 1 yr, stop: 2000 yr, count: 34}
          b:
            grid.inner: 0.8700355 au
            grid.outer: 1.1299645 au
            populations:
              - name: small
                surface_density: &dense {value: 500 g/cm2, at: 1 au, slope: -1}
                mass: 1e26 g
                e: 9.283178e-3
                i: 4.641589e-3
            times: {start: 1 yr, stop: 1900 yr, count: 34}
          c:
            grid.inner: 0.98700355 au
            grid.outer: 1.01299645 au
            populations:
              - {name: small, surface_density: *dense, mass: 1e23 g, e: 9.283178e-4, i: 4.641589e-4}
            times: {start: 0.1 yr, stop: 190 yr, count: 34}

  # Fig. 12
  low_velocity:
    base: cold_ring
    set: {populations.large: null}
    axes:
      annuli: &cold_grids {key: grid.annuli, values: [35, 70]}

  # Figs. 13-16: large bodies at a₀, ±5 R_H, ±2 R_H, and ±2, 6, 10 and 14 R_H.
  embryos:
    base: cold_ring
    axes:
      annuli: *cold_grids
      case:
        cases:
          one: {}
          wide_pair: {populations.large.at: [0.983825 au, 1.016175 au]}
          close_pair: {populations.large.at: [0.99353 au, 1.00647 au]}
          eight:
            populations.large.at:
              [0.95471 au, 0.96765 au, 0.98059 au, 0.99353 au,
               1.00647 au, 1.01941 au, 1.03235 au, 1.04529 au]

  # For `snakemake model_comparison`: the debris disks again, with the newer model.
  single_size_ohtsuki2002:
    <<: *single_size
    optional: true
    axes:
      <<: *single_size_axes
      model: &newer_model
        cases:
          # The defaults undo any settings of kb2001 that `--config set=...` has made.
          ohtsuki2002: &ohtsuki2002
            {model: ohtsuki2002, coulomb: collisionless, constants: {}, terms: {}}
  single_size_disk_ohtsuki2002:
    {<<: *single_size_disk, optional: true, axes: {<<: *single_size_disk_axes, model: *newer_model}}
  distribution_ohtsuki2002:
    {<<: *distribution, optional: true, axes: {<<: *distribution_axes, model: *newer_model}}
  distribution_disk_ohtsuki2002:
    {<<: *distribution_disk, optional: true, axes: {<<: *distribution_disk_axes, model: *newer_model}}
  mass_spacing_ohtsuki2002:
    {<<: *mass_spacing, optional: true, axes: {<<: *mass_spacing_axes, model: *newer_model}}

  # For `snakemake validation`: nbody_CASE is compared with nbody/CASE.json.
  nbody_fig09: &both_models
    base: nbody/fig09.yaml
    optional: true
    axes:
      model:
        cases:
          kb2001: {model: kb2001}
          ohtsuki2002: {<<: *ohtsuki2002, spreading: true}
  nbody_fig12: {<<: *both_models, base: nbody/fig12.yaml}
  nbody_fig13: {<<: *both_models, base: nbody/fig13.yaml}
  nbody_fig14: {<<: *both_models, base: nbody/fig14.yaml}
  nbody_fig15: {<<: *both_models, base: nbody/fig15.yaml}
  nbody_fig16: {<<: *both_models, base: nbody/fig16.yaml}
  nbody_narrow: {<<: *both_models, base: nbody/narrow.yaml}
  nbody_two_masses: {<<: *both_models, base: nbody/two_masses.yaml}
  nbody_edge_embryo: {<<: *both_models, base: nbody/edge_embryo.yaml}
  # The paper's model has neither collisions nor planets.
  nbody_damping: &newer_model_only
    base: nbody/damping.yaml
    optional: true
    axes:
      model: &colliding
        cases:
          ohtsuki2002: {<<: *ohtsuki2002, integrator: stiff}
  nbody_balance: {<<: *newer_model_only, base: nbody/balance.yaml}
  nbody_hot_merge: {<<: *newer_model_only, base: nbody/hot_merge.yaml}
  nbody_runaway: {<<: *newer_model_only, base: nbody/runaway.yaml}
  nbody_strong_runaway: {<<: *newer_model_only, base: nbody/strong_runaway.yaml}
  nbody_embryo: {<<: *newer_model_only, base: nbody/embryo.yaml}
  nbody_inner_jupiter: {<<: *newer_model_only, base: nbody/inner_jupiter.yaml}
  nbody_heavy_belt: {<<: *newer_model_only, base: nbody/heavy_belt.yaml}
  nbody_far_neptune: {<<: *newer_model_only, base: nbody/planets/far_neptune.yaml}
  nbody_near_neptune: {<<: *newer_model_only, base: nbody/planets/near_neptune.yaml}

  # For `snakemake collisions`; see docs/collision-checks.md.
  collisions_cascade: &collision_check
    base: collisions/cascade.yaml
    optional: true
    ranks: 1
    axes:
      model: *colliding
      p: {key: collisions.strength.strength_slope, values: [-0.39, -0.2, 0, 0.2, 0.5]}
  collisions_belt:
    <<: *collision_check
    base: collisions/belt.yaml
    axes:
      model: *colliding
      edge:
        cases:
          sharp: {collisions.sharp_edge: true}
          open: {}
  collisions_runaway:
    {<<: *collision_check, base: collisions/runaway.yaml, axes: {model: *colliding}}
  collisions_late_cascade:
    <<: *collision_check
    base: collisions/late_cascade.yaml
    axes:
      model: *colliding
      case:
        cases:
          default: {}
          finer_masses: {collisions.mass_ratio: 1.189207}
  collisions_lifetime:
    <<: *collision_check
    base: collisions/kilometre_bodies.yaml
    axes:
      model: *colliding
      case:
        cases:
          default: {}
          damped: {velocities: evolve}
          # The strength at which two equal bodies lose a fifth of their mass at 175 m/s, as the
          # paper assumes. In the last case the debris also vanishes at once.
          strong: {collisions.strength: &strong {strength: 1.53e8 erg/g}}
          no_debris:
            {collisions.strength: *strong, collisions.smallest: 800 m, collisions.sharp_edge: true}
  # Fig. 7, with one change at a time. The first run is Fig. 7's own, and is not computed twice.
  collisions_fig07:
    base: full_disk
    optional: true
    ranks: 2
    set: {populations.swarm.sizes.largest: 500 km}
    axes:
      case:
        cases:
          paper: {}
          newer_model: &fewer_annuli
            {<<: *ohtsuki2002, integrator: stiff, grid.annuli: 32,
             times: [{start: 1e5 yr, stop: 1 Gyr, count: 17}, 2 Gyr, 3 Gyr]}
          collisions: {<<: *fewer_annuli, collisions: fragment}
          finer_masses: &finer_masses
            <<: *fewer_annuli
            populations.swarm.sizes: {largest: 500 km, smallest: 5 m, mass_ratio: 2}
          finer_collisions: {<<: *finer_masses, collisions: fragment}
  collisions_growth:
    {<<: *collision_check, base: collisions/growing_disk.yaml, ranks: 2, axes: {model: *colliding}}
  # The innermost four annuli of that disk.
  collisions_convergence:
    <<: *collision_check
    base: collisions/growing_disk.yaml
    set: {grid.outer: 33.1746 au, grid.annuli: 4, times: {start: 1 Myr, stop: 1 Gyr, count: 61}}
    axes:
      model: *colliding
      case:
        cases:
          default: {}
          finer_masses: {collisions.mass_ratio: 1.414214}
          more_annuli: {grid.annuli: 8}
