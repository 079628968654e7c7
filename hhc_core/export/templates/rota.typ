// Workers by days.
#import "common.typ": *

// The rota takes the first of these forms that fits one page, or else the last.
#let forms = (
  (flipped: true, size: 9.5pt, gap: 4.5pt, has-hours: true),
  (flipped: true, size: 9pt, gap: 2.6pt, has-hours: true),
  (flipped: false, size: 7pt, gap: 3pt, has-hours: true),
  (flipped: false, size: 7pt, gap: 3.8pt, has-hours: false),
  (flipped: false, size: 7pt, gap: 2.7pt, has-hours: false),
)

#let day-cell(day, form) = if "instead" in day {
  table.cell(fill: luma(240), quiet(day.instead))
} else if form.has-hours [#day.times \ #quiet(day.work)] else { day.times }

#let name-cell(row) = table.cell(
  stroke: (left: 3pt + rgb(row.colour)),
  inset: (left: 4pt),
  grid(columns: (1fr, auto), gutter: 0.3em, shortened(row.name), quiet(row.code)),
)

#let rota-table(rota, form) = text(size: form.size, table(
  columns: (1fr, ..(if form.flipped { 7.8em } else { 7.1em },) * 7, auto, auto),
  align: (x, _) => horizon + if x == 0 { left } else if x > 7 { right } else { center },
  stroke: 0.3pt + luma(170),
  inset: (x, _) => (x: if x in range(1, 8) { 0pt } else { 0.35em }, y: form.gap),
  table.header(..([Worker], ..rota.dates).map(strong), [Work], [Contract]),
  ..for row in rota.rows {
    (name-cell(row), ..row.days.map(day => day-cell(day, form)), strong(row.work), row.contract)
  },
  table.hline(stroke: 0.8pt),
  [At work], ..rota.at_work, table.cell(colspan: 2, align: center, strong(rota.work)),
  ..if rota.left_out.any(count => count != "") { ([*Left out*], ..rota.left_out.map(strong), [], []) },
))

#let rota-body(rota, form) = {
  banner([Rota])
  rota-table(rota, form)
  text(size: 8pt, quiet[Times are the working day. Absence lowers the contract. The code beside a name is on that worker's current week sheet.])
}

#let rota-pages(rota) = context {
  let fits(form) = fits-one-page(rota-body(rota, form), flipped: form.flipped)
  // So many never fit, and measuring them would only take time.
  let form = if rota.rows.len() < 80 { forms.slice(0, -1).find(fits) }
  let form = if form == none { forms.last() } else { form }
  pages([Rota], flipped: form.flipped, rota-body(rota, form))
}
