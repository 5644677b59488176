title: Interaction of a patch load with bending
inputs:
  eta_2: the utilisation under the patch load
  M_Ed: the design moment at the load
  W_y: the section modulus
  f_y: the yield strength
  gamma_M0: the partial factor for cross-sections
steps:
  - id: eta_1
    ask: Utilisation in bending
    formula: M_Ed/(f_y*W_y/gamma_M0)
    clause: EN 1993-1-5 (4.14)
    hint: Compare the moment under the load with the section's moment resistance.
  - id: interaction
    ask: Interaction sum
    symbol: Sigma
    formula: eta_2 + 0.8*eta_1
    clause: EN 1993-1-5 (7.2)
    hint: Only the bending term is weighted.
  - id: patch_ok
    ask: Is the beam adequate under this load?
    verdict: eta_2 <= 1 and eta_1 <= 1 and interaction <= 1.4
    clause: EN 1993-1-5 6.6 and 7.2
    hint: There are three limits, one for each utilisation and one for their interaction.
