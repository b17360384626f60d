"""Sets formulas when the site is built, with the typesetter of `verify --html`."""

from docutils import nodes

from subknap_proofs.report.typeset import formula, with_scripts


def setup(app):
    app.connect("doctree-resolved", typeset)


def typeset(app, doctree, page):
    for block in list(doctree.findall(nodes.math_block)):
        tex = " ".join(block.astext().split())
        block.replace_self(html(f'<div class="display">{formula(tex)}</div>'))
    # In running text the pages write G_k and e^(−cz), which read well in a plain file.
    for text in list(doctree.findall(nodes.Text)):
        if isinstance(text.parent, nodes.paragraph) and set(text) & set("_^"):
            text.parent.replace(text, html(with_scripts(text.astext())))


def html(markup):
    return nodes.raw("", str(markup), format="html")
