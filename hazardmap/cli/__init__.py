"""The command line."""

from __future__ import annotations

import signal
import sys
from collections.abc import Sequence
from importlib import import_module

import click

from hazardmap import __version__
from hazardmap.cli.console import Console, Group
from hazardmap.cli.spelling import spell_missing_symbols
from hazardmap.errors import HazardMapError
from hazardmap.exports.wording import language
from hazardmap.text import Text, default_language, quoted

INTERRUPTED = 130
# In the order of the help. Each has a module of its name, with a function `command`.
COMMANDS = ("lookup", "spectrum", "hazard", "forces", "component", "report", "codes", "batch", "map", "serve", "data")


def _take_language(arguments: list[str]) -> str | None:
    """--lang may stand anywhere, and is needed before the help is built."""
    lang = None
    while position := next((at + 1 for at, word in enumerate(arguments) if word.partition("=")[0] == "--lang"), 0):
        _, equals, lang = arguments.pop(position - 1).partition("=")
        if not equals and position <= len(arguments):
            lang = arguments.pop(position - 1)
    return lang


def _usage_message(error: click.UsageError, console: Console) -> str:
    if isinstance(error, click.NoSuchOption):
        hint = f" ({', '.join(error.possibilities)}?)" if error.possibilities else ""
        message = console.say(
            f"There is no option {quoted(error.option_name)}{hint}.",
            f"No existe la opción {quoted(error.option_name)}{hint}.",
        )
    elif isinstance(error, click.MissingParameter) and error.param:
        name = error.param.opts[0] if isinstance(error.param, click.Option) else error.param.human_readable_name
        message = console.say(f"{name} is missing.", f"Falta {name}.")
    else:
        message = error.format_message()
    command = error.ctx.command_path if error.ctx else "hazardmap"
    return f"{message} {console.say('See', 'Vea')} `{command} --help`."


def run(arguments: Sequence[str]) -> int:
    """Run a command and return its exit status."""
    words, console = list(arguments), Console(default_language())
    try:
        console = Console(language(_take_language(words)))
        about = Text(
            "Seismic zones, design spectra and zoning maps for Argentina, Bolivia, Costa Rica and El Salvador.",
            "Zonas sísmicas, espectros de diseño y mapas de zonificación para Argentina, Bolivia, Costa Rica y El "
            "Salvador.",
        )
        # Only the command that runs is imported, so that a lookup starts quickly.
        names = words[:1] if words and words[0] in COMMANDS else COMMANDS
        commands = [import_module(f"hazardmap.cli.{name}").command(console) for name in names]
        root = Group(console, "hazardmap", about, commands)
        click.version_option(
            __version__, message="hazardmap %(version)s", help=console.say("Show the version.", "Mostrar la versión.")
        )(root)
        return int(root.main(words or ["--help"], "hazardmap", standalone_mode=False) or 0)
    except HazardMapError as error:
        console.error(error.text.say(console.lang))
        return error.exit_status
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message())
        return 0
    except click.UsageError as error:
        console.error(_usage_message(error, console))
        return 2
    except (click.Abort, KeyboardInterrupt):
        console.error(console.say("Interrupted. Nothing was written.", "Interrumpido. No se escribió nada."))
        return INTERRUPTED


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        spell_missing_symbols(stream)
    # So that scratch files are cleared on a polite kill too.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    sys.exit(run(sys.argv[1:]))
