// What a paper and its mark scheme share.

#import "markup.typ": markup, muted

#let papers = json(bytes(sys.inputs.papers))
#let hairline = 0.4pt + luma(170)
#let small(body) = text(8.5pt, fill: muted, body)
#let amount(marks) = str(calc.round(marks, digits: 2))
#let in-marks(marks) = amount(marks) + if marks == 1 { " mark" } else { " marks" }

// One seed's pages. They fill whole sheets, so that printing on both sides never joins two.
#let booklet(paper, kind, body) = {
  set text(font: ("Source Serif Pro", "STIX Two Math"), size: 10.5pt, lang: "en", region: "gb")
  set par(leading: 0.6em, spacing: 0.95em)
  set strong(delta: 200)
  // Neither font has Typst's own second bullet, and only STIX can set a bar over a Greek letter.
  set list(marker: ("•", "–"))
  show regex("\\p{Greek}\u{304}"): set text(font: "STIX Two Math")
  show math.equation: set text(font: ("STIX Two Math", "Source Serif Pro"))
  set page(
    paper: "a4",
    margin: (x: 19mm, top: 22mm, bottom: 19mm),
    header: text(9pt)[#kind #h(1fr) *Seed #paper.seed*],
    footer: align(center, small(context [Page #counter(page).display()])),
  )
  counter(page).update(1)
  body
  pagebreak(to: "odd", weak: true)
}

#let title(paper, index) = {
  let question = paper.questions.at(index)
  let number = if paper.questions.len() > 1 { "Question " + str(index + 1) + ". " }
  block(sticky: true, above: 1.4em, below: 1em, grid(
    columns: (1fr, auto),
    column-gutter: 1em,
    align: bottom,
    text(14pt, strong(number + question.title)),
    in-marks(question.marks),
  ))
}

#let _caption(name, words) = text(9pt)[#strong(name) #h(0.3em) #markup(words)]

#let _in-pairs(items) = for pair in items.chunks(2) {
  block(breakable: false, spacing: 1.3em, grid(columns: (1fr,) * pair.len(), gutter: 8mm, ..pair))
}

#let figures(figures, name: "Figure") = _in-pairs(figures.enumerate(start: 1).map(((number, figure)) => {
  set align(center)
  image(bytes(figure.svg), format: "svg", width: 82mm)
  block(above: 0.6em, _caption(name + " " + str(number), figure.caption))
}))

#let _table(number, data) = {
  set text(9pt)
  set par(leading: 0.45em)
  let cells = data.rows.map(row => {
    let (label, symbol) = if row.label == "" { (row.symbol, "") } else { (row.label, row.symbol) }
    (markup(label), markup(symbol), markup(row.value))
  })
  block(spacing: 1.3em, table(
    columns: (1fr, auto, auto),
    align: (left, right, left),
    inset: (x: 3pt, y: 3.2pt),
    stroke: (_, row) => (bottom: if row == 0 { 0.6pt } else { hairline }),
    table.header(table.cell(colspan: 3, _caption("Table " + str(number), data.title))),
    ..cells.flatten(),
  ))
}

// In two columns, split where they come nearest to one height.
#let tables(data) = if data.len() > 0 {
  let heights = data.map(table => table.rows.len() + 2)
  let splits = range(1, data.len() + 1)
  let split = splits.sorted(key: n => calc.abs(2 * heights.slice(0, n).sum() - heights.sum())).first()
  let all = data.enumerate(start: 1).map(((number, table)) => _table(number, table))
  block(spacing: 1.3em, breakable: calc.max(heights.slice(0, split).sum(), heights.slice(split).sum(default: 0)) > 30, grid(
    columns: (1fr, 1fr),
    gutter: 8mm,
    all.slice(0, split).join(),
    all.slice(split).join(),
  ))
}

// Each part's heading, and under it `step(number, step)` for each of its steps.
#let parts(question, step) = {
  let number = 0
  v(0.8em)
  for part in question.parts {
    if part.label != "" or part.text != "" {
      block(sticky: true, above: 1em, below: 0pt, inset: (y: 7pt), stroke: (top: 0.9pt), grid(
        columns: (8mm, 1fr, 22mm),
        strong(if part.label != "" { "(" + part.label + ")" }),
        text(weight: 600, markup(part.text)),
        align(right, in-marks(part.marks)),
      ))
    }
    for each in part.steps {
      number += 1
      step(number, each)
    }
  }
}
