import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { errorCode } from "../system/error-code.js";
import { packageFile } from "../system/package-files.js";
import { addAcl } from "./commands/acl.js";
import { addAudit } from "./commands/audit.js";
import { addBackup } from "./commands/backup.js";
import { addBuild } from "./commands/build.js";
import { addCheck } from "./commands/check.js";
import { addDeploy } from "./commands/deploy.js";
import { addDev } from "./commands/dev.js";
import { addDiff } from "./commands/diff.js";
import { addExplain } from "./commands/explain.js";
import { addExport } from "./commands/export.js";
import { addGuard } from "./commands/guard.js";
import { addHook } from "./commands/hook.js";
import { addImport } from "./commands/import.js";
import { addInit } from "./commands/init.js";
import { addMatrix } from "./commands/matrix.js";
import { addServe } from "./commands/serve.js";
import { addShare } from "./commands/share.js";
import { addUser } from "./commands/user.js";
import { describeError } from "./describe.js";

/** In the order of --help. Each imports its heavy modules only when it runs, so that the others start quickly. */
const COMMANDS = [
  addInit,
  addImport,
  addUser,
  addShare,
  addDev,
  addCheck,
  addBuild,
  addServe,
  addDeploy,
  addAudit,
  addBackup,
  addExport,
  addExplain,
  addMatrix,
  addDiff,
  addGuard,
  addHook,
  addAcl,
];

const { version, description }: { version: string; description: string } = JSON.parse(
  readFileSync(packageFile("package.json"), "utf8"),
);

const program = new Command("gatefold")
  .description(description)
  .version(version)
  .showHelpAfterError("Run it with --help to see how it is called.")
  .addHelpText("after", "\nExit status: 0 fine, 1 the wiki or the change is refused, 2 a wrong call.")
  .exitOverride();
for (const add of COMMANDS) add(program);

// A reader such as `head` that stops early is no error, and must not stop a server.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error) => {
    if (errorCode(error) !== "EPIPE") throw error;
  });
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    console.error(describeError(error));
    process.exitCode = 1;
  }
}
