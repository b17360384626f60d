"""The instances of a report's witnesses, as files that `subknap solve` loads."""

import hashlib
from collections.abc import Iterator

from subknap.formats.native import dumps, from_native
from subknap_proofs.verification.results import Report


def counterexample_files(report: Report) -> Iterator[tuple[str, str]]:
    """Names and contents. A name includes a digest, so that no other instance is overwritten."""
    for claim in report.claims:
        documents = (piece.witness.get("instance") for piece in claim.evidence if piece.witness)
        for content in dict.fromkeys(dumps(from_native(d)) for d in documents if d):
            digest = hashlib.sha256(content.encode(errors="backslashreplace")).hexdigest()[:8]
            yield f"counterexample-{claim.id}-{digest}.json", content
