// Question papers.

#import "common.typ": *

#let answer-box(width, height: 8mm) = box(width: width, height: height, stroke: 0.6pt)
#let field(name) = grid(columns: (auto, 1fr), gutter: 2mm, align: bottom, name, line(length: 100%, stroke: 0.5pt))
#let ticks(options) = options.map(option => box[#box(answer-box(3.8mm, height: 3.8mm), baseline: 0.6mm)#h(0.4em)#option]).join(h(1.2em))

#let step(number, step) = {
  let ask = {
    markup(step.ask)
    if step.note != "" { [ ] + small(markup(step.note)) }
    // The id heads the step's column when answers are typed up.
    block(above: 0.55em, small((step.clause, if step.kind == "open" { "" } else { step.id }).filter(words => words != "").join("  ·  ")))
  }
  let answer = if step.kind == "number" {
    let symbol = box[#markup(step.symbol)~=]
    grid(columns: (auto, 30mm, 15mm), gutter: 1.5mm, align: horizon, symbol, answer-box(100%), step.unit)
  } else if step.kind == "verdict" {
    box(width: 46.5mm, ticks(("Yes", "No")))
  } else if step.kind == "choice" {
    set par(leading: 0.8em)
    box(width: 46.5mm, ticks(step.options))
  }
  let below = if step.kind == "open" {
    answer-box(100%, height: calc.min(14mm + 12mm * step.marks, 110mm))
  } else if step.kind == "expression" {
    grid(columns: (auto, 1fr), gutter: 2mm, align: horizon, [#markup(step.symbol) =], answer-box(100%, height: 12mm))
  }
  let marks = align(right, "[" + amount(step.marks) + "]")
  block(breakable: false, spacing: 0pt, inset: (y: 6pt), stroke: (top: hairline), if below == none {
    grid(columns: (8mm, 1fr, auto, 9mm), align: (top, top, horizon, horizon), str(number), pad(right: 4mm, ask), answer, marks)
  } else {
    grid(columns: (8mm, 1fr, 9mm), row-gutter: 7pt, str(number), ask, marks, [], below)
  })
}

#for paper in papers {
  booklet(paper, "Question paper", {
    v(4mm)
    grid(columns: (3fr, 2fr), gutter: 8mm, field[Name], field[Student number])
    small[
      This paper carries #in-marks(paper.marks). Write each answer in its box, to three or more
      significant figures, in the unit shown. If you slip, carry on with your own values.
    ]
    for (index, question) in paper.questions.enumerate() {
      if index > 0 { pagebreak() }
      title(paper, index)
      markup(question.statement)
      figures(question.figures)
      tables(question.data)
      parts(question, step)
    }
    block(width: 100%, above: 0pt, inset: (top: 8pt), stroke: (top: 0.9pt), align(center, small[End of the paper]))
  })
}
