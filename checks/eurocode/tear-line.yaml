title: Net area along a line of holes, from a free edge to the centre of the last hole
inputs:
  t: the thickness
  e: the distance from the edge to the first hole's centre
  holes: the number of holes
  p: their spacing
  d_0: their diameter
values:
  A:
    label: Net area along the tear
    formula: t*(e + (holes - 1)*p - (holes - 0.5)*d_0)
    unit: mm^2
    clause: EN 1993-1-8 3.10.2
