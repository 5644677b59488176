title: Class of a rolled I- or H-section
inputs:
  section: a rolled section
  web: 'what the web is in, `"bending"` or `"compression"`'
  epsilon: the material factor
tables:
  flange_class:
    title: flange classes
    by: [c/tε]
    rows: [[up to 9, 1], [up to 10, 2], [up to 14, 3], [any, 4]]
  web_class:
    title: web classes
    by: [stress, c/tε]
    rows:
      - [bending, up to 72, 1]
      - [bending, up to 83, 2]
      - [bending, up to 124, 3]
      - [compression, up to 33, 1]
      - [compression, up to 38, 2]
      - [compression, up to 42, 3]
      - [any, any, 4]
values:
  c_f: {label: Flange outstand, formula: (section.b - section.t_w)/2 - section.r}
  flange_ratio: {label: Slenderness of the flange, symbol: r_f, formula: c_f/(section.t_f*epsilon)}
  web_ratio: {label: Slenderness of the web, symbol: r_w, formula: section.d/(section.t_w*epsilon)}
  # For `require`, so that rounding never decides the class.
  class_is_clear: >
    flange_class(0.98*flange_ratio) == flange_class(1.02*flange_ratio)
    and web_class(web, 0.98*web_ratio) == web_class(web, 1.02*web_ratio)
steps:
  - id: section_class
    ask: Section class
    symbol: class
    choice: max(flange_class(flange_ratio), web_class(web, web_ratio))
    options: [1, 2, 3, 4]
    clause: EN 1993-1-1 Table 5.2
    hint: Measure the flat widths, clear of the root fillets. The worse of flange and web governs.
