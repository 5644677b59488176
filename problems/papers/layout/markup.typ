// The site's HTML and MathML as Typst content. Text is only ever a string here, never source.

#let muted = luma(80)

#let _length(text, default) = if text == none { default } else { float(text.trim("em")) * 1em }
#let _text(node) = node.children.filter(child => type(child) == str).join(default: "")

#let _operator(node) = {
  let sign = _text(node)
  let is-infix = node.attrs.at("form", default: none) == "infix"
  let room = if not is-infix { 0em } else if sign in "+−×" { 0.2em } else { 0.28em }
  let before = _length(node.attrs.at("lspace", default: none), room)
  let after = _length(node.attrs.at("rspace", default: none), room)
  if before != 0em { h(before) }
  if sign not in "\u{2061}\u{2062}" { math.class("normal", symbol(sign)) }
  if after != 0em { h(after) }
}

#let _stretches(node) = (
  type(node) == dictionary
    and node.tag == "mo"
    and (node.attrs.at("stretchy", default: none) == "true" or _text(node) in ("{", "}"))
)

#let _maths(node) = {
  let tag = node.tag
  if tag == "mo" { return _operator(node) }
  if tag in ("mn", "mtext") { return math.upright(_text(node)) }
  if tag == "mi" {
    let name = _text(node)
    let is-letter = name.clusters().len() == 1 and "mathvariant" not in node.attrs
    return if is-letter { math.italic(symbol(name)) } else { math.upright(name) }
  }
  let nodes = node.children
  if tag == "mtable" {
    let rows = nodes.map(row => row.children.map(cell => math.display(_maths(cell))))
    return math.mat(delim: none, align: left, column-gap: 1em, row-gap: 0.4em, ..rows)
  }
  if tag == "mrow" and nodes.len() > 1 and _stretches(nodes.first()) {
    return math.lr(nodes.map(n => if _stretches(n) { symbol(_text(n)) } else { _maths(n) }).join())
  }
  let parts = nodes.map(_maths)
  if tag == "msub" { math.attach(parts.at(0), br: parts.at(1)) }
  else if tag == "msup" { math.attach(parts.at(0), tr: parts.at(1)) }
  else if tag == "msubsup" { math.attach(parts.at(0), br: parts.at(1), tr: parts.at(2)) }
  else if tag == "mfrac" { math.frac(..parts) }
  else if tag == "msqrt" { math.sqrt(parts.join()) }
  else if tag == "mover" { math.accent(parts.at(0), sym.macron) }
  else if tag in ("math", "mrow", "mtd") { parts.join(default: []) }
  else { panic("no layout for the element " + tag) }
}

#let _html(node) = {
  if type(node) == str { return if node.trim("\n") != "" { node.replace("\n", " ") } else { [ ] } }
  let (tag, class) = (node.tag, node.attrs.at("class", default: "").split())
  if "in-line" in class { return }
  if tag == "math" {
    let body = _maths(node)
    return math.equation(if "displaystyle" in node.attrs { math.display(body) } else { body })
  }
  if tag in ("ul", "ol") {
    let items = node.children.filter(child => type(child) != str).map(_html)
    if tag == "ul" { return list(..items) }
    return enum(start: int(node.attrs.at("start", default: 1)), ..items)
  }
  if tag == "pre" {
    let code = _text(node.children.first()).trim("\n").replace(" ", "\u{a0}")
    return block(inset: (left: 1em), code)
  }
  let parts = node.children.map(_html)
  let body = parts.join(default: [])
  if "equation" in class {
    let (symbol, rest) = node.children.map(side => side.children.map(_html).join())
    block(spacing: 0.75em, context par(hanging-indent: measure(symbol).width, symbol + rest))
  }
  else if "line" in class { block(spacing: 0.75em, body) }
  else if "where" in class {
    block(spacing: 0.75em, inset: (left: 0.7em), stroke: (left: 0.8pt + luma(200)), text(0.92em, body))
  }
  else if "side" in class { box(body) }
  else if "note" in class { h(0.5em, weak: true) + box(text(0.9em, fill: muted, body)) }
  else if "finding" in class { h(0.8em, weak: true) + box(strong(body)) }
  else if tag == "p" { parbreak() + body + parbreak() }
  else if tag == "em" { emph(body) }
  else if tag in ("strong", "b") { strong(body) }
  else if tag == "br" { linebreak() }
  else if tag == "hr" { line(length: 100%, stroke: 0.4pt) }
  else if tag == "blockquote" { block(inset: (left: 1.5em), body) }
  else if tag == "a" {
    let address = node.attrs.at("href", default: "")
    body + if address != _text(node) { " (" + address + ")" }
  }
  else { body }
}

#let markup(html) = if html != "" { _html(xml(bytes("<span>" + html + "</span>")).first()) }
