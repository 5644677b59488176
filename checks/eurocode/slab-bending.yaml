title: Moment resistance of a slab whose tension steel yields, for each unit of its width
inputs:
  A_s: the area of tension steel in each unit of width
  d: the effective depth
  f_cd: the design strength of the concrete, from `concrete`
  f_ctm: its mean tensile strength
  f_yd: the design strength of the reinforcement
  f_yk: its characteristic strength
steps:
  - id: x
    ask: Depth of the neutral axis at failure
    formula: A_s*f_yd/(0.8*f_cd)
    unit: mm
    clause: EN 1992-1-1 3.1.7(3)
    hint: The force in the steel balances a block of concrete that is $0.8*x$ deep.
  - id: z
    ask: Lever arm
    formula: d - 0.4*x
    unit: mm
    alternatives:
      - formula: 0.95*d
        when: 0.4*x < 0.05*d
        note: British practice keeps the lever arm to 0.95 of the effective depth
    clause: EN 1992-1-1 6.1
    hint: It runs from the steel to the middle of the stress block.
  - id: M_Rd
    ask: Moment resistance
    formula: A_s*f_yd*z
    unit: kNm/m
    clause: EN 1992-1-1 6.1
    hint: Multiply the force in the steel by its lever arm.
  - id: A_s_min
    ask: Least area of reinforcement allowed
    formula: max(0.26*f_ctm/f_yk, 0.0013)*d
    unit: mm^2/m
    clause: EN 1992-1-1 (9.1N)
    hint: Take a strip 1000 mm wide, and the effective depth.
