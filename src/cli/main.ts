import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { errorCode } from "../system/lock.js";
import { packageFile } from "../system/package-files.js";
import { addAcl } from "./acl.js";
import { addAudit, addBackup } from "./audit.js";
import { addBuild } from "./build.js";
import { addCheck } from "./check.js";
import { addDeploy } from "./deploy.js";
import { addDev } from "./dev.js";
import { addDiff } from "./diff.js";
import { addExplain } from "./explain.js";
import { addExport } from "./export.js";
import { addGuard } from "./guard.js";
import { addHook } from "./hook.js";
import { addImport } from "./import.js";
import { addInit } from "./init.js";
import { addMatrix } from "./matrix.js";
import { addServe } from "./serve.js";
import { addShare } from "./share.js";
import { describeError } from "./terminal.js";
import { addUser } from "./user.js";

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
