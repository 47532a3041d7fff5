// A qips sampler on the npm simulator qsharp-lang, for OpenQASM 3.
//   qips run -n 4 --sampler-qasm 3 --sampler 'node docs/samplers/qsharp.mjs'
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { getCompiler, loadWasmModule, QscEventTarget } from "qsharp-lang";

const wasm = new URL("../lib/web/qsc_wasm_bg.wasm", import.meta.resolve("qsharp-lang"));
await loadWasmModule(readFileSync(wasm).buffer);
const compiler = await getCompiler();

async function sample({ id, qasm, shots }) {
  const events = new QscEventTarget(true);
  const program = { sources: [["circuit.qasm", qasm]], languageFeatures: [], projectType: "openqasm", profile: "unrestricted" };
  await compiler.run(program, "", shots, events);

  const counts = {};
  for (const { success, result } of events.getResults()) {
    if (!success) return { error: JSON.stringify(result) };
    const bits = result.match(/Zero|One/g).map((word) => (word === "One" ? 1 : 0)).join("");
    counts[bits] = (counts[bits] ?? 0) + 1;
  }
  return { id, counts, bit_order: "q0-left" };
}

for await (const line of createInterface({ input: process.stdin })) {
  console.log(JSON.stringify(await sample(JSON.parse(line))));
}
