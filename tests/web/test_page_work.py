"""Slow work in the page: map sheets, their progress, cancelling, and a busy or absent server."""

from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import expect

from tests.web.pages import control, downloaded, headline, search

MAPS = "**/api/v1/map?*"


def name_area(page, name):
    page.goto("#tab=sheets")
    page.fill("#area", name)
    page.press("#area", "Tab")


def test_the_summary_sheet_is_offered_first(page):
    name_area(page, "Escazú")
    expect(control(page, "theme").locator("option").first).to_have_text("Lámina resumen")
    with page.expect_request(MAPS) as asked:
        assert downloaded(page, page.locator("#sheets [data-format=pdf]")).startswith(b"%PDF")
    assert parse_qs(urlsplit(asked.value.url).query)["theme"] == ["summary"]
    expect(page.locator(".job")).to_have_count(0)


def test_progress_is_shown_and_the_work_can_be_cancelled(page):
    progress = {"state": "waiting", "ahead": 2, "fraction": None, "rows": None}
    held, polled = [], []

    def report(route):
        polled.append(urlsplit(route.request.url).path)
        route.fulfill(json=progress)

    page.route(MAPS, lambda route: held.append(route))
    page.route("**/api/v1/progress/*", report)
    name_area(page, "Sacaba")
    page.click("#sheets [data-format=png]")
    expect(page.locator(".job")).to_contain_text("con 2 por delante")
    progress.update(state="running", ahead=None, fraction=0.4)
    expect(page.get_by_role("progressbar")).to_have_attribute("value", "0.4")
    assert polled[0].endswith(held[0].request.headers["progress-id"])

    with page.expect_event("requestfailed", lambda request: "/map?" in request.url):
        page.get_by_role("button", name="Cancelar").click()
    expect(page.locator(".job")).to_have_count(0)
    expect(page.locator("#sheets [data-format=png]")).to_be_enabled()


def refuse_once(page, retry_after):
    busy = {"type": "urn:hazardmap:busy", "status": 503, "detail": "Ocupado."}
    page.route(MAPS, lambda route: route.fulfill(status=503, headers={"Retry-After": retry_after}, json=busy), times=1)


def test_a_busy_server_gets_a_kind_message_and_a_retry(page):
    name_area(page, "Sacaba")
    refuse_once(page, "600")
    page.click("#sheets [data-format=csv]")
    expect(page.locator(".job")).to_contain_text("ocupado con otras solicitudes. Volveremos a intentarlo en 600 s")
    assert b"Sacaba" in downloaded(page, page.get_by_role("button", name="Reintentar ahora"))


def test_the_retry_comes_by_itself(desktop):
    name_area(desktop, "Sacaba")
    refuse_once(desktop, "1")
    assert b"Sacaba" in downloaded(desktop, desktop.locator("#sheets [data-format=csv]"))


def test_a_failed_download_says_why(page):
    name_area(page, "San Rafael")
    page.click("#sheets [data-format=geojson]")
    expect(page.locator(".job.failed")).to_contain_text("Mendoza")
    page.get_by_role("button", name="Cerrar").click()
    expect(page.locator(".job")).to_have_count(0)


def test_a_lost_connection_can_be_retried(desktop):
    desktop.goto("")
    desktop.route("**/api/v1/lookup?*", lambda route: route.abort(), times=1)
    search(desktop, "Mendoza")
    desktop.get_by_role("button", name="Reintentar").click()
    expect(headline(desktop, "zone")).to_have_text("4")
