"""OSRM and Nominatim, against stand-ins on loopback that answer as their docs say."""

import json
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import pytest

import hhc_core as hhc
from hhc_core.export.sheets import route_sheets
from hhc_core.geo import web
from hhc_core.geo.addresses import nominatim
from hhc_core.geo.addresses.locating import look_up
from hhc_core.geo.sources import forget_positions, privacy_notices
from hhc_core.geo.travel_times import travel_times
from hhc_core.model.tables import Patient
from tests.days import QUICK, care
from tests.geo.tiny_map import patient_at, spot, town_day

DAY = town_day(care("C"), care("D", "10:00-11:00", patient="Q"))


@pytest.fixture
def serve(monkeypatch):
    """Starts a stand-in that answers by `reply(path, query)`, and returns its list of requests."""
    servers = []

    def start(variable, reply):
        requests = []

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                url = urlsplit(self.path)
                requests.append((self.path, self.headers["User-Agent"]))
                status, body = reply(url.path, dict(parse_qsl(url.query)))
                self.send_response(status)
                self.end_headers()
                self.wfile.write(body if isinstance(body, bytes) else json.dumps(body).encode())

            def log_message(self, *_):
                pass

        servers.append(server := ThreadingHTTPServer(("127.0.0.1", 0), Handler))
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        monkeypatch.setenv(variable, f"http://127.0.0.1:{server.server_port}")
        return requests

    yield start
    forget_positions()
    for server in servers:
        server.shutdown()
        server.server_close()


def osrm(most=100, island=None, far=None):
    """Going east takes a minute for 100 m, and going west two."""

    def reply(path, query):
        points = [tuple(map(float, pair.split(","))) for pair in path.split("/")[4].split(";")]
        if path.startswith("/route/"):
            return 200, {"code": "Ok", "routes": [{"geometry": {"coordinates": [[10.5, 1.5]]}}]}
        if len(points) > most:
            return 400, {"code": "TooBig", "message": "Too many table coordinates"}
        easts = [round((lon - 10) * 1111.95) for lon, _ in points]
        origins, goals = (
            [easts[int(n)] for n in query[end].split(";")] for end in ("sources", "destinations")
        )

        def seconds(a, b):
            return None if island in (a, b) and a != b else 60 * max(b - a, 2 * (a - b))

        return 200, {
            "code": "Ok",
            "durations": [[seconds(a, b) for b in goals] for a in origins],
            "distances": [[100 * abs(b - a) for b in goals] for a in origins],
            "sources": [{"distance": 900 * (east == far)} for east in origins],
            "destinations": [{"distance": 900 * (east == far)} for east in goals],
        }

    return reply


def test_nothing_is_sent_unless_a_url_is_set():
    assert (privacy_notices(DAY, for_addresses=True), "estimate" in travel_times(DAY).source) == (
        [],
        True,
    )


def test_a_plan_by_osrm_is_cached_drawn_and_checked_without_the_server(serve, monkeypatch):
    requests = serve("HHC_OSRM_URL", osrm())
    plan = hhc.solve(DAY, QUICK)
    assert (plan.cost, len(requests), "OSRM" in plan.travel_source) == (45, 1, True)
    assert "are sent to the OSRM server" in privacy_notices(DAY)[0]
    (sheet,) = route_sheets(DAY, plan).sheets
    assert (sheet.km, sheet.path[1]) == (3, (1.5, 10.5))
    monkeypatch.delenv("HHC_OSRM_URL")
    assert hhc.check(DAY, plan).holds


@pytest.mark.parametrize("most", [100, 30])
def test_a_large_table_is_asked_for_in_pieces(serve, most):
    serve("HHC_OSRM_URL", osrm(most))
    patients = tuple(patient_at(f"P{east}", east, 0) for east in range(1, 70))
    day = town_day(*(care(p.id, patient=p.id) for p in patients), patients=patients)
    assert travel_times(day).tables["car"].whole().tolist() == [
        [max(b - a, 2 * (a - b)) for b in range(70)] for a in range(70)
    ]


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (osrm(island=15), "Q is on a road that is cut off"),
        (osrm(far=5), "P is more than 400 m from any road"),
        (lambda *_: (400, {"code": "NoSegment", "message": "No road"}), "NoSegment: No road"),
        (lambda *_: (502, b"<html>Bad gateway"), "no usable answer .status 502"),
        (lambda *_: (200, {"code": "Ok", "durations": [[1]]}), "no usable answer"),
        (lambda *_: (429, b""), "fewer requests"),
    ],
)
def test_a_failure_is_reported_and_never_estimated(serve, reply, cause):
    serve("HHC_OSRM_URL", reply)
    with pytest.raises(hhc.InputError, match=cause):
        travel_times(DAY)


def test_a_silent_server_times_out(serve, monkeypatch):
    monkeypatch.setattr(web, "TIMEOUT_SECONDS", 0.05)
    serve("HHC_OSRM_URL", lambda *_: time.sleep(0.5) or (200, b""))
    with pytest.raises(hhc.InputError, match="did not answer"):
        travel_times(DAY)


def test_a_walker_is_not_given_a_cars_times(serve):
    serve("HHC_OSRM_URL", osrm())
    with pytest.raises(hhc.InputError, match="HHC_OSRM_WALK_URL"):
        travel_times(town_day(care("C"), transports=("walk",)))


def test_nominatim_is_asked_slowly_once_and_for_addresses_alone(serve, monkeypatch):
    def result(rank, east=0, **address):
        lat, lon = map(str, spot(east, 0))
        return {"lat": lat, "lon": lon, "place_rank": rank, "display_name": "x", "address": address}

    answers = {
        "5 Mill Rd": [result(30, road="Mill Road", house_number="5")],
        "6 Mill Rd": [result(26, road="Mill Road")],
        "7 Mill Rd": [result(30, east, road="Mill Road", house_number="7") for east in (0, 90)],
        "8 Hill Rd": [result(30, road="Mill Road", house_number="8")],
        "9 Mill Rd, Vaduz": [result(30, road="Mill Road", house_number="9", city="Berlin")],
        "Town": [result(16)],
    }
    requests, waits = serve("HHC_NOMINATIM_URL", lambda _, query: (200, answers[query["q"]])), []
    monkeypatch.setattr(nominatim.time, "sleep", waits.append)
    day = town_day(patients=tuple(Patient(id=text, name="Zoe", address=text) for text in answers))
    assert look_up(day) == look_up(day)
    assert [found.status for found in look_up(day).values()] == [
        "exact",
        "street",
        "ambiguous",
        "ambiguous",
        "ambiguous",
        "not found",
    ]
    assert [("Zoe" in path, agent[:12]) for path, agent in requests] == [
        (False, "hhc-planner/")
    ] * 6
    assert (len(waits), max(waits) > 0.5) == (6, True)
