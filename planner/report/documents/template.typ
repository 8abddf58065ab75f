// Lays out the blocks of planner/report/blocks.py. Strings from the data are shown, never evaluated; the one
// exception is an Equation, which holds only the project's own formulas.
#let report = json(bytes(sys.inputs.report))
#let accent = rgb("#0b5c8f")
#let soft = rgb("#4d5b69")
#let rule = rgb("#c9d2db")
#let sans = report.fonts

#set document(title: report.title, description: report.kind, author: if report.author == "" { () } else { report.author })
#set text(font: ("Libertinus Serif", ..sans), size: 10.5pt, lang: "en", region: "gb", hyphenate: false)
#set par(leading: 0.55em, spacing: 0.9em)
#set page(
  paper: report.paper,
  flipped: report.landscape,
  margin: (x: 22mm, top: 18mm, bottom: 20mm),
  footer: context text(font: sans, size: 7.5pt, fill: soft)[
    #report.footer #h(1fr) #counter(page).display("1 / 1", both: true)
  ],
)
#show heading: set text(font: sans, size: 11pt, fill: accent)
#show heading: set block(above: 1.3em, below: 0.7em)
#show figure.caption: it => align(left, text(size: 9pt, fill: soft, it))

#if report.design != "" { pdf.attach(
  report.attachment,
  bytes(report.design),
  relationship: "source",
  mime-type: "application/toml",
  description: "The design file that this report was made from",
) }

#let grid-of(b) = {
  let headed = b.header.len() > 0
  let count = b.rows.first().len()
  let first = if headed { 1 } else { 0 }
  let marked = if b.marked == none { -1 } else { b.marked + first }
  block(breakable: b.even or b.rows.len() > 16, above: 1em, below: 1em, {
    set text(size: 0.9em, number-width: "tabular")
    set table.cell(breakable: not b.even)
    // An even column cannot widen for a long word, such as a file's name, so that may break anywhere.
    show regex("[\\w.]{16,}"): word => if b.even { word.text.clusters().map(box).join() } else { word }
    table(
      columns: if b.even { (1.2fr,) + (1fr,) * (count - 1) } else if headed { (1fr,) + (auto,) * (count - 1) } else { (auto,) + (1fr,) * (count - 1) },
      align: (x, y) => if x < b.text_columns { left } else { right },
      inset: (x: if count > 5 { 5pt } else { 8pt }, y: 0.37em),
      stroke: (x, y) => (bottom: if headed and y == 0 { 0.7pt + soft } else { 0.4pt + rule }),
      fill: (x, y) => if y == marked { rgb("#e6f0f7") },
      ..if headed { (table.header(..b.header.map(strong)),) },
      ..b.rows.map(row => row.enumerate().map(((i, cell)) => {
        if i == 0 and not headed { strong(cell) } else { cell }
      })).flatten(),
    )
    if b.note != "" { block(above: 0.6em, text(size: 0.9em, fill: soft, b.note)) }
  })
}

#let text-of(b) = if b.style == "warning" {
  block(width: 100%, inset: (x: 8pt, y: 6pt), fill: rgb("#fdf3e3"), stroke: (left: 2pt + rgb("#b45f06")), above: 0.6em,
    below: 0.6em, breakable: false, text(size: 0.9em)[*Warning.* #b.text])
} else if b.style == "conclusion" {
  block(width: 100%, inset: (x: 12pt, y: 10pt), fill: rgb("#e6f0f7"), radius: 3pt, above: 1.1em, b.text)
} else if b.style == "code" {
  block(width: 100%, inset: 8pt, fill: rgb("#f3f5f8"), breakable: b.text.split("\n").len() > 30,
    text(size: 9.5pt, raw(b.text, block: true)))
} else if b.style == "reference" {
  block(above: 0.7em, below: 0.7em, par(hanging-indent: 1.2em, text(size: 9.5pt, b.text)))
} else if b.style == "lead" {
  block(sticky: true, above: 1.2em, for words in b.paragraphs { par(justify: true, words) })
} else if b.style in ("note", "intro") {
  block(sticky: b.style == "intro", par(text(size: 9pt, fill: soft, b.text)))
} else {
  for words in b.paragraphs { par(justify: true, spacing: 1.2em, words) }
}

#show title: set text(font: sans, size: 15pt, weight: "bold")
#let top = {
  block(below: 0.8em, text(font: sans, size: 8pt, fill: soft, tracking: 0.08em, upper(report.kind)))
  title(report.title)
  block(above: 0.8em, text(font: sans, size: 8.5pt, fill: soft, report.byline))
}

#let set-out(blocks) = for b in blocks {
  if b.kind == "Heading" {
    heading(b.text)
  } else if b.kind == "Text" {
    text-of(b)
  } else if b.kind == "Grid" {
    grid-of(b)
  } else if b.kind == "Equation" {
    math.equation(block: true, alt: b.plain, eval(b.typst, mode: "math"))
  } else if b.kind == "Chart" {
    figure(image(bytes(b.svg), format: "svg", width: if report.landscape { 166mm } else { 100% }, alt: b.title), caption: [#strong(b.title). #b.caption])
  } else if b.kind == "Headline" {
    block(width: 100%, inset: (x: 12pt, y: 11pt), fill: rgb("#e6f0f7"), radius: 3pt, above: 1.1em, {
      text(font: sans, size: 26pt, weight: "bold", fill: accent, b.value)
      h(8pt)
      text(font: sans, size: 12pt, b.unit)
      block(above: 0.9em, if b.verdict == "" { b.detail } else [#strong(b.verdict) #b.detail])
    })
  }
}

// Page one is set a little smaller where that keeps it to one page. If nothing does, the rest runs on after it.
// The choice rests on a measurement, not on the page number, which the choice itself would change.
#if report.front == 0 { top } else {
  context {
    let front(size) = text(size: size, top + set-out(report.blocks.slice(0, report.front)))
    let fits(size) = measure(front(size), width: page.width - 44mm).height < page.height - 39mm
    let size = (10.5pt, 10pt, 9.5pt, 9pt).find(fits)
    front(if size == none { 10pt } else { size })
    if size != none { pagebreak(weak: true) }
  }
}
#set-out(report.blocks.slice(report.front))
