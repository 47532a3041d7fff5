// A qips sampler on the npm simulator quantum-circuit, for OpenQASM 2.
//   qips run -n 8 --sampler 'node docs/samplers/quantum-circuit.mjs'
import { createHash } from "node:crypto";
import { createInterface } from "node:readline";
import QuantumCircuit from "quantum-circuit";

// Drawing from the request's seed makes a run repeatable.
const uniform = (seed, shot) =>
  createHash("sha256").update(`${seed}:${shot}`).digest().readUIntBE(0, 6) / 2 ** 48;

function sample({ id, qasm, shots, n, seed }) {
  const circuit = new QuantumCircuit();
  // Without its measurements, one run of the circuit serves every shot.
  circuit.importQASM(qasm.replace(/^measure .*$/gm, ""), (errors) => {
    if (errors?.length) throw new Error(JSON.stringify(errors));
  });
  circuit.run();

  const outcomes = circuit.stateAsArray(true);
  const counts = {};
  for (let shot = 0; shot < shots; shot++) {
    let left = uniform(seed, shot);
    const { index } = outcomes.find((outcome) => (left -= outcome.magnitude) < 0) ?? outcomes.at(-1);
    const bits = index.toString(2).padStart(n, "0");
    counts[bits] = (counts[bits] ?? 0) + 1;
  }
  return { id, counts, bit_order: "q0-right" };
}

for await (const line of createInterface({ input: process.stdin })) {
  console.log(JSON.stringify(sample(JSON.parse(line))));
}
