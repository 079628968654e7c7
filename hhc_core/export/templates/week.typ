#import "common.typ": *
#import "rota.typ": rota-pages
#import "stops.typ": stop-table
#show: styled

#let worker-pages(worker) = pages([#shortened(worker.name) · Week sheet #worker.code], {
  banner(worker.name, colour: rgb(worker.colour))
  let (..days, totals) = worker.summary
  text(size: 10.5pt, table(
    columns: (auto, 2fr, 4fr, 3fr, auto, auto),
    align: (x, _) => if x > 3 { right } else { left },
    stroke: (x: none, y: 0.4pt + luma(140)),
    inset: (x: 6pt, y: 5pt),
    table.header(..worker.headers.map(quiet)),
    ..for (day, set-off, hours, ..rest) in days {
      if set-off == "" {
        (day, "", hours, ..rest).map(body => table.cell(fill: luma(240), body))
      } else { (strong(day), set-off, strong(hours), ..rest) }
    },
    table.hline(stroke: 1pt),
    ..totals.map(strong),
    ..if worker.contract != "" { (table.cell(colspan: 5)[Your contract, this week], worker.contract) },
  ))
  for day in worker.days {
    let heading = grid(
      columns: (auto, 1fr),
      gutter: 1em,
      align: (bottom, bottom + right),
      text(size: 13pt, weight: "bold", day.title), quiet[#day.totals · Sheet #day.code],
    )
    let stops = stop-table(day.lines, heading: heading)
    // No visit may be overlooked overleaf, so a day is split only if it must be.
    context block(above: 7mm, breakable: not fits-one-page(stops), stops)
  }
  quiet[Travel times come from #data.source.]
})

#let patient-day(day) = {
  let rows = day.visits.map(((when, what, who)) => (strong(when), what, who))
  if day.remark != "" { rows.push((table.cell(colspan: 3, day.remark),)) }
  let name = [*#day.weekday* \ #quiet(day.date)]
  (
    table.cell(rowspan: rows.len(), breakable: rows.len() > 12, name),
    ..rows.map(cells => (..cells, [])).flatten(),
    table.cell(colspan: 5, inset: 0.15em, []),
    table.hline(stroke: 0.6pt),
    table.cell(colspan: 5, inset: 0.15em, []),
  )
}

#let patient-body(patient, size) = {
  banner(patient.name)
  set text(size: size)
  block(below: 0.9em)[Your visits this week#if patient.address != "" [, at #patient.address]]
  table(
    columns: (auto, auto, auto, auto, 1fr), // The last is empty, and draws the lines out.
    stroke: none,
    inset: (x, _) => (left: if x in (1, 2, 3) { 1.1em } else { 0pt }, right: 0pt, y: 0.3em),
    ..patient.days.map(patient-day).flatten(),
  )
  quiet[Times are planned, and may shift a little on the day.]
}

// The type is as large as one page allows. A long week takes two pages, and never small type.
#let patient-pages(patient) = pages([#shortened(patient.name) · Your visits], context {
  let size = (16pt, 14pt, 12pt).find(size => fits-one-page(patient-body(patient, size)))
  patient-body(patient, if size == none { 14pt } else { size })
})

#if "rota" in data { rota-pages(data.rota) }
#if "worker" in data { worker-pages(data.worker) }
#if "patients" in data { data.patients.map(patient-pages).join() }
#if "office" in data { office-pages(data.office) }
