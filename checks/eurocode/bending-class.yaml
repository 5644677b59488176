title: Class of a rolled I- or H-section in bending about y-y, not asked
inputs:
  section: a rolled section
  epsilon: the material factor
steps:
  - use: section-class
    with: {web: '"bending"'}
    steps:
      section_class: {asked: false}
