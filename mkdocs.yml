# The manual. `make docs` builds it into site/. See docs/contributing.md.
site_name: diskstir
site_description: Gravitational stirring of planetesimals in debris disks
# Links name their files, so that the site also opens straight from the disk.
use_directory_urls: false

nav:
  - Home:
      - Overview: index.md
      - Installing: installing.md
      - Upgrading: upgrading.md
  - Tutorials:
      - A first disk: tutorial.md
      - Growth and the cascade: collisions.md
      - Self-stirring or a planet?: tutorial-planet.md
      - A sweep: tutorial-sweep.md
      - An observed belt: tutorial-belt.md
  - How-to guides:
      - Work in Python: library.md
      - Observe the dust: dust.md
      - Run a sweep: sweeps.md
      - Infer a belt's bodies: infer.md
      - Read tables: tables.md
      - Reproduce the paper: paper.md
      - Use the workflow: workflow.md
      - Run on a cluster: cluster.md
      - Recover from a fault: faults.md
      - Contribute: contributing.md
  - Theory:
      - Notation and the paper's model: equations.md
      - The default model: ohtsuki2002.md
      - Planets: planet-theory.md
      - Collisions and drag: collision-theory.md
      - Validation: validation.md
      - Checks of collisions: collision-checks.md
      - Limits: limits.md
  - Reference:
      - The run file: run-file.md
      - The command: command.md
      - The output: output.md
      - Python:
          - Runs and results: reference/runs.md
          - Derived quantities: reference/derived.md
          - Dust: reference/dust.md
          - Plots: reference/plots.md
          - Inference: reference/inference.md
          - Sweeps: reference/sweeps.md
          - Formulae: reference/physics.md
          - Stirring models: reference/models.md
      - Architecture: architecture.md
      - Performance: performance.md

exclude_docs: |
  *.py
  __pycache__/

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false
  features: [navigation.tabs, navigation.footer, content.code.copy]
extra_css: [theme/extra.css]
hooks: [docs/theme/mathml.py]

markdown_extensions:
  - pymdownx.arithmatex: {generic: true}
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: {permalink: true, toc_depth: 3}

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            docstring_style: numpy
            docstring_section_style: list
            extensions: [docs/theme/docstrings.py]
            filters: ["!^_"]
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_signature_annotations: true
            line_length: 88
            show_root_heading: true
            show_source: false
