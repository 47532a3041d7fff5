"""A qips sampler that reads OpenQASM 2 or 3 with Qiskit's parsers, and runs it on Aer."""

import json
import sys

from qiskit import qasm2, qasm3
from qiskit_aer import AerSimulator

for line in sys.stdin:
    request = json.loads(line)
    parse = qasm3.loads_experimental if request["qasm"].startswith("OPENQASM 3") else qasm2.loads
    job = AerSimulator().run(parse(request["qasm"]), shots=request["shots"], seed_simulator=request["seed"])
    print(json.dumps({"counts": job.result().get_counts(), "bit_order": "q0-right"}), flush=True)
