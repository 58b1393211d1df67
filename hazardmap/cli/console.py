"""Commands and messages in the user's language. Results go to standard output, and all else to standard error."""

from __future__ import annotations

import re
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import click

from hazardmap.codes.option import Option
from hazardmap.text import Text

_HEADINGS = {
    "Usage:": "Uso:",
    "Options:": "Opciones:",
    "Commands:": "Comandos:",
    "[OPTIONS]": "[OPCIONES]",
    "[required]": "[obligatoria]",
}


def phrase(words: Sequence[str]) -> str:
    """Arguments as one text, without the spaces that `Command.parse_args` puts before a minus sign."""
    return " ".join(word.strip() for word in words)


class Console:
    def __init__(self, lang: str) -> None:
        self.lang = lang
        self.width = min(max(shutil.get_terminal_size((100, 24)).columns, 60), 110)

    def say(self, en: str, es: str) -> str:
        return es if self.lang == "es" else en

    def wrapped(self, text: str, first: str = "", rest: str | None = None) -> str:
        indent = " " * len(first) if rest is None else rest
        lines = text.splitlines() or [""]
        return "\n".join(
            textwrap.fill(
                line,
                self.width,
                initial_indent=indent if number else first,
                subsequent_indent=indent,
                break_on_hyphens=False,
            )
            for number, line in enumerate(lines)
        )

    def note(self, text: str) -> None:
        click.echo(text, err=True)

    def warn(self, text: str) -> None:
        click.secho(self.wrapped(text, "! "), fg="yellow", err=True)

    def error(self, text: str) -> None:
        click.echo(f"{click.style('Error:', fg='red', bold=True)} {text}", err=True)

    def wrote(self, path: object) -> None:
        self.note(self.say(f"Wrote {path}", f"Se escribió {path}"))

    @contextmanager
    def progress(self, description: str) -> Iterator[Callable[[float, str], None]]:
        """A bar on a terminal; in a log, a line at each tenth."""
        if not sys.stderr.isatty():
            tenths = [0]

            def log(fraction: float, detail: str) -> None:
                if tenths[0] < int(fraction * 10) < 10:
                    tenths[0] = int(fraction * 10)
                    self.note(f"{description} {fraction:.0%} {detail}".strip())

            yield log
            return
        from rich.console import Console as RichConsole
        from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

        columns = (
            TextColumn(description, markup=False),
            BarColumn(),
            TaskProgressColumn(),
            TextColumn("{task.description}", markup=False),
            TimeElapsedColumn(),
        )
        with Progress(*columns, console=RichConsole(stderr=True), transient=True) as bar:
            task = bar.add_task("", total=None)
            yield lambda fraction, detail: bar.update(
                task, total=1 if fraction else None, completed=fraction, description=detail
            )

    def option(self, names: str, en: str, es: str, **settings: Any) -> click.Option:
        return click.Option(names.split(), help=self.say(en, es), **settings)

    def location(self) -> click.Argument:
        return click.Argument(["location"], nargs=-1, required=True, metavar=self.say("LOCATION", "UBICACIÓN"))

    def json_flag(self) -> click.Option:
        return self.option("--json", "Print the JSON document", "Mostrar el documento JSON", is_flag=True)

    def output(self, en: str, es: str, *, required: bool = False) -> click.Option:
        return self.option("-o --output", en, es, required=required, metavar=self.say("FILE", "ARCHIVO"))

    def layer(self) -> click.Option:
        return self.option("--layer", "Layer or sheet to read", "Capa u hoja que leer")

    def declared(self, options: Iterable[Option]) -> list[click.Parameter]:
        """click only gathers these; the library checks them, as it does for Python and HTTP."""
        metavars = {
            "number": "N",
            "numbers": "N,N,…",
            "text": self.say("TEXT", "TEXTO"),
            "file": self.say("FILE", "ARCHIVO"),
        }
        return [
            click.Option(
                [option.flag],
                help=option.help.say(self.lang) + (f" ({option.unit})" if option.unit else ""),
                is_flag=option.kind == "switch",
                metavar=metavars.get(option.kind),
            )
            for option in options
        ]


class _Translated(click.Command):
    console: Console

    def _furnish(self, console: Console) -> None:
        self.console, self.add_help_option = console, False
        self.params.append(
            console.option(
                "--lang",
                "es or en; the locale's by default",
                "es o en; por omisión, el del sistema",
                expose_value=False,
                metavar="es|en",
            )
        )
        click.help_option("-h", "--help", help=console.say("Show this help.", "Mostrar esta ayuda."))(self)

    def get_help(self, ctx: click.Context) -> str:
        text = super().get_help(ctx)
        for english, spanish in _HEADINGS.items() if self.console.lang == "es" else ():
            text = text.replace(english, spanish)
        return text


class Command(_Translated):
    def __init__(
        self,
        console: Console,
        name: str,
        about: Text,
        callback: Callable[..., Any],
        params: Sequence[click.Parameter],
        examples: Sequence[str] = (),
    ) -> None:
        epilog = (
            "\b\n"
            + "\n".join([console.say("Examples:", "Ejemplos:"), *(f"  hazardmap {example}" for example in examples)])
            if examples
            else None
        )
        super().__init__(
            name,
            callback=callback,
            params=list(params),
            help=about.say(console.lang),
            short_help=about.say(console.lang),
            epilog=epilog,
            context_settings={"max_content_width": 110},
        )
        self._furnish(console)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        # A leading space keeps -32.89 from being taken for an option.
        return super().parse_args(
            ctx, [f" {word}" if re.match(r"-([\d.,]|inf\b|nan\b)", word) else word for word in args]
        )


class Group(_Translated, click.Group):
    def __init__(self, console: Console, name: str, about: Text, commands: Sequence[click.Command]) -> None:
        super().__init__(
            name, commands=commands, help=about.say(console.lang), context_settings={"max_content_width": 110}
        )
        self._furnish(console)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)
