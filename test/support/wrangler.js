import { join } from "node:path";
import { workerScript, writeProject } from "../../dist/deploy/project.js";
import { build } from "../../dist/publish/build.js";
import { SECRET } from "./cli.js";
import { ROOT, temporaryFolder, writeFiles } from "./files.js";
import { listen } from "./server.js";

const QUIET = {
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  WRANGLER_HIDE_BANNER: "true",
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  XDG_CONFIG_HOME: temporaryFolder(),
};

/** Serves on loopback what `deploy` would upload. */
export async function underWrangler(input, secrets = {}) {
  const output = temporaryFolder();
  const { manifest } = await build({ input, output, state: temporaryFolder() });
  const cwd = writeProject(output, { name: "wiki", routes: [] }, workerScript(output, manifest), manifest);
  const variables = Object.entries({ GATEFOLD_SECRET: SECRET, ...secrets }).map(
    ([name, value]) => `${name}="${value}"\n`,
  );
  writeFiles({ ".dev.vars": variables.join("") }, cwd);
  const wrangler = [process.execPath, join(ROOT, "node_modules/wrangler/bin/wrangler.js")];
  return listen([...wrangler, "dev", "--local", "--ip", "127.0.0.1", "--port", "0", "--inspector-port", "0"], {
    cwd,
    env: QUIET,
  });
}
