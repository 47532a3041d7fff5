"""A qips sampler on Amazon Braket. This project has NOT run it against Amazon's service.

    qips run -n 8 --sampler-qasm braket --sampler-timeout 24h --sampler "python3 docs/samplers/amazon_braket.py ARN"

ARN names the device, and each circuit is one task. With no ARN it uses the SDK's local simulator, which is free.
"""

import json
import signal
import sys
import time
from collections import Counter

from braket.aws import AwsDevice
from braket.devices import LocalSimulator
from braket.ir.openqasm import Program

stopping = False


def stop(*_: object) -> None:
    """Only notes the signal, so that a task being submitted is not left unknown and running."""
    global stopping
    stopping = True


def measure(device: AwsDevice | LocalSimulator, source: str, shots: int) -> Counter[str]:
    task = device.run(Program(source=source), shots=shots)
    print("task", task.id, file=sys.stderr, flush=True)
    cancelled = False
    while task.state() not in ("COMPLETED", "FAILED", "CANCELLED"):
        if stopping and not cancelled:
            cancelled = True
            try:
                task.cancel()
            except Exception as refusal:  # one that has begun may yet give its shots
                print(refusal, file=sys.stderr, flush=True)
        time.sleep(1)
    result = task.result()
    if result is None:
        sys.exit(f"the task ended as {task.state()}")
    columns = [result.measured_qubits.index(qubit) for qubit in sorted(result.measured_qubits)]
    return Counter("".join(str(shot[column]) for column in columns) for shot in result.measurements)


def main() -> None:
    device = AwsDevice(sys.argv[1]) if len(sys.argv) > 1 else LocalSimulator()
    for name in ("SIGTERM", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), stop)
    for line in sys.stdin:
        if stopping:
            break
        request = json.loads(line)
        counts = measure(device, request["qasm"], request["shots"])
        print(json.dumps({"id": request["id"], "counts": counts}), flush=True)


main()
