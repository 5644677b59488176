title: Shear resistance of a rolled I- or H-section, and whether its web may buckle in shear
inputs:
  section: a rolled section
  annex: '`recommended` or `UK`'
  V_Ed: the design shear force, parallel to the web
  f_y: the yield strength
  epsilon: the material factor
  gamma_M0: the partial factor for cross-sections
values:
  eta:
    label: Factor for the shear area
    formula: 1 if annex == "UK" or f_y > 460[N/mm^2] else 1.2
    clause: EN 1993-1-5 5.1(2)
steps:
  - use: web-depth
    steps:
      h_w: {asked: false}
  - id: A_v
    ask: Shear area
    formula: >
      max(section.A - 2*section.b*section.t_f + (section.t_w + 2*section.r)*section.t_f,
          eta*h_w*section.t_w)
    unit: mm^2
    clause: EN 1993-1-1 6.2.6(3)
    hint: It takes in the root fillets and a little of each flange, and has a lower limit.
  - use: plastic-shear
  - id: web_slenderness
    ask: Depth of the web between the flanges, over its thickness
    symbol: lambda_w
    formula: h_w/section.t_w
    clause: EN 1993-1-1 6.2.6(6)
    hint: This ratio uses $h_w$, where the class used the depth between the fillets.
  - id: web_slenderness_limit
    ask: Greatest such ratio that needs no check of shear buckling
    symbol: lambda_w_lim
    formula: 72*epsilon/eta
    clause: EN 1993-1-1 (6.22)
    hint: The web has no stiffeners. The limit depends on $epsilon$ and $eta$.
  - id: shear_ok
    ask: Is the beam adequate in shear, with no need to check its web for shear buckling?
    verdict: V_Ed <= V_pl_Rd and web_slenderness <= web_slenderness_limit
    clause: EN 1993-1-1 (6.17) and (6.22)
    hint: There are two conditions, one on the force and one on the web's proportions.
