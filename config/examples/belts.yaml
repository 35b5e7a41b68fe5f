# The bodies that stir a catalogue of belts, a job for each. These belts are made up.
#   snakemake infer --configfile config/examples/belts.yaml

infer:
  catalogue: made_up_belts.csv # relative to this file
  disk_mass: 100 Mearth # where a row has none
  # mode: collisional # fits the dust too, in place of disk_mass; about a minute a belt
  # columns: {age_myr: Age} # where the catalogue has names of its own
  q: 3.5 # any other option of `diskstir infer` that describes the bodies goes here too
