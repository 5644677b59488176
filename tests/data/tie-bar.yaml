format: 1
title: Tie bar
statement: |
  A flat bar, {b} wide and {t} thick, carries {G_k} permanent and {Q_k} variable load. Check it in tension.
givens:
  b:   {from: 80 mm, to: 200 mm, by: 10 mm, default: 120 mm}
  t:   {one_of: [8 mm, 10 mm, 12 mm], default: 10 mm}
  G_k: {from: 40 kN, to: 200 kN, by: 5 kN, default: 100 kN}
  Q_k: {from: 40 kN, to: 200 kN, by: 5 kN, default: 90 kN}
  f_y: 275 N/mm^2
require:
  - 0.5 <= utilisation <= 1.3
steps:
  - id: N_Ed
    ask: Design tension
    formula: 1.35*G_k + 1.5*Q_k
    unit: kN
    marks: 2
    clause: EN 1990 (6.10)
    hint: Permanent and variable loads take different factors.
  - id: N_Rd
    ask: Plastic resistance
    formula: b*t*f_y
    unit: kN
    tolerance: 2%
  - id: utilisation
    ask: Utilisation
    formula: N_Ed/N_Rd
  - id: adequate
    ask: Is the bar adequate?
    verdict: utilisation <= 1
examples:
  - givens: {b: 120 mm}
    expect: {N_Ed: 270 kN, N_Rd: 330 kN, adequate: true}
