title: Class of a rolled I- or H-section in bending about y-y
inputs:
  section: a rolled section
  epsilon: the material factor
tables:
  flange_class:
    title: flange classes
    by: [c/tε]
    rows: [[up to 9, 1], [up to 10, 2], [up to 14, 3], [any, 4]]
  web_class_in_bending:
    title: web classes
    by: [c/tε]
    rows: [[up to 72, 1], [up to 83, 2], [up to 124, 3], [any, 4]]
values:
  c_f: {label: Flange outstand, formula: (section.b - section.t_w)/2 - section.r}
  section_class:
    label: Section class
    symbol: class
    formula: >
      max(flange_class(c_f/(section.t_f*epsilon)),
          web_class_in_bending(section.d/(section.t_w*epsilon)))
    clause: EN 1993-1-1 Table 5.2
