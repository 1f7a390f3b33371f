// Runs each test file in a process of its own, a few at a time. Arguments pick files by part of their path, and
// `--quick` leaves out the files that slow-files.js lists. `--also-on NODE` runs the quick ones again with that program.
import { execFile, execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { parseArgs, stripVTControlCharacters } from "node:util";
import { SLOW_FILES } from "./slow-files.js";

const FILE_TIMEOUT_MS = 8 * 60 * 1000;
/** One more than there are cores, since a test that waits for a server or a download leaves its core idle. */
const FILES_AT_ONCE = Math.min(8, availableParallelism() + 1);
/**
 * A test's process ends before most optimised code has paid for its compiling, so V8 is told to wait longer. That saves
 * 8 to 23% of its processor time. Later versions of Node name the flag differently.
 */
const V8_FLAGS = process.version.startsWith("v20.") ? ["--interrupt-budget=600000"] : [];

const folder = fileURLToPath(new URL(".", import.meta.url));
const options = { quick: { type: "boolean" }, "also-on": { type: "string" } };
const { values, positionals: filters } = parseArgs({ options, allowPositionals: true });
const quickFiles = readdirSync(folder, { recursive: true })
  .filter((file) => file.endsWith(".test.js") && !SLOW_FILES.includes(file))
  .sort();
const otherNode = values["also-on"];
const label = otherNode && ` on Node ${execFileSync(otherNode, ["--version"], { encoding: "utf8" }).trim()}`;
const runs = [
  ...(values.quick ? quickFiles : [...SLOW_FILES, ...quickFiles]).map((file) => ({ file })),
  ...(otherNode ? quickFiles.map((file) => ({ file, node: otherNode, label })) : []),
].filter(({ file }) => filters.length === 0 || filters.some((filter) => file.includes(filter)));

const totals = { passed: 0, failed: 0, skipped: 0 };

async function runFile({ file, node, label = "" }) {
  const started = Date.now();
  const { error, output } = await new Promise((resolve) => {
    const limits = { timeout: FILE_TIMEOUT_MS, maxBuffer: 1 << 28 };
    execFile(node ?? process.execPath, [...(node ? [] : V8_FLAGS), folder + file], limits, (error, stdout, stderr) =>
      resolve({ error, output: stripVTControlCharacters(stdout + stderr) }),
    );
  });
  const figure = (name) => Number(new RegExp(`^\\s*${name}:\\s+(\\d+)$`, "m").exec(output)?.[1] ?? 0);
  const [passed, skipped] = [figure("Passed"), figure("Skipped")];
  // A file that crashes or runs nothing counts as a failure. In CI, so does one that skips a test.
  const isBroken = error || passed + skipped === 0 || (process.env.CI && skipped > 0);
  const failed = Math.max(figure("Total") - passed, isBroken ? 1 : 0);
  totals.passed += passed;
  totals.failed += failed;
  totals.skipped += skipped;
  console.log(
    `${failed ? "FAIL" : "ok  "} ${file}${label} (${passed} in ${((Date.now() - started) / 1000).toFixed(1)} s)`,
  );
  if (failed) console.log(output);
  else for (const line of new Set(output.match(/^skipped: .*$/gm))) console.log(`     ${line}`);
}

await Promise.all(
  Array.from({ length: FILES_AT_ONCE }, async () => {
    while (runs.length > 0) await runFile(runs.shift());
  }),
);

console.log(`${totals.passed} passed, ${totals.failed} failed${totals.skipped ? `, ${totals.skipped} skipped` : ""}`);
process.exitCode = totals.failed > 0 || totals.passed === 0 ? 1 : 0;
