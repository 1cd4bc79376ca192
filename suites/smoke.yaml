# A few minutes: both architectures through global routing, and the default design through synthesis.
schema: 1
settings:
  backend: open
  tech: nangate45
  corner: tt0p8v
cases:
  - name: n16
    settings: { design.n: 16, design.k: 11, to: groute }
    matrix:
      design.architecture: [paper, tuned]
  - name: opsc-32
    settings: { design: opsc-32, to: synth }
