title: Design strengths of concrete up to C50/60, and of its reinforcement
inputs:
  annex: '`recommended` or `UK`'
  concrete: a strength class, such as `C32/40`
  f_yk: the characteristic yield strength of the reinforcement
tables:
  cylinder_strength:
    title: concrete strengths
    by: [class]
    rows:
      - [C20/25, 20 N/mm^2]
      - [C25/30, 25 N/mm^2]
      - [C28/35, 28 N/mm^2]
      - [C30/37, 30 N/mm^2]
      - [C32/40, 32 N/mm^2]
      - [C35/45, 35 N/mm^2]
      - [C40/50, 40 N/mm^2]
      - [C45/55, 45 N/mm^2]
      - [C50/60, 50 N/mm^2]
  long_term_factor:
    title: long-term factors
    by: [annex]
    rows: [[recommended, 1], [UK, 0.85]]
values:
  f_ck:
    label: Cylinder strength
    formula: cylinder_strength(concrete)
    clause: EN 1992-1-1 Table 3.1
  f_ctm:
    label: Mean tensile strength
    # To two figures, as the table prints it.
    formula: figures(0.3*(f_ck/1[N/mm^2])^(2/3), 2)*1[N/mm^2]
    clause: EN 1992-1-1 Table 3.1
  alpha_cc:
    label: Factor for long-term effects in bending
    formula: long_term_factor(annex)
    clause: EN 1992-1-1 3.1.6(1)
  gamma_C:
    label: Partial factor, concrete
    formula: 1.5
    clause: EN 1992-1-1 2.4.2.4
  gamma_S:
    label: Partial factor, reinforcement
    formula: 1.15
    clause: EN 1992-1-1 2.4.2.4
steps:
  - id: f_cd
    ask: Design strength of the concrete
    formula: alpha_cc*f_ck/gamma_C
    unit: N/mm^2
    clause: EN 1992-1-1 (3.15)
    hint: Start from the cylinder strength, the first number of the class.
  - id: f_yd
    ask: Design strength of the reinforcement
    formula: f_yk/gamma_S
    unit: N/mm^2
    clause: EN 1992-1-1 3.2.7
    hint: Steel and concrete take different partial factors.
