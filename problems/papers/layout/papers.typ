// Question papers.

#import "common.typ": *

#let answer-box(width, height: 8mm) = box(width: width, height: height, stroke: 0.6pt)
#let field(name) = grid(columns: (auto, 1fr), gutter: 2mm, align: bottom, name, line(length: 100%, stroke: 0.5pt))
#let ticks(options) = options.map(option => box[#box(answer-box(3.8mm, height: 3.8mm), baseline: 0.6mm)#h(0.4em)#option]).join(h(1.2em))

// `spaces` says what to draw for each step's answer: see `AnswerSpace`.
#let step(spaces, number, step) = {
  let space = spaces.at(step.id)
  let ask = {
    markup(step.ask)
    if step.note != "" { [ ] + small(markup(step.note)) }
    block(above: 0.55em, small((step.clause, space.column).filter(words => words != "").join("  ·  ")))
  }
  let answer = if space.small_box {
    let symbol = box[#markup(step.symbol)~=]
    grid(columns: (auto, 30mm, 15mm), gutter: 1.5mm, align: horizon, symbol, answer-box(100%), step.unit)
  } else if space.ticks.len() > 0 {
    set par(leading: 0.8em)
    box(width: 46.5mm, ticks(space.ticks))
  }
  let below = if space.wide_box_mm > 0 {
    let wide = answer-box(100%, height: space.wide_box_mm * 1mm)
    if step.symbol == "" { wide } else { grid(columns: (auto, 1fr), gutter: 2mm, align: horizon, [#markup(step.symbol) =], wide) }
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
      parts(question, step.with(question.answer_spaces))
    }
    block(width: 100%, above: 0pt, inset: (top: 8pt), stroke: (top: 0.9pt), align(center, small[End of the paper]))
  })
}
