title: Non-dimensional slenderness about one axis
inputs:
  L_cr: the buckling length
  i: the radius of gyration
  lambda_1: the reference slenderness, from `reference-slenderness`
steps:
  - id: slenderness
    ask: Non-dimensional slenderness
    symbol: lambdabar
    formula: L_cr/(i*lambda_1)
    clause: EN 1993-1-1 (6.50)
    hint: Put the length and the radius of gyration into the same unit.
