"""Adds each command's own help to its section of cli.md."""

import click

from subknap_cli.main import cli


def setup(app):
    app.connect("source-read", add_help)


def add_help(app, page, source):
    if page == "cli":
        root = click.Context(cli, info_name="subknap", terminal_width=84)
        for name in cli.list_commands(root):
            command = cli.get_command(root, name)
            context = click.Context(command, root, name, **command.context_settings)
            heading = f"\n### {name}\n"
            source[0] = source[0].replace(
                heading, f"{heading}\n```text\n{context.get_help()}\n```\n"
            )
