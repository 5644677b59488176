title: Tension resistance of one bolt that is not countersunk
inputs:
  A_s: the tensile stress area, from `bolt-shear`
  f_ub: the ultimate strength of the bolt, from `bolt-shear`
  gamma_M2_bolt: the partial factor for bolts
steps:
  - id: F_t_Rd
    ask: Tension resistance of one bolt
    formula: 0.9*f_ub*A_s/gamma_M2_bolt
    unit: kN
    clause: EN 1993-1-8 Table 3.4
    hint: A bolt in tension breaks through its threads.
