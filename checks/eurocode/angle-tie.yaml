title: Tension resistance of a single angle, bolted in one line through its long leg
inputs:
  section: an angle
  bolts: the number of bolts in the line
  d: the bolts' diameter
  e_2: the edge distance
  p_1: the pitch
  f_y: the yield strength
  f_u: the ultimate strength
  gamma_M0: the partial factor for cross-sections
  gamma_M2: the partial factor for net sections
tables:
  angle_reduction:
    title: reduction factors for angles
    by: [number of bolts, p₁/d₀]
    interpolate: true
    rows: [[2, 2.5, 0.4], [2, 5, 0.7], [3, 2.5, 0.5], [3, 5, 0.7]]
values:
  beta:
    label: Reduction factor for the eccentric connection
    formula: angle_reduction(min(bolts, 3), min(max(p_1/d_0, 2.5), 5))
    clause: EN 1993-1-8 Table 3.8
steps:
  - use: bolt-hole
  - id: A_net
    ask: Net area
    formula: section.A - d_0*section.t
    unit: mm^2
    alternatives:
      - formula: (section.h + section.b - section.t - d_0)*section.t
        note: from the two legs, leaving out the root and toe radii
    clause: EN 1993-1-1 6.2.2.2
    hint: Any cut across the angle passes through one hole only.
  - use: tension-resistance
    with: {A: section.A}
    steps:
      N_u_Rd:
        formula: >
          2*(e_2 - 0.5*d_0)*section.t*f_u/gamma_M2 if bolts == 1
          else beta*A_net*f_u/gamma_M2
        clause: EN 1993-1-8 3.10.3
        hint: >
          With one bolt the edge distance governs. With more, reduce the net area by $beta$,
          interpolating on the pitch in Table 3.8.
