title: Plastic shear resistance
inputs:
  A_v: the shear area
  f_y: the yield strength
  gamma_M0: the partial factor for cross-sections
steps:
  - id: V_pl_Rd
    ask: Plastic shear resistance
    formula: A_v*f_y/(sqrt(3)*gamma_M0)
    unit: kN
    clause: EN 1993-1-1 (6.18)
    hint: Steel yields in shear at 1/√3 of its yield strength.
