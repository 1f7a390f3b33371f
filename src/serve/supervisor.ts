// Runs workerd, and ends it when this process's input closes. That happens however the parent dies, even by
// `kill -9`, so no workerd is ever left serving rules that nothing will update.
import { spawn } from "node:child_process";
import { required } from "../base/invariant.js";

const DRAIN_MS = 3000;

const [binary, ...options] = process.argv.slice(2);
const workerd = spawn(required(binary, "workerd's path"), options, { stdio: ["ignore", "inherit", "inherit", 3] });
workerd.on("exit", (code) => process.exit(code ?? 1));
workerd.on("error", (error) => {
  // biome-ignore lint/suspicious/noConsole: the parent reads this from a pipe, as it does workerd's own output.
  console.error(error.message);
  process.exit(1);
});

function stop(): void {
  workerd.kill("SIGTERM");
  setTimeout(() => workerd.kill("SIGKILL"), DRAIN_MS);
}

process.stdin.on("close", stop).resume();
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, stop);
