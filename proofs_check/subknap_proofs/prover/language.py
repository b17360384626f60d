"""Everything in which a proof is written, for a file of proofs to import at once."""

from subknap_proofs.kernel.language import *
from subknap_proofs.prover.lemmas import *
from subknap_proofs.prover.tactics import *
