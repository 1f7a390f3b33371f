// Runs each test file in a process of its own, a few at a time. Arguments pick files by part of their path.
import { execFile } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { stripVTControlCharacters } from "node:util";

const FILE_TIMEOUT_MS = 8 * 60 * 1000;
const folder = fileURLToPath(new URL(".", import.meta.url));
const filters = process.argv.slice(2);
const files = readdirSync(folder, { recursive: true })
  .filter((file) => file.endsWith(".test.js"))
  .filter((file) => filters.length === 0 || filters.some((filter) => file.includes(filter)))
  .sort();

const totals = { passed: 0, failed: 0, skipped: 0 };

async function runFile(file) {
  const started = Date.now();
  const { error, output } = await new Promise((resolve) => {
    const options = { timeout: FILE_TIMEOUT_MS, maxBuffer: 1 << 28 };
    execFile(process.execPath, [folder + file], options, (error, stdout, stderr) =>
      resolve({ error, output: stripVTControlCharacters(stdout + stderr) }),
    );
  });
  const figure = (name) => Number(new RegExp(`^\\s*${name}:\\s+(\\d+)$`, "m").exec(output)?.[1] ?? 0);
  const [passed, skipped] = [figure("Passed"), figure("Skipped")];
  // A file that crashes, or runs nothing, counts as a failure.
  const failed = Math.max(figure("Total") - passed, error || passed + skipped === 0 ? 1 : 0);
  totals.passed += passed;
  totals.failed += failed;
  totals.skipped += skipped;
  console.log(`${failed ? "FAIL" : "ok  "} ${file} (${passed} in ${((Date.now() - started) / 1000).toFixed(1)} s)`);
  if (failed) console.log(output);
  else for (const line of new Set(output.match(/^skipped: .*$/gm))) console.log(`     ${line}`);
}

await Promise.all(
  Array.from({ length: Math.min(4, availableParallelism()) }, async () => {
    while (files.length > 0) await runFile(files.shift());
  }),
);

console.log(`${totals.passed} passed, ${totals.failed} failed${totals.skipped ? `, ${totals.skipped} skipped` : ""}`);
process.exitCode = totals.failed > 0 || totals.passed === 0 ? 1 : 0;
