title: Buckling resistance of a member in compression, from its slenderness
inputs:
  slenderness: the non-dimensional slenderness
  curve: the buckling curve, from `"a0"` to `"d"`
  A: the area
  f_y: the yield strength
  gamma_M1: the partial factor for buckling
steps:
  - use: imperfection-factor
  - use: buckling-reduction
  - use: buckling-resistance
