"""Opens the page under watch, and does what its users do."""

import re
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect

PATIENCE_MS = 60_000
expect.set_options(timeout=PATIENCE_MS)

# The map's own layers are most of a test's time, so the fixtures leave them out; `page.unroute` lets them through.
BACKGROUND = re.compile(r"/api/v1/(tiles/|layers/\w+\.geojson|places\?bbox)")
SIZES = {
    "desktop": {"viewport": {"width": 1400, "height": 900}},
    "phone": {"viewport": {"width": 375, "height": 740}, "is_mobile": True, "has_touch": True},
}
# Reports any flag, command or stray JavaScript value that the page ever holds, however briefly, hidden or not.
WATCH_WORDS = r"""
new MutationObserver(() => {
  const pattern = /.{0,40}(--[a-z]{1,20}\b|`(hazardmap|data) |\b(undefined|NaN|null|false)\b|\[object).{0,40}/;
  const titles = [...document.querySelectorAll("[title]")].map((node) => node.title);
  const [found] = [document.body?.textContent, ...titles].join(" ").match(pattern) ?? [];
  if (found) console.error(`Not for the page's users: ${found}`);
}).observe(document, { childList: true, characterData: true, subtree: true });
"""
# What a screen reader would announce with no name.
NAMELESS = """() => [...document.querySelectorAll("input, select, button, svg[role=img]")]
  .filter((node) => node.checkVisibility())
  .filter((node) => !(node.ariaLabel || node.labels?.[0]?.textContent || node.matches("button") && node.textContent))
  .map((node) => node.outerHTML)"""


@contextmanager
def opened_page(browser, address, *stand_ins, locale="es-AR", **context):
    """A page that can reach only these addresses.

    Its test fails if it tries another, throws, names a flag or a command, is wider than the screen, or has a
    control with no name.
    """
    session, problems = browser.new_context(base_url=address, locale=locale, **context), []
    session.set_default_timeout(PATIENCE_MS)
    session.add_init_script(WATCH_WORDS)

    def refuse(route):
        problems.append(route.request.url)
        route.abort()

    def note_error(message):
        # The browser logs each refusal of the server, which the page then explains.
        if message.type == "error" and not message.text.startswith("Failed to load resource"):
            problems.append(message.text)

    allowed = "|".join(re.escape(each.rstrip("/") + "/") for each in (address, *stand_ins))
    session.route(re.compile(f"^(?!{allowed}|data:|blob:)"), refuse)
    page = session.new_page()
    page.on("console", note_error)
    page.on("pageerror", lambda error: problems.append(str(error)))
    try:
        yield page
        width = page.evaluate("document.documentElement.scrollWidth")
        if width > page.viewport_size["width"]:
            problems.append(f"The page is {width} pixels wide.")
        problems += [f"No name: {control}" for control in page.evaluate(NAMELESS)]
    finally:
        session.close()
    assert not problems, "\n".join(problems)


def tile(page, key, within="#site-head"):
    return page.locator(f"{within} .figures [data-key={key}]")


def headline(page, key, within="#site-head"):
    return tile(page, key, within).locator("b")


def value_row(page, key):
    return page.locator(f".values:visible [data-key={key}]")


def value(page, key):
    return value_row(page, key).locator("td > b")


def control(page, name):
    return page.locator(f"#panel [name={name}]:visible")


def enter(page, name, text):
    control(page, name).fill(text)
    control(page, name).press("Tab")


def search(page, text):
    page.fill("#query", text)
    page.press("#query", "Enter")


def open_tab(page, label):
    page.get_by_role("tab", name=label, exact=True).click()


def open_layers(page):
    expect(page.locator("#layers summary").first).to_be_visible()
    if page.get_attribute("#layers", "open") is None:
        page.locator("#layers > summary").click()


def cell(page, table, row, column):
    """A cell of an editable table; row 0 holds the headings."""
    return page.locator(f'#{table}-input [data-row="{row}"][data-column="{column}"]')


def paste(target, rows):
    """Paste as from Excel: tabs between cells, and CRLF after each row."""
    expect(target).to_be_visible()
    target.focus()
    target.evaluate(
        """(input, text) => {
          const clipboardData = new DataTransfer();
          clipboardData.setData("text/plain", text);
          input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
        }""",
        "".join("\t".join(map(str, row)) + "\r\n" for row in rows),
    )


def upload(page, chooser, name, content):
    content = content.encode() if isinstance(content, str) else content
    expect(page.locator(f".drop:has({chooser})")).to_be_visible()
    page.set_input_files(chooser, {"name": name, "mimeType": "application/octet-stream", "buffer": content})


def downloaded(page, button):
    with page.expect_download(timeout=2 * PATIENCE_MS) as download:
        button.click()
    return Path(download.value.path()).read_bytes()


def column(page, table, number):
    """The cells of a table's column, counted from 1."""
    return page.locator(f"{table} tbody td:nth-child({number})")
