title: The depth of a web and its ratio m₁, which every patch load on the beam shares
inputs:
  section: a rolled section
steps:
  - id: h_w
    ask: Depth of the web between the flanges
    formula: section.h - 2*section.t_f
    unit: mm
    clause: EN 1993-1-5 1.4
    hint: Measure between the flanges, not between the root fillets.
  - id: m_1
    ask: Ratio of the flange's width to the web's thickness
    formula: section.b/section.t_w
    clause: EN 1993-1-5 (6.8)
    hint: Flange and web have the same yield strength here, so it cancels.
