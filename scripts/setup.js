// Lets `npm start` and `npm test` work on a fresh clone: installs if needed, and compiles.
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const isInstalled = changedAt("node_modules/.package-lock.json") >= changedAt("package-lock.json");

// Installing compiles too, through the `prepare` script.
const command = isInstalled ? "node scripts/compile.js" : "npm ci --include=dev";
process.exit(spawnSync(command, { shell: true, stdio: "inherit" }).status ?? 1);
