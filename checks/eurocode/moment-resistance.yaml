title: Moment resistance of a cross-section
inputs:
  W: the section modulus that the section's class allows
  f_y: the yield strength
  gamma_M0: the partial factor for cross-sections
steps:
  - id: M_c_Rd
    ask: Moment resistance of the cross-section
    formula: W*f_y/gamma_M0
    unit: kNm
    clause: EN 1993-1-1 6.2.5(2)
    hint: Classes 1 and 2 reach the plastic moment, and Class 3 only the elastic one.
