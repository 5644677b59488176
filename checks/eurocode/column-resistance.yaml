title: Flexural buckling of a rolled column, about whichever axis governs
inputs:
  section: a rolled section
  section_class: the class, from `compression-class`
  A_eff: the effective area, from `compression-class`
  L_cr: the buckling length about z-z
  k_y: the buckling length about y-y, as a multiple of that about z-z
  lambda_1: the reference slenderness, from `reference-slenderness`
  alpha: the imperfection factor about z-z
  alpha_y: the imperfection factor about y-y
  N_Ed: the design compression
  f_y: the yield strength
  gamma_M1: the partial factor for buckling
steps:
  # For Class 4, this radius turns (6.50) into (6.51).
  - use: slenderness
    with: {i: section.i_z if section_class <= 3 else section.i_z*sqrt(section.A/A_eff)}
    steps:
      slenderness: {id: lambda_z, symbol: lambdabar_z, ask: Non-dimensional slenderness about z-z}
  - use: buckling-reduction
    with: {slenderness: lambda_z}
    steps:
      chi: {ask: Reduction factor about z-z}
  - id: lambda_y
    asked: false
    ask: Non-dimensional slenderness about y-y
    symbol: lambdabar_y
    formula: lambda_z*k_y*section.i_z/section.i_y
    clause: EN 1993-1-1 6.3.1.3(1)
  - use: buckling-reduction
    suffix: _y
    with: {slenderness: lambda_y, alpha: alpha_y}
    steps:
      phi: {asked: false}
      chi: {asked: false, ask: Reduction factor about y-y}
  # The curve about y-y is never the lower, so that axis can govern only if it is the more slender.
  - use: buckling-resistance
    with:
      chi: chi if k_y*section.i_z <= section.i_y else min(chi, chi_y)
      A: section.A if section_class <= 3 else A_eff
    steps:
      N_b_Rd: {hint: "Take the axis with the lower reduction factor, and the area that the class allows."}
  - id: buckling_ok
    ask: Is the column adequate in flexural buckling, under the axial force alone?
    verdict: N_Ed <= N_b_Rd
    clause: EN 1993-1-1 (6.46)
    hint: Compare the design compression with the resistance.
