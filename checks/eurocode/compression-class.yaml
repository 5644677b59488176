title: Class and effective area of a rolled I- or H-section in compression
inputs:
  section: a rolled section
  epsilon: the material factor
values:
  lambda_p_web:
    label: Plate slenderness of the web
    symbol: lambdabar_p_w
    formula: web_ratio/(28.4*sqrt(4))
    clause: EN 1993-1-5 4.4(2)
  lambda_p_flange:
    label: Plate slenderness of the flange
    symbol: lambdabar_p_f
    formula: flange_ratio/(28.4*sqrt(0.43))
    clause: EN 1993-1-5 4.4(2)
  rho_web:
    label: Effective share of the web
    formula: 1 if lambda_p_web <= 0.673 else min((lambda_p_web - 0.22)/lambda_p_web^2, 1)
    clause: EN 1993-1-5 (4.2)
  rho_flange:
    label: Effective share of the flange
    formula: 1 if lambda_p_flange <= 0.748 else min((lambda_p_flange - 0.188)/lambda_p_flange^2, 1)
    clause: EN 1993-1-5 (4.3)
  A_eff:
    label: Effective area
    formula: section.A - (1 - rho_web)*section.d*section.t_w - 4*(1 - rho_flange)*c_f*section.t_f
    unit: cm^2
    clause: EN 1993-1-5 4.3(3)
steps:
  - use: section-class
    with: {web: '"compression"'}
    steps:
      section_class: {ask: Class of the section in compression}
