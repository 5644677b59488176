title: Effective slenderness of a truss web member made of two angles, back to back
inputs:
  section: a double angle
  gap: the space between the angles
  L_E: the buckling length
  lambda_offset: the constant of (BB.1), which the standard gives as 0.50
  f_y: the yield strength
values:
  i_z:
    label: Radius of gyration, z-z
    # To three figures, as a printed table gives it.
    formula: figures(sqrt(section.I_z_single/section.A_single + (section.c_z + gap/2)^2), 3)
    unit: cm
steps:
  - use: reference-slenderness
  - use: slenderness
    with: {L_cr: L_E, i: section.i_y}
    steps:
      slenderness: {id: lambda_y, symbol: lambdabar_y, ask: Slenderness about y-y, asked: false}
  - use: slenderness
    with: {L_cr: L_E, i: i_z}
    steps:
      slenderness: {id: lambda_z, symbol: lambdabar_z, ask: Non-dimensional slenderness about z-z}
  - id: lambda_eff
    ask: Effective slenderness about the critical axis
    symbol: lambdabar_eff
    formula: lambda_offset + 0.7*(lambda_z if i_z <= section.i_y else lambda_y)
    clause: EN 1993-1-1 BB.1.2
    hint: It allows for the fixity and the eccentricity of the bolted ends.
