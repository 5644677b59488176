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
  lambda_y:
    label: Slenderness about y-y
    symbol: lambdabar_y
    formula: L_E/(section.i_y*lambda_1)
steps:
  - id: lambda_1
    ask: Reference slenderness
    formula: 93.9*sqrt(235[N/mm^2]/f_y)
    clause: EN 1993-1-1 6.3.1.3(1)
    hint: It depends only on the yield strength, through $epsilon$.
  - id: lambda_z
    ask: Non-dimensional slenderness about z-z
    symbol: lambdabar_z
    formula: L_E/(i_z*lambda_1)
    clause: EN 1993-1-1 (6.50)
    hint: Put the length and the radius of gyration into the same unit.
  - id: lambda_eff
    ask: Effective slenderness about the critical axis
    symbol: lambdabar_eff
    formula: lambda_offset + 0.7*(lambda_z if i_z <= section.i_y else lambda_y)
    clause: EN 1993-1-1 BB.1.2
    hint: It allows for the fixity and the eccentricity of the bolted ends.
