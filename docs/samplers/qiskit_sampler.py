"""A qips sampler on Qiskit's own simulator, for OpenQASM 2.

    qips run -n 8 --sampler "python3 docs/samplers/qiskit_sampler.py"

For a device, start from ibm_runtime.py.
"""

import json
import sys

from qiskit import qasm2
from qiskit.primitives import StatevectorSampler


def measure(source: str, shots: int, seed: int) -> dict[str, int]:
    job = StatevectorSampler(seed=seed).run([qasm2.loads(source)], shots=shots)
    counts: dict[str, int] = job.result()[0].data.c.get_counts()
    return counts


def main() -> None:
    for line in sys.stdin:
        request = json.loads(line)
        counts = measure(request["qasm"], request["shots"], request["seed"])
        print(json.dumps({"id": request["id"], "counts": counts, "bit_order": "q0-right"}), flush=True)


main()
