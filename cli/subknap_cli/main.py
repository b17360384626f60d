"""The entry point. A command's module is imported only when that command is needed."""

import pkgutil
import sys
from importlib import import_module
from typing import Any, cast

import click

from subknap.errors import InputError
from subknap_cli import commands
from subknap_cli.output import BAD_INPUT, FAILED, INTERRUPTED, UNDECIDED, note
from subknap_cli.streams import shield_streams


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(m.name.replace("_", "-") for m in pkgutil.iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        module = import_module(f"{commands.__name__}.{cmd_name.replace('-', '_')}")
        return cast(click.Command, module.command)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            note(f"error: {error}")
            ctx.exit(BAD_INPUT)
        # Left to Python, the next two would exit with 1, which says that a claim failed.
        except OSError as error:
            note(f"error: the system refused: {error}")
            ctx.exit(BAD_INPUT)
        except MemoryError:
            note("undecided: the memory ran out")
            ctx.exit(UNDECIDED)
        except KeyboardInterrupt:
            note("interrupted")
            ctx.exit(INTERRUPTED)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="subknap")
def cli() -> None:
    """Run and verify Klimm and Knaack's algorithms for submodular knapsacks of unknown capacity.

    Exit status: 0 fine, 1 a claim or comparison failed, 2 bad input, 3 undecided.
    """


def main() -> None:
    output = shield_streams()
    try:
        cli(prog_name="subknap")
    except SystemExit as end:
        sys.stdout.flush()
        if output is not None and output.loss:
            note(f"error: standard output: cannot be written ({output.loss}); send it elsewhere")
            if end.code not in (FAILED, INTERRUPTED):
                sys.exit(BAD_INPUT)
        raise
