import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { errorCode } from "../system/error-code.js";
import { packageFile } from "../system/package-files.js";
import { defineAcceptCommand } from "./commands/accept.js";
import { defineAclCommand } from "./commands/acl.js";
import { defineAuditCommand } from "./commands/audit.js";
import { defineBackupCommand } from "./commands/backup.js";
import { defineBuildCommand } from "./commands/build.js";
import { defineCheckCommand } from "./commands/check.js";
import { defineDeployCommand } from "./commands/deploy.js";
import { defineDevCommand } from "./commands/dev.js";
import { defineDiffCommand } from "./commands/diff.js";
import { defineDoctorCommand } from "./commands/doctor.js";
import { defineExplainCommand } from "./commands/explain.js";
import { defineExportCommand } from "./commands/export.js";
import { defineGrantCommand } from "./commands/grant.js";
import { defineGroupCommand } from "./commands/group.js";
import { defineGuardCommand } from "./commands/guard.js";
import { defineHookCommand } from "./commands/hook.js";
import { defineImportCommand } from "./commands/import.js";
import { defineInitCommand } from "./commands/init.js";
import { defineMatrixCommand } from "./commands/matrix.js";
import { defineMoveCommand } from "./commands/mv.js";
import { defineReadersCommand } from "./commands/readers.js";
import { defineReviewCommand } from "./commands/review.js";
import { defineServeCommand } from "./commands/serve.js";
import { defineShareCommand } from "./commands/share.js";
import { defineUserCommand } from "./commands/user.js";
import { defineWranglerCommand } from "./commands/wrangler.js";
import { describeError } from "./describe.js";

/** In the order of --help. Each imports its heavy modules only when it runs, so that the others start quickly. */
const COMMANDS = [
  defineInitCommand,
  defineImportCommand,
  defineUserCommand,
  defineGroupCommand,
  defineGrantCommand,
  defineMoveCommand,
  defineShareCommand,
  defineDevCommand,
  defineCheckCommand,
  defineBuildCommand,
  defineServeCommand,
  defineDeployCommand,
  defineDoctorCommand,
  defineWranglerCommand,
  defineAuditCommand,
  defineBackupCommand,
  defineExportCommand,
  defineExplainCommand,
  defineMatrixCommand,
  defineReadersCommand,
  defineReviewCommand,
  defineDiffCommand,
  defineGuardCommand,
  defineAcceptCommand,
  defineHookCommand,
  defineAclCommand,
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
for (const define of COMMANDS) define(program);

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
