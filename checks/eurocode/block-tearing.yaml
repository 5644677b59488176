title: Block tearing of a group of bolts
inputs:
  A_nt: the net area in tension
  A_nv: the net area in shear
  k_t: 1 for a concentric load, or 0.5 for an eccentric one
  f_y: the yield strength
  f_u: the ultimate strength
  gamma_M0: the partial factor for cross-sections
  gamma_M2: the partial factor for net sections
steps:
  - id: V_eff
    ask: Block tearing resistance
    symbol: V_eff_Rd
    formula: k_t*f_u*A_nt/gamma_M2 + f_y*A_nv/(sqrt(3)*gamma_M0)
    unit: kN
    clause: EN 1993-1-8 3.10.2
    hint: >
      The face across the force breaks, and the faces along it yield in shear. A tear that ends
      at a hole loses half of that hole.
