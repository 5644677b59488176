title: The ratio m₂, which counts only where the web that it gives is slender
inputs:
  section: a rolled section
  h_w: the depth of the web
  lambda_F: the slenderness that follows from m₂
values:
  m_2_slender:
    label: m₂ for a slender web
    formula: 0.02*(h_w/section.t_f)^2
  lambda_F_trial:
    label: Slenderness with that m₂
    symbol: lambdabar_F_trial
    formula: trial(lambda_F, m_2=m_2_slender)
steps:
  - id: m_2
    ask: Web contribution to the loaded length
    formula: m_2_slender if lambda_F_trial > 0.5 else 0
    alternatives:
      - formula: 0
        when: trial(lambda_F, m_2=0) <= 0.5
        note: the slenderness that follows from zero is 0.5 or less, so zero is consistent too
    clause: EN 1993-1-5 (6.9)
    hint: >
      Assume that $lambda_F > 0.5$ and carry on. If it turns out to be 0.5 or less,
      come back and take $m_2 = 0$.
