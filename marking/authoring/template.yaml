# Change anything here, and the preview follows. A line that starts with # is a comment.
format: 1
title: Tie bar
summary: A flat bar in tension.

# A name in braces puts in the student's own value, with its unit.
statement: |
  A flat steel bar, {b} wide and {t} thick, carries a design tension of {N_Ed}.
  Its yield strength is {f_y}.

# A given is drawn from a range, picked from a list, or fixed.
givens:
  b: {from: 80 mm, to: 200 mm, by: 10 mm, default: 120 mm}
  t: {one_of: [8 mm, 10 mm, 12 mm], default: 10 mm}
  N_Ed: {from: 200 kN, to: 600 kN, by: 10 kN, default: 270 kN}
  f_y: 275 N/mm^2

# Variants that break a condition are drawn again.
require:
  - 0.6 <= N_Ed/N_Rd <= 1.4
  - abs(N_Ed/N_Rd - 1) >= 0.03

# Units convert themselves, so a formula needs no powers of ten.
steps:
  - id: A
    ask: Area of the cross-section
    formula: b*t
    unit: mm^2
  - id: N_Rd
    ask: Resistance in tension
    formula: A*f_y
    unit: kN
    marks: 2
    hint: The whole section yields.
  - id: adequate
    ask: Is the bar adequate?
    verdict: N_Ed <= N_Rd
