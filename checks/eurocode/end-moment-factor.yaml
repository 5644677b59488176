title: The factor C₁ of a segment with a linear moment diagram
inputs:
  psi: the ratio of the end moments, from -1 to 1
tables:
  end_moment_factor:
    title: C₁
    by: [ψ]
    interpolate: true
    rows:
      - [1, 1]
      - [0.75, 1.14]
      - [0.5, 1.31]
      - [0.25, 1.52]
      - [0, 1.77]
      - [-0.25, 2.05]
      - [-0.5, 2.33]
      - [-0.75, 2.57]
      - [-1, 2.55]
steps:
  - id: C_1
    ask: Factor for the shape of the moment diagram
    formula: end_moment_factor(psi)
    clause: NCCI SN003
    hint: It depends on $psi$, the ratio of the moments at the two ends of the segment.
