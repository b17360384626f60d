"""Formulas for a web page: TeX as MathML, and the scripts in our prose as HTML."""

import re
from functools import reduce

from latex2mathml.converter import convert
from markupsafe import Markup, escape

# Text with balanced brackets, up to four deep.
_BALANCED = reduce(lambda inner, _: rf"(?:[^()]|\({inner}\))*", range(4), "[^()]*")
_SCRIPT = re.compile(rf"(?:(?<=\b[^\W\d])(_)|\^)(?:\(({_BALANCED})\)|([^\W_]\b′?))")


def with_scripts(words: str) -> Markup:
    """Our own prose and formulas, in which G_k, e^(−cz) and `a command` are set as such."""

    def tagged(found: re.Match[str]) -> str:
        tag = "sub" if found[1] else "sup"
        return f"<{tag}>{_SCRIPT.sub(tagged, found[2] or found[3])}</{tag}>"

    return Markup(re.sub("`([^`]+)`", r"<code>\1</code>", _SCRIPT.sub(tagged, str(escape(words)))))


def formula(tex: str) -> Markup:
    """A displayed formula that needs no script. The TeX is kept as its text alternative."""
    # The converter does not know \arg, and writes \setminus with a letter that few fonts have.
    known = tex.replace(r"\arg", r"\operatorname{arg}").replace(r"\setminus", r"\smallsetminus")
    content = convert(known, display="block").partition(">")[2]
    return Markup('<math display="block" alttext="{}">{}').format(tex, Markup(content))
