#import "common.typ": *
#import "stops.typ": given, stacked, stop-table
#show: styled

#for sheet in data.sheets {
  pages([#shortened(sheet.name) · Sheet #sheet.code], {
    banner(sheet.name, colour: rgb(sheet.colour))
    stacked(given(sheet.hours, strong(sheet.hours)), [Shift #sheet.shift · #sheet.totals])
    if sheet.lines.len() > 0 { stop-table(sheet.lines) }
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

#office-pages(data.office)
