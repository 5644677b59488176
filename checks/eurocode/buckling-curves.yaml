title: Imperfection factors of the buckling curves
# EN 1993-1-1 Tables 6.1 and 6.3, which agree.
tables:
  imperfection:
    title: imperfection factors
    by: [curve]
    rows: [[a0, 0.13], [a, 0.21], [b, 0.34], [c, 0.49], [d, 0.76]]
