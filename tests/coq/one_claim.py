"""`python one_claim.py ID MODULE ARGUMENTS`: certify, cut down to one claim's theorems in MODULE.

Only the lemmas beneath that claim are exported, and only what the module needs is built.
"""

import sys
from dataclasses import replace

from subknap_cli.main import main
from subknap_proofs.coq import project
from subknap_proofs.coq.replay import export
from subknap_proofs.paper.proofs import proofs_of
from subknap_proofs.prover.lemmas import in_proof_order

assemble = project.assemble


def assemble_part(goals, *options):
    whole = assemble([one for one in goals if (one.id, one.module) == (claim, module)], *options)
    kept = project.foundations(whole.modules)[module]
    return replace(whole, modules={name: whole.modules[name] for name in kept})


if __name__ == "__main__":
    claim, module = sys.argv[1:3]
    project.assemble = assemble_part
    export.all_lemmas = lambda: in_proof_order(proofs_of(claim).theorems)
    sys.argv[1:3] = ["certify"]
    main()
