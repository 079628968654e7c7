"""Route sheets as one web page, which prints a worker to a sheet of paper."""

from jinja2 import Environment, PackageLoader

from hhc_core.export.sheets import RouteSheets

_TEMPLATES = Environment(loader=PackageLoader("hhc_core.export"), autoescape=True)


def sheets_page(sheets: RouteSheets) -> bytes:
    return _TEMPLATES.get_template("page.html").render(all=sheets).encode()
