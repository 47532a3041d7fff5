"""A qips sampler on Qiskit, for OpenQASM 2. This project has NOT run it.

    qips run -n 8 --sampler 'python3 docs/samplers/qiskit_sampler.py'

For a device, transpile the circuit for its backend and use the device's sampler.
"""

import json
import sys

from qiskit import qasm2
from qiskit.primitives import StatevectorSampler

for line in sys.stdin:
    request = json.loads(line)
    circuit = qasm2.loads(request["qasm"])
    job = StatevectorSampler(seed=request["seed"]).run([circuit], shots=request["shots"])
    counts = job.result()[0].data.c.get_counts()
    print(json.dumps({"id": request["id"], "counts": counts, "bit_order": "q0-right"}), flush=True)
