title: Elastic constants and partial factors of a steel whose yield strength is known
inputs:
  annex: '`recommended` or `UK`'
  f_y: the yield strength
values:
  E:
    label: Modulus of elasticity
    formula: 210000[N/mm^2]
    clause: EN 1993-1-1 3.2.6
  G:
    label: Shear modulus
    formula: 81000[N/mm^2]
    clause: EN 1993-1-1 3.2.6
  epsilon:
    label: Material factor
    formula: sqrt(235[N/mm^2]/f_y)
    clause: EN 1993-1-1 Table 5.2
  gamma_M0:
    label: Partial factor, cross-sections
    formula: 1
    clause: EN 1993-1-1 6.1
  gamma_M1:
    label: Partial factor, buckling
    formula: 1
    clause: EN 1993-1-1 6.1
  gamma_M2:
    label: Partial factor, net sections
    formula: 1.1 if annex == "UK" else 1.25
    clause: EN 1993-1-1 6.1
  gamma_M2_bolt:
    label: Partial factor, bolts
    formula: 1.25
    clause: EN 1993-1-8 Table 2.1
steps:
  - use: annex-name
