title: Strengths, elastic constants and partial factors of structural steel
inputs:
  annex: '`recommended` or `UK`'
  grade: a steel grade, such as `S355`
  t: the thickness that sets the strength

# Recommended: EN 1993-1-1 Table 3.1. UK: the product standard, EN 10025-2.
tables:
  yield_strength:
    title: yield strengths
    by: [annex, grade, thickness]
    rows:
      - [recommended, S235, up to 40 mm, 235 N/mm^2]
      - [recommended, S235, up to 80 mm, 215 N/mm^2]
      - [recommended, S275, up to 40 mm, 275 N/mm^2]
      - [recommended, S275, up to 80 mm, 255 N/mm^2]
      - [recommended, S355, up to 40 mm, 355 N/mm^2]
      - [recommended, S355, up to 80 mm, 335 N/mm^2]
      - [UK, S275, up to 16 mm, 275 N/mm^2]
      - [UK, S275, up to 40 mm, 265 N/mm^2]
      - [UK, S275, up to 63 mm, 255 N/mm^2]
      - [UK, S275, up to 80 mm, 245 N/mm^2]
      - [UK, S355, up to 16 mm, 355 N/mm^2]
      - [UK, S355, up to 40 mm, 345 N/mm^2]
      - [UK, S355, up to 63 mm, 335 N/mm^2]
      - [UK, S355, up to 80 mm, 325 N/mm^2]
  ultimate_strength:
    title: ultimate strengths
    by: [annex, grade, thickness]
    rows:
      - [recommended, S235, up to 80 mm, 360 N/mm^2]
      - [recommended, S275, up to 40 mm, 430 N/mm^2]
      - [recommended, S275, up to 80 mm, 410 N/mm^2]
      - [recommended, S355, up to 40 mm, 490 N/mm^2]
      - [recommended, S355, up to 80 mm, 470 N/mm^2]
      - [UK, S275, up to 80 mm, 410 N/mm^2]
      - [UK, S355, up to 80 mm, 470 N/mm^2]

values:
  f_y:
    label: Yield strength
    formula: yield_strength(annex, grade, t)
    clause: EN 1993-1-1 3.2.1
  f_u:
    label: Ultimate strength
    formula: ultimate_strength(annex, grade, t)
    clause: EN 1993-1-1 3.2.1

steps:
  - use: steel-constants
