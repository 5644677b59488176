title: The depth of a web between its flanges
inputs:
  section: a rolled section
steps:
  - id: h_w
    ask: Depth of the web between the flanges
    formula: section.h - 2*section.t_f
    unit: mm
    clause: EN 1993-1-5 1.4
    hint: Measure between the flanges, not between the root fillets.
