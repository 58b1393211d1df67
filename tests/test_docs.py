"""The manual's examples run, and print what it says that they print."""

import doctest
import re
import shlex
import shutil

import pytest

from hazardmap.web import create_app
from tests.support import BOXES, ROOT, write_wavy_vs30

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")], ids=lambda page: page.name)
def test_commands(home, cli, page):
    shutil.copytree(ROOT / "docs" / "examples", ".", dirs_exist_ok=True)
    write_wavy_vs30("vs30.tif", BOXES["SV"])
    for example in "".join(blocks(page, "console")).split("$ hazardmap ")[1:]:
        command, *shown = example.splitlines()
        result = cli(*shlex.split(command))
        assert result.status == 0, result.err
        printed = [line.rstrip() for line in (result.out + result.err).splitlines()]
        assert [line for line in shown if line != "..." and line not in printed] == [], result.out


def test_python(home, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    write_wavy_vs30("vs30.tif", BOXES["SV"])
    examples = doctest.DocTestParser().get_doctest(
        "".join(blocks(ROOT / "docs" / "python.md", "pycon")), {}, "python.md", None, 0
    )
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert (failed, attempted > 10) == (0, True)


def test_routes():
    client, addresses = (
        create_app().test_client(),
        re.findall(r"`GET (\S+)`", (ROOT / "docs" / "http.md").read_text(encoding="utf-8")),
    )
    assert [client.get(f"/api/v1{address}").status_code for address in addresses] == [200] * 14


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
                for heading in re.findall("^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
            ]
