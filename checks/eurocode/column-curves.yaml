title: The choice of curve for flexural buckling
# EN 1993-1-1 Table 6.2. The thickness is the flange's. `rolled` and `welded` are I-sections, and
# `thick-welded box` has a > 0.5 t_f, b/t_f < 30 and h/t_w < 30.
tables:
  column_curve:
    title: flexural buckling curves
    by: [shape, h/b, thickness, grade, axis]
    rows:
      - [rolled, up to 1.2, up to 100 mm, S460, any, a]
      - [rolled, up to 1.2, up to 100 mm, any, y, b]
      - [rolled, up to 1.2, up to 100 mm, any, z, c]
      - [rolled, up to 1.2, any, S460, any, c]
      - [rolled, up to 1.2, any, any, any, d]
      - [rolled, any, up to 40 mm, S460, any, a0]
      - [rolled, any, up to 40 mm, any, y, a]
      - [rolled, any, up to 40 mm, any, z, b]
      - [rolled, any, up to 100 mm, S460, any, a]
      - [rolled, any, up to 100 mm, any, y, b]
      - [rolled, any, up to 100 mm, any, z, c]
      - [welded, any, up to 40 mm, any, y, b]
      - [welded, any, up to 40 mm, any, z, c]
      - [welded, any, any, any, y, c]
      - [welded, any, any, any, z, d]
      - [hot-finished hollow, any, any, S460, any, a0]
      - [hot-finished hollow, any, any, any, any, a]
      - [cold-formed hollow, any, any, any, any, c]
      - [welded box, any, any, any, any, b]
      - [thick-welded box, any, any, any, any, c]
      - [channel, any, any, any, any, c]
      - [tee, any, any, any, any, c]
      - [solid, any, any, any, any, c]
      - [angle, any, any, any, any, b]
