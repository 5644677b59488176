title: Tension resistance of a section with holes
inputs:
  A: the gross area
  A_net: the net area
  f_y: the yield strength
  f_u: the ultimate strength
  gamma_M0: the partial factor for cross-sections
  gamma_M2: the partial factor for net sections
steps:
  - id: N_pl_Rd
    ask: Plastic resistance of the gross section
    formula: A*f_y/gamma_M0
    unit: kN
    clause: EN 1993-1-1 (6.6)
    hint: The gross section is checked for yield.
  - id: N_u_Rd
    ask: Ultimate resistance at the holes
    formula: 0.9*A_net*f_u/gamma_M2
    unit: kN
    clause: EN 1993-1-1 (6.7)
    hint: The net section is checked for fracture, with a factor of 0.9.
  - id: N_t_Rd
    ask: Tension resistance
    formula: min(N_pl_Rd, N_u_Rd)
    unit: kN
    clause: EN 1993-1-1 6.2.3(2)
    hint: Whichever failure comes first governs.
