#import "common.typ": *
#show: styled

#let rows-a-column = 50
#let column-count = calc.max(1, calc.ceil(data.rows.len() / rows-a-column))
#let row-count = calc.max(1, calc.ceil(data.rows.len() / column-count))
#let clipped(body) = box(width: 100%, height: 100%, clip: true, align(horizon, box(width: 20cm, body)))

#let timeline(row, height) = box(width: 100%, height: height, {
  let piece(start, end, ..style) = place(horizon, dx: start * 100%, box(width: (end - start) * 100%, ..style))
  for hour in range(data.hours.len()) {
    place(dx: hour / data.hours.len() * 100%, line(angle: 90deg, length: height, stroke: 0.3pt + luma(200)))
  }
  piece(..row.out, height: 0.8pt, fill: black)
  for (start, end, label) in row.bars {
    if label == "" {
      piece(start, end, height: 35%, fill: luma(150))
    } else {
      let words = if column-count == 1 { text(size: calc.min(5.5pt, height * 0.5), label) }
      let is-tall = height > 8mm // Then the name has more room upright.
      let line = box(width: if is-tall { height * 0.8 } else { 20cm }, words)
      let turned = if is-tall { rotate(-90deg, reflow: true, line) } else { line }
      let style = (height: 84%, fill: white, stroke: 0.8pt + rgb(row.colour), clip: true)
      piece(start, end, ..style, place(horizon + left, dx: 1pt, turned))
    }
  }
})

#let chart(rows, height) = {
  set text(size: calc.min(9pt, height * 0.62))
  let every = calc.ceil(data.hours.len() * column-count / 36)
  let hours = data.hours.enumerate().map(((n, hour)) => if calc.rem(n, every) == 0 { hour })
  grid(
    columns: (if column-count == 1 { 42mm } else { 30% }, 1fr),
    rows: (12pt, height),
    stroke: (x: none, y: 0.3pt + luma(200)),
    [], grid(columns: (1fr,) * hours.len(), ..hours),
    ..rows.map(row => (clipped[#quiet(row.code) #strong(row.name)], timeline(row, height))).flatten(),
  )
}

#pages([Overview], flipped: true, grid(
  rows: (auto, 1fr, auto),
  gutter: 3mm,
  block(banner([Who is where])),
  layout(room => {
    let height = calc.min(22mm, (room.height - 14pt) / row-count)
    grid(columns: (1fr,) * column-count, gutter: 3mm, ..data.rows.chunks(row-count).map(rows => chart(rows, height)))
  }),
  [#strong(data.left_out) #quiet[A box is a visit, and a grey bar a pause or a break. The code before a name is on that worker's current sheet.]],
))
