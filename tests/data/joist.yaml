format: 1
title: Timber joist
statement: A joist {b} wide and {h} deep spans {L}, and carries a design load of {w}.
givens: {b: 47 mm, h: 200 mm, L: 4 m, w: 2 kN/m, f_m_d: 14.8 N/mm^2}
steps:
  - id: W
    ask: Write the elastic section modulus as a formula.
    expression: b*h^2/6
    using: [L, f_m_d]
  - id: sigma
    ask: Bending stress
    formula: w*L^2/8/W
    unit: N/mm^2
    tolerance: 2%
    figures: 3
  - id: state
    ask: Which limit state does this check belong to?
    choice: '"ultimate"'
    options: [ultimate, serviceability]
