// Mark schemes.

#import "common.typ": *

#let step(lines, number, step) = {
  let line = lines.at(step.id)
  let body = {
    markup(step.ask)
    {
      // Built-up fractions need their own height, or lines would run into each other.
      show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
      markup(line.working)
    }
    if line.also_accepted.len() > 0 {
      block(spacing: 0.75em, small[Also accept #line.also_accepted.map(markup).join("; ").])
    }
    for (point, marks) in line.rubric {
      block(spacing: 0.75em, list[#markup(point) #box("[" + amount(marks) + "]")])
    }
  }
  let margin = {
    set align(right)
    set par(leading: 0.45em)
    [#strong(markup(line.key)) #h(0.3em) #box("[" + amount(step.marks) + "]")]
    block(above: 0.6em, text(7.5pt, fill: muted, step.clause))
  }
  // Only a long step may run over a page.
  block(breakable: line.working.len() > 12000, spacing: 0pt, inset: (y: 6pt), stroke: (top: hairline), grid(
    columns: (8mm, 1fr, 31mm),
    column-gutter: (0pt, 2mm),
    str(number), body, margin,
  ))
}

#for paper in papers {
  booklet(paper, "Mark scheme", {
    set text(9.5pt)
    for (index, question) in paper.questions.enumerate() {
      if index > 0 { pagebreak() }
      title(paper, index)
      markup(question.statement)
      small[
        Symbols are as in the paper's data tables. Where a formula's units are mixed, its numbers are put in as N and mm, or as N, m and kg
        if it has a mass. Answers that are typed up are marked as #question.name with seed #paper.seed.
      ]
      figures(question.solution.figures, name: "Diagram")
      parts(question, step.with(question.solution.lines))
    }
  })
}
