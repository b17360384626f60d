"""The manual as a site: `make docs`. Neither building it nor reading it needs a network."""

import sys
from importlib.metadata import version as installed_version
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent / "site"))

project = "subknap"
release = installed_version("subknap")
extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "command_help",
    "mathematics",
    "plain_files",
    "signatures",
]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
# A dash in a flag and a quotation mark in a cell are meant as typed.
smartquotes = False
# Docstrings mark code as Markdown does.
default_role = "literal"
autodoc_member_order = "bysource"
autodoc_preserve_defaults = True
maximum_signature_line_length = 80
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = "subknap"
html_static_path = ["site/style.css"]
html_css_files = ["style.css"]
html_show_copyright = False
html_copy_source = False
