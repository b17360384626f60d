from .user_code.conformance.callables import assert_conforms as assert_conforms
from .user_code.conjectures import check as check
from .user_code.least_ratio import UndecidedError as UndecidedError
from .user_code.worst_cases import worst_case as worst_case
from .verifier import verify as verify
from .verifier.symbolic import symbolic_evidence as symbolic_evidence
