# A few minutes at most: the default design in both architectures through global routing, and a longer code.
schema: 1
settings:
  backend: open
  tech: nangate45
  corner: tt0p8v
cases:
  - name: opsc-32
    settings: { design: opsc-32, to: groute }
    matrix:
      design.architecture: [paper, tuned]
  - name: opsc-64
    settings: { design: opsc-64, to: cts }
