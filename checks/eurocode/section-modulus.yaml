title: The section modulus that a class allows
inputs:
  section_class: the class, from 1 to 3
  W_pl: the plastic modulus
  W_el: the elastic modulus
values:
  W:
    label: Section modulus for this class
    formula: W_pl if section_class <= 2 else W_el
    unit: cm^3
    clause: EN 1993-1-1 6.2.5(2)
