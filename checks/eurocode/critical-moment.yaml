title: Elastic critical moment of a doubly symmetric segment with a linear moment diagram
inputs:
  section: a rolled section
  L: the length between lateral restraints
  psi: the ratio of the end moments, from -1 to 1
  E: the modulus of elasticity
  G: the shear modulus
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
  - id: M_cr
    ask: Elastic critical moment
    formula: >
      C_1*(pi^2*E*section.I_z/L^2)
      *sqrt(section.I_w/section.I_z + L^2*G*section.I_T/(pi^2*E*section.I_z))
    unit: kNm
    clause: NCCI SN003
    hint: >
      Put everything into N and mm first: 1 cm⁴ is 10⁴ mm⁴, and 1 dm⁶ is 10¹² mm⁶.
      The beam buckles sideways, about z-z.
