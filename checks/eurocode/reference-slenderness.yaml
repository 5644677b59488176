title: The slenderness at which a perfect strut would yield and buckle together
inputs:
  f_y: the yield strength
steps:
  - id: lambda_1
    ask: Reference slenderness
    formula: 93.9*sqrt(235[N/mm^2]/f_y)
    clause: EN 1993-1-1 6.3.1.3(1)
    hint: It depends only on the yield strength, through $epsilon$.
