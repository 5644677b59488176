title: Imperfection factor for flexural buckling
inputs:
  curve: the buckling curve, from `"a0"` to `"d"`
steps:
  - use: buckling-curves
  - id: alpha
    ask: Imperfection factor
    formula: imperfection(curve)
    clause: EN 1993-1-1 Tables 6.1 and 6.2
    hint: Choose the curve for this shape of section and this axis.
