title: The width of a one-way slab that carries a concentrated load
inputs:
  u: the loaded width
  a: the distance from a support to the middle of the load
  L: the span
steps:
  - id: b_eff
    ask: Width of slab that carries the load
    formula: u + 2.4*a*(1 - a/L)
    unit: mm
    clause: The rule given
    hint: The load spreads more widely the further it stands from a support.
