# Small enough to work by hand: N_Ed = 270 kN, N_Rd = 330 kN and utilisation = 9/11.
format: 1
title: Tie bar
statement: A flat bar, {b} wide and {t} thick, carries {G_k} and {Q_k}. Check it in tension.
givens:
  b: {one_of: [100 mm, 120 mm, 140 mm], default: 120 mm}
  t: 10 mm
  G_k: 100 kN
  Q_k: 90 kN
  f_y: 275 N/mm^2
require:
  - utilisation <= 1.3
steps:
  - {id: N_Ed, ask: Design tension, formula: 1.35*G_k + 1.5*Q_k, unit: kN, marks: 2}
  - {id: N_Rd, ask: Plastic resistance, formula: b*t*f_y, unit: kN}
  - {id: utilisation, ask: Utilisation, formula: N_Ed/N_Rd, marks: 0.5}
  - {id: adequate, ask: "Is the bar adequate?", verdict: utilisation <= 1, marks: 0.5}
  - id: remedy
    ask: How could it be made stronger?
    rubric: [{text: A wider bar, marks: 3}]
