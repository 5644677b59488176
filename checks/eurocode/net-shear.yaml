title: Shear fracture along a line of holes
inputs:
  A_v_net: the net shear area
  f_u: the ultimate strength
  gamma_M2: the partial factor for net sections
steps:
  - id: V_net_Rd
    ask: Shear resistance of the net section
    formula: A_v_net*f_u/(sqrt(3)*gamma_M2)
    unit: kN
    clause: SCI P358 checks 9 and 10
    hint: A net section breaks, so use the ultimate strength and the factor for net sections.
