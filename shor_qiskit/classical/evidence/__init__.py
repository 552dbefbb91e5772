"""The evidence test: do the counts show an answer that no broken device would have given?"""

from shor_qiskit.classical.evidence.peaks import Peaks
from shor_qiskit.classical.evidence.verdict import Evidence, no_answer_evidence, peak_evidence

__all__ = ["Evidence", "Peaks", "no_answer_evidence", "peak_evidence"]
