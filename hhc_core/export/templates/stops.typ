// The table of a worker's stops on one date.
#import "common.typ": *

#let stacked(..parts) = parts.pos().filter(part => part != none).join(linebreak())
#let given(value, body) = if value != "" { body }

#let cells(stop) = {
  let is-care = stop.kind == "care"
  let texts = (stop.notes, stop.where, stop.what, stop.address, stop.company, stop.phone).join()
  // Only a stop that might not fit on one page may be split.
  let is-long = texts.len() > 500 or texts.split("\n").len() > 12
  (
    strong(stop.number),
    stacked(strong(stop.time), given(stop.window, quiet[Start #stop.window])),
    stacked(
      if is-care { strong(stop.where) } else { stop.where },
      given(stop.address, stop.address),
      given(stop.phone, stop.phone),
    ),
    stacked(
      strong(stop.what),
      given(stop.company, emph[With #stop.company]),
      given(stop.notes, stop.notes),
    ),
    quiet(stop.drive.replace(", ", "\n")),
  ).map(body => table.cell(breakable: is-long, fill: if not is-care { luma(240) }, body))
}

// `heading` is repeated, with the columns' names, on every page that the table reaches.
#let stop-table(lines, heading: none) = table(
  columns: (7mm, 34mm, 5fr, 6fr, 15mm),
  stroke: (x: none, y: 0.4pt + luma(140)),
  inset: (x: 3pt, y: 3.5pt),
  table.header(
    ..if heading != none { (table.cell(colspan: 5, stroke: (top: none), heading),) },
    ..([No.], [Time], [Where], [What], [Travel]).map(quiet),
  ),
  ..lines.map(cells).flatten(),
)
