"""Finding a lot in the page. Tiles and addresses come from stand-ins, and any other address is blocked."""

from playwright.sync_api import expect

from tests.support import AWKWARD
from tests.web.pages import BACKGROUND, headline, search

COPYRIGHT = "https://www.openstreetmap.org/copyright"
AT_A_LOT = "#q=-32.89,-68.84&view=-32.89,-68.84,15"


def position(page):
    return [float(degrees) for degrees in page.input_value("#query").split()]


def test_streets_are_offered_up_close_and_load_only_when_asked_for(page, page_server, services):
    tiles = []
    page.on("request", lambda request: request.url.startswith(services.address) and tiles.append(request))
    page.goto("#q=-32.89,-68.84&view=-32.89,-68.84,11")
    expect(headline(page, "zone")).to_have_text("4")
    expect(page.locator("#streets")).to_be_hidden()
    page.get_by_role("button", name="Acercar").click()
    expect(page.locator("#streets")).to_have_text("Ver calles")
    assert tiles == []

    with page.expect_response(f"{services.address}/**"):
        page.click("#streets")
    assert page_server.startswith(services.referrers[-1])
    expect(page.locator(".theme-tiles")).to_have_css("opacity", "0.45")
    expect(page.locator("#map").get_by_role("link", name="OpenStreetMap")).to_have_attribute("href", COPYRIGHT)
    page.click("#streets")
    expect(page.locator(".theme-tiles")).to_have_css("opacity", "0.92")


def test_with_no_network_all_else_works(page, services):
    page.route(f"{services.address}/**", lambda route: route.abort("internetdisconnected"))
    page.goto(f"{AT_A_LOT}&overlays=streets")
    expect(page.locator(".street-offer")).to_contain_text("No se pudo cargar el mapa de calles")
    expect(page.locator(".theme-tiles")).to_have_css("opacity", "0.92")
    search(page, "Sucre")
    expect(headline(page, "s0")).to_have_text("0.2094 g")


def test_a_fault_is_black_on_a_white_casing(desktop):
    desktop.unroute(BACKGROUND)
    desktop.goto("#view=-32.89,-68.84,12&overlays=faults")
    colours = """() => {
      const canvas = document.querySelector(".leaflet-overlay-pane canvas");
      const bytes = canvas?.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
      const pixels = new Set(new Uint32Array(bytes?.buffer));
      return pixels.has(0xff111111) && pixels.has(0xffffffff);
    }"""
    desktop.wait_for_function(colours, polling=200)


def test_dragging_the_marker_moves_the_site(page):
    page.goto(AT_A_LOT)
    expect(headline(page, "zone")).to_have_text("4")
    frame = page.locator(".here").bounding_box()
    x, y = frame["x"] + 15, frame["y"] + 15
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 64, y, steps=4)
    page.mouse.up()
    expect(page.locator("#query")).not_to_have_value("-32.89,-68.84")
    lat, lon = position(page)
    # At zoom 15 the world is 2²³ pixels wide.
    assert abs(lon - (-68.84 + 64 * 360 / 2**23)) < 1e-4
    assert abs(lat + 32.89) < 1e-4
    expect(page.locator("#site-head")).to_contain_text(f"{lon:.5f}")


def test_my_location_is_looked_up(page):
    page.context.grant_permissions(["geolocation"])
    page.context.set_geolocation({"latitude": 9.9339, "longitude": -84.0849, "accuracy": 35})
    page.goto("")
    page.get_by_role("button", name="Mi ubicación").click()
    expect(page.locator("#status")).to_contain_text("35 m")
    expect(headline(page, "zone")).to_have_text("III")
    assert position(page) == [9.9339, -84.0849]
    expect(page.locator("#streets")).to_be_visible()


def test_a_refused_location_says_what_to_do(desktop):
    desktop.context.grant_permissions([])
    desktop.goto("")
    desktop.get_by_role("button", name="Mi ubicación").click()
    expect(desktop.locator("#status")).to_contain_text("Señale el sitio en el mapa")


def test_an_address_is_searched_only_on_a_click(page, services):
    # The server keeps its answers, so each size asks for an address of its own.
    street = f"Avenida Inexistente {page.viewport_size['width']}"
    page.goto("")
    search(page, street)
    offer = page.get_by_role("button", name="Buscarlo como dirección")
    expect(offer).to_be_visible()
    assert street not in services.searches

    offer.click()
    found = page.locator("#addresses button")
    expect(found).to_have_text(["1200, Avenida San Martín, Mendoza", AWKWARD])
    assert services.searches.count(street) == 1
    expect(page.locator("#site").get_by_role("link", name="OpenStreetMap")).to_have_attribute("href", COPYRIGHT)
    found.first.click()
    expect(headline(page, "zone")).to_have_text("4")
    assert position(page) == [-32.89012, -68.83934]


def test_an_address_that_is_not_found_or_a_service_that_fails_is_explained(desktop):
    desktop.goto("")
    for text, said in (("sin número", "No se encontró la dirección"), ("avería", "no responde")):
        desktop.fill("#query", text)
        desktop.get_by_role("button", name="Buscar dirección").click()
        expect(desktop.locator("#site")).to_contain_text(said)
