"""A qips sampler on an IBM Quantum device. This project has NOT run it against IBM's service.

    qips run -n 8 --set rounds=2 --sampler-timeout 24h --sampler "python3 docs/samplers/ibm_runtime.py BACKEND"

It uses the account saved by QiskitRuntimeService.save_account, and sends one job a circuit. --session reserves the
device between jobs; IBM then bills the session's whole length, and its Open Plan has no sessions.
"""

import argparse
import contextlib
import json
import signal
import sys
import time

from qiskit import QuantumCircuit, qasm2
from qiskit.transpiler.preset_passmanagers import generate_preset_pass_manager
from qiskit_ibm_runtime import QiskitRuntimeService, RuntimeInvalidStateError, Session

try:
    from qiskit_ibm_runtime.executor_sampler import Sampler
except ImportError:  # before 0.50, which deprecates SamplerV2
    from qiskit_ibm_runtime import SamplerV2 as Sampler

stopping = False


def stop(*_: object) -> None:
    """Only notes the signal, so that a job being submitted is not left unknown and running."""
    global stopping
    stopping = True


def measure(sampler: Sampler, circuit: QuantumCircuit, shots: int) -> dict[str, int]:
    job = sampler.run([circuit], shots=shots)
    print("job", job.job_id(), file=sys.stderr, flush=True)
    while not job.in_final_state():
        if stopping:
            with contextlib.suppress(RuntimeInvalidStateError):  # it has just finished, so keep its shots
                job.cancel()
                sys.exit("cancelled")
        time.sleep(1)
    counts: dict[str, int] = job.result()[0].data.c.get_counts()
    return counts


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("backend")
    parser.add_argument("--session", action="store_true")
    args = parser.parse_args()

    backend = QiskitRuntimeService().backend(args.backend)
    # A device runs only its own gates, on the pairs of qubits that it couples.
    transpiler = generate_preset_pass_manager(backend=backend, optimization_level=3)
    for name in ("SIGTERM", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), stop)

    with Session(backend) if args.session else contextlib.nullcontext(backend) as mode:
        sampler = Sampler(mode=mode)  # it takes no seed
        for line in sys.stdin:
            request = json.loads(line)
            circuit = transpiler.run(qasm2.loads(request["qasm"]))
            if stopping:
                break
            counts = measure(sampler, circuit, request["shots"])
            print(json.dumps({"id": request["id"], "counts": counts, "bit_order": "q0-right"}), flush=True)


main()
