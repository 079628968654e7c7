// What every document shares. Nothing in them depends on colour.
#let data = json(bytes(sys.inputs.data))
#let quiet(body) = text(size: 0.88em, fill: luma(70), body)
#let shortened(name) = name.clusters().slice(0, calc.min(40, name.clusters().len())).join()

#let styled(body) = {
  set document(title: data.dateline)
  set text(font: ("Liberation Sans", "Arial", "DejaVu Sans", "Libertinus Serif"), size: 9pt)
  set par(leading: 0.45em, spacing: 0.8em)
  body
}

#let margin = (x: 12mm, top: 12mm, bottom: 17mm)

// It needs a context, since it measures.
#let fits-one-page(body, flipped: false) = {
  let sides = (a4: (210mm, 297mm), us-letter: (8.5in, 11in)).at(data.paper)
  let (width, height) = if flipped { sides.rev() } else { sides }
  measure(block(width: width - 2 * margin.x, body)).height <= height - margin.top - margin.bottom
}

// One person's pages. They count from 1, and each says whose it is and of which revision.
#let pages(whose, flipped: false, body) = page(
  paper: data.paper,
  flipped: flipped,
  margin: margin,
  footer: context text(size: 7.5pt, grid(
    columns: (1fr, auto),
    gutter: 1em,
    [#whose · #data.dateline], [Printed #data.printed · Page #counter(page).display()],
  )),
  { counter(page).update(1); body },
)

#let banner(title, colour: black) = {
  grid(
    columns: (1fr, auto),
    gutter: 1em,
    align: bottom,
    text(size: 17pt, weight: "bold", title), text(size: 10pt, data.dateline),
  )
  line(length: 100%, stroke: 2.5pt + colour)
  for warning in data.warnings {
    block(width: 100%, stroke: 2pt, inset: 5pt, strong(warning))
  }
}

#let office-pages(sentences) = if sentences.len() > 0 {
  pages([For the office], {
    banner([For the office])
    for sentence in sentences { par(sentence) }
  })
}
