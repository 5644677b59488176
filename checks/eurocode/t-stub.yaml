title: An equivalent T-stub in tension, with prying, and mode 1 by method 2
inputs:
  l_eff: the total effective length
  t: the flange's thickness
  m: the distance from the bolts to the hinge beside the web
  e: the distance from the bolts to the flange's edge
  d_w: the width of the washer, head or nut
  bolts: the number of bolts
  F_t_Rd: the tension resistance of one bolt
  f: the flange's yield strength, or for tying its ultimate strength
  gamma_M: the partial factor that goes with that strength
steps:
  - id: M_pl
    ask: Plastic moment resistance of the T-stub's flange
    symbol: M_pl_Rd
    formula: 0.25*l_eff*t^2*f/gamma_M
    unit: kNm
    clause: EN 1993-1-8 Table 6.2
    hint: The hinge runs the whole effective length, in a rectangle as deep as the flange is thick.
  - id: e_w
    ask: Spread of the bolt's force under its washer
    formula: d_w/4
    unit: mm
    clause: EN 1993-1-8 Table 6.2
    hint: Each half of the washer presses at the middle of that half.
  - id: n
    ask: Distance from the bolts to the prying force
    formula: min(e, 1.25*m)
    unit: mm
    clause: EN 1993-1-8 Table 6.2
    hint: Prying acts at the edge, but no further out than a limit that $m$ sets.
  - id: F_mode_1
    ask: Resistance in mode 1, where the flange yields
    symbol: F_Rd_1
    formula: (8*n - 2*e_w)*M_pl/(2*m*n - e_w*(m + n))
    unit: kN
    clause: EN 1993-1-8 Table 6.2
    hint: Use method 2, which allows for the washer through $e_w$.
  - id: F_mode_2
    ask: Resistance in mode 2, where the bolts break as the flange yields
    symbol: F_Rd_2
    formula: (2*M_pl + n*bolts*F_t_Rd)/(m + n)
    unit: kN
    clause: EN 1993-1-8 Table 6.2
    hint: Count the bolts on both sides of the web, and keep the moment and the lengths in one unit.
  - id: F_mode_3
    ask: Resistance in mode 3, where the bolts break
    symbol: F_Rd_3
    formula: bolts*F_t_Rd
    unit: kN
    clause: EN 1993-1-8 Table 6.2
    hint: There is no prying, so every bolt gives its whole resistance.
