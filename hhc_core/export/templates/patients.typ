#import "common.typ": *
#show: styled

#for schedule in data.schedules {
  pages([Your visits], {
    banner(schedule.name)
    set text(size: 15pt)
    par(schedule.address)
    if schedule.visits.len() == 0 [You have no visits on this day.] else {
      table(
        columns: (auto, 1fr, 1fr),
        stroke: (x: none, y: 0.5pt),
        inset: 9pt,
        table.header(..([When], [What], [Who]).map(quiet)),
        ..schedule.visits.map(((when, what, who)) => (strong(when), what, who)).flatten(),
      )
      quiet[Times are planned, and may shift a little on the day.]
    }
  })
}
#if data.schedules.len() == 0 { pages([], [No patient has a schedule to print.]) }
