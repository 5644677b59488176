title: A web under a patch load away from an unstiffened end, of type (a) or (b)
inputs:
  section: a rolled section
  type: '`"a"`, resisted by shear in the web, or `"b"`, passed through to the other flange'
  a: the spacing of the stiffeners, or `inf` where there are none
  bearing: the length of stiff bearing
  h_w: the depth of the web, from `patch-web`
  m_1: the ratio m₁, from `patch-web`
  F_Ed: the design load
  E: the modulus of elasticity
  f_y: the yield strength
  gamma_M1: the partial factor for buckling
tables:
  patch_coefficient:
    title: load types
    by: [type]
    rows: [[a, 6], [b, 3.5]]
steps:
  - id: s_s
    ask: Length of stiff bearing
    formula: min(bearing, h_w)
    unit: mm
    clause: EN 1993-1-5 6.3
    hint: The load spreads at 1 in 1 through solid steel.
  - id: k_F
    ask: Buckling coefficient
    formula: patch_coefficient(type) + 2*(h_w/a)^2
    clause: EN 1993-1-5 Figure 6.1
    hint: Decide which type of loading this is. Without stiffeners, their spacing is infinite.
  - use: patch-critical-load
  - use: patch-m2
  - id: l_y
    ask: Effective loaded length
    formula: min(s_s + 2*section.t_f*(1 + sqrt(m_1 + m_2)), a)
    unit: mm
    clause: EN 1993-1-5 (6.10)
    hint: The flange spreads the load to both sides of the stiff bearing.
  - use: patch-resistance
