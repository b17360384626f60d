"""Everything in which a formal statement is written, for a claim's file to import at once."""

from subknap_proofs.kernel.abbreviations import *
from subknap_proofs.kernel.names import *
from subknap_proofs.kernel.statements import *
from subknap_proofs.kernel.terms import *
from subknap_proofs.kernel.vocabulary import *
