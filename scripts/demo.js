// `npm start`: serves a scratch copy of the demo wiki, with editing on. Arguments go on to `gatefold serve`.
import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const scratch = mkdtempSync(join(tmpdir(), "gatefold-demo-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const wiki = join(scratch, "wiki");
cpSync("content", wiki, { recursive: true });
appendFileSync(join(wiki, "gatefold.yml"), "\nediting: true\n");

// The person's own settings could ask for a signature, or run hooks.
const env = { ...process.env, GIT_CONFIG_GLOBAL: join(scratch, "none"), GIT_CONFIG_NOSYSTEM: "1" };
const git = (...args) => execFileSync("git", args, { cwd: wiki, env });
git("init", "--quiet", "--initial-branch=main");
git("add", ".");
git("-c", "user.name=Demo admin", "-c", "user.email=root@example.com", "commit", "--quiet", "-m", "Start the handbook");

console.log(`Demo accounts, each with the password gatefold-demo:
  alice   staff, and in HR
  bob     staff, and an engineer
  carol   a contractor
  dana    staff, and on the board
  root    the wiki's admin

Edit what you like. This is a copy in ${wiki}, which is deleted when you stop.
`);
process.argv.splice(2, 0, "serve", "--input", wiki, "--output", join(scratch, "site"));
await import("../dist/cli/main.js");
