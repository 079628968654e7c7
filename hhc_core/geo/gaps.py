"""What to do about sites that a router cannot reach, or reaches doubtfully."""

import numpy as np

from hhc_core.geo.router import Matrix, Router
from hhc_core.model.day import Day
from hhc_core.model.faults import FIRST_ROW, Fault, InputError
from hhc_core.model.tables import SITE_TABLES, Site
from hhc_core.model.text.sentences import listed

_OUT_OF_REACH = 100_000  # Minutes: longer than any shift.
_BY = {"car": "by car", "bike": "by bike", "walk": "on foot"}


def close_gaps(day: Day, ids: list[str], tables: dict[str, Matrix], router: Router) -> list[Fault]:
    """A patient whom only some transports reach is left to those. Anything worse is an error."""
    stranded: dict[str, list[str]] = {}
    cautions, errors = [], []
    for transport, table in tables.items():
        if (gaps := np.isnan(table)).any():
            sites, both_ways = [day.site[id_] for id_ in ids], ~(gaps | gaps.T)
            is_main = [
                bool(s.position and router.is_on_network(transport, s.position)) for s in sites
            ]
            is_reached = both_ways[(both_ways.sum(axis=1) + len(ids) * np.array(is_main)).argmax()]
            for row in np.flatnonzero(~is_reached):
                stranded.setdefault(ids[row], []).append(transport)
            for first, second in np.argwhere(gaps & is_reached & is_reached[:, None])[:1]:
                ends = f"from {sites[first].label} to {sites[second].label}"
                cautions.append(
                    Fault(
                        f"Some pairs have no way {_BY[transport]}, as {ends}. Nobody goes "
                        "straight between those."
                    )
                )
            table[gaps] = _OUT_OF_REACH
    bases = {(site, w.transport) for w in day.on_duty for site in (w.origin, w.destination)}
    in_use = set(ids)
    for name in SITE_TABLES:
        for number, site in enumerate(getattr(day, name), FIRST_ROW):
            if site.id not in in_use or site.position is None:
                continue
            transports = stranded.get(site.id, [])
            own = [transport for transport in tables if (site.id, transport) in bases]
            if failing := [t for t in own if t in transports] or transports * (
                len(transports) == len(tables)
            ):
                advice = "Correct the position, or give its travel times."
                message = f"{_cause(site, failing, router)} ({_ways(failing)}). {advice}"
                errors.append(Fault(message, name, number, "lat"))
            elif transports and name != "workers":
                message = (
                    f"{_cause(site, transports, router)}, so nobody goes there {_ways(transports)}."
                )
                cautions.append(Fault(message, name, number, "lat"))
            elif doubt := max((router.doubt(t, site.position) for t in own or tables), default=""):
                cautions.append(Fault(f"{site.label} {doubt}.", name, number, "lat"))
    if errors:
        raise InputError(*errors)
    return cautions


def _cause(site: Site, transports: list[str], router: Router) -> str:
    assert site.position
    return f"{site.label} {router.objection(transports[0], site.position)}"


def _ways(transports: list[str]) -> str:
    return listed(_BY[transport] for transport in transports)
