"""Runs a script with a stand-in for qiskit-ibm-runtime: ibm_stand_in.py old|new SCRIPT ARGUMENTS...

Its one device is a line of ten qubits on Aer, and takes only its own gates on its own pairs. With "new" the package is
as in 0.50, where SamplerV2 is deprecated. A job on the backend "queued" waits until it is cancelled.
"""

import runpy
import sys
from types import ModuleType, SimpleNamespace

from qiskit import QuantumCircuit
from qiskit.primitives import PrimitiveResult
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.transpiler import CouplingMap
from qiskit_aer.primitives import SamplerV2 as AerSampler


class Job:
    def __init__(self, queued: bool, circuits: list[QuantumCircuit], shots: int) -> None:
        self.queued, self.circuits, self.shots = queued, circuits, shots

    def job_id(self) -> str:
        return "d1a2"

    def in_final_state(self) -> bool:
        return not self.queued

    def cancel(self) -> None:
        print("the service has cancelled d1a2", file=sys.stderr)

    def result(self) -> PrimitiveResult:
        return AerSampler(seed=1).run(self.circuits, shots=self.shots).result()


class Sampler:
    def __init__(self, mode: GenericBackendV2) -> None:
        self.backend = mode

    def run(self, circuits: list[QuantumCircuit], *, shots: int) -> Job:
        for circuit in circuits:
            for gate in circuit.data:
                qubits = tuple(circuit.find_bit(qubit).index for qubit in gate.qubits)
                if gate.name != "barrier" and not self.backend.target.instruction_supported(gate.name, qubits):
                    raise ValueError(f"the device has no {gate.name} on {qubits}")
        return Job(self.backend.name == "queued", circuits, shots)


def backend(name: str) -> GenericBackendV2:
    device = GenericBackendV2(10, ["cz", "rz", "sx", "x"], coupling_map=CouplingMap.from_line(10), seed=1)
    device.name = name
    return device


def deprecated(mode: GenericBackendV2) -> Sampler:
    raise DeprecationWarning("SamplerV2 was used although its successor is there")


def install(name: str, **members: object) -> None:
    sys.modules[name] = ModuleType(name)
    vars(sys.modules[name]).update(members)


new = sys.argv[1] == "new"
install(
    "qiskit_ibm_runtime",
    QiskitRuntimeService=lambda: SimpleNamespace(backend=backend),
    RuntimeInvalidStateError=RuntimeError,
    SamplerV2=deprecated if new else Sampler,
    Session=None,
)
if new:
    install("qiskit_ibm_runtime.executor_sampler", Sampler=Sampler)
sys.argv = sys.argv[2:]
runpy.run_path(sys.argv[0], run_name="__main__")
