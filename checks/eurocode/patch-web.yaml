title: The depth of a web and its ratio m₁, which every patch load on the beam shares
inputs:
  section: a rolled section
steps:
  - use: web-depth
  - id: m_1
    ask: Ratio of the flange's width to the web's thickness
    formula: section.b/section.t_w
    clause: EN 1993-1-5 (6.8)
    hint: Flange and web have the same yield strength here, so it cancels.
