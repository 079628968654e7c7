#import "common.typ": *
#show: styled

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

#for sheet in data.sheets {
  pages([#sheet.name.clusters().slice(0, calc.min(40, sheet.name.clusters().len())).join() · Sheet #sheet.code], {
    banner(sheet.name, colour: rgb(sheet.colour))
    stacked(given(sheet.hours, strong(sheet.hours)), [Shift #sheet.shift · #sheet.totals])
    if sheet.lines.len() > 0 {
      table(
        columns: (7mm, 29mm, 5fr, 6fr, 15mm),
        stroke: (x: none, y: 0.4pt + luma(140)),
        inset: (x: 3pt, y: 3.5pt),
        table.header(..([No.], [Time], [Where], [What], [Travel]).map(quiet)),
        ..sheet.lines.map(cells).flatten(),
      )
    }
    block(breakable: false, {
      grid(
        columns: (auto, 1fr),
        gutter: 4mm,
        given(sheet.sketch_svg, box(
          stroke: 0.4pt + luma(140),
          image(bytes(sheet.sketch_svg), format: "svg", width: 66mm),
        )),
        sheet.codes.map(code => box(align(center, stack(
          spacing: 2pt,
          image(bytes(code.qr_svg), format: "svg", width: 27mm),
          quiet(code.caption),
        )))).join(h(2mm)),
      )
      quiet[Travel times come from #data.source. #if sheet.codes.len() > 0 [A code opens its stops in Google Maps.]]
    })
  })
}

#if data.office.len() > 0 {
  pages([For the office], {
    banner([For the office])
    for sentence in data.office { par(sentence) }
  })
}
