title: Diameter of a normal round hole
inputs:
  d: the bolt's diameter
tables:
  hole_clearance:
    title: clearances of normal round holes
    by: [bolt diameter]
    rows: [[up to 14 mm, 1 mm], [up to 24 mm, 2 mm], [any, 3 mm]]
steps:
  - id: d_0
    ask: Hole diameter
    formula: d + hole_clearance(d)
    unit: mm
    clause: EN 1090-2 Table 11
    hint: A normal round hole is a little larger than its bolt.
