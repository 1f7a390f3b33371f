import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { SIGNING_KEY_NAME } from "../format/auth-manifest.js";
import type { Manifest } from "../format/manifest.js";
import { COMPATIBILITY_DATE } from "../serve/workerd-config.js";
import type { DeployTarget } from "./target.js";

export const CONFIG_FILE = "wrangler.json";

const MANIFEST_IMPORT = /^import (\w+) from "\.\/manifest\.json";$/gm;

/** The worker with its manifest in it. Wrangler then bundles nothing, and a wiki's package.json cannot steer it. */
export function workerScript(output: string, manifest: Manifest): string {
  const worker = readFileSync(join(output, "worker.js"), "utf8");
  const literal = JSON.stringify(JSON.stringify(manifest));
  const script = worker.replace(MANIFEST_IMPORT, (_, name: string) => `const ${name} = JSON.parse(${literal});`);
  if (script === worker) throw new Error("the worker's bundle does not import its manifest");
  return script;
}

/** Writes the folder in which wrangler runs, and returns it. It is emptied first, so it holds nothing of anyone else's. */
export function writeProject(
  output: string,
  target: DeployTarget,
  script: string,
  { editing, mail }: Manifest,
): string {
  const folder = resolve(output, "deploy");
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  writeFileSync(join(folder, "worker.js"), script);
  writeFileSync(join(folder, "tsconfig.json"), "{}\n");
  // The editor reads the wiki with the build's own code, and the SMTP library is written for Node.
  const forFeatures = (editing?.remote || mail) && { compatibility_flags: ["nodejs_compat"] };
  writeFileSync(join(folder, CONFIG_FILE), `${JSON.stringify({ ...configFor(target), ...forFeatures }, null, 2)}\n`);
  return folder;
}

/** A test keeps this in step with the checkout's wrangler.toml. */
function configFor({ name, routes }: DeployTarget): object {
  return {
    name,
    main: "worker.js",
    no_bundle: true,
    tsconfig: "tsconfig.json",
    compatibility_date: COMPATIBILITY_DATE,
    // A preview URL would go on serving an old version, with its old rules.
    preview_urls: false,
    workers_dev: routes.length === 0,
    routes,
    // Without this, each deploy turns logs off. A log of requests would hold share links and what people search for.
    observability: { enabled: true, logs: { enabled: true, invocation_logs: false } },
    assets: {
      directory: "../assets",
      binding: "ASSETS",
      run_worker_first: true,
      html_handling: "none",
      not_found_handling: "none",
    },
    durable_objects: {
      bindings: [
        { name: "ACCOUNTS", class_name: "Accounts" },
        { name: "EDITOR", class_name: "Editor" },
      ],
    },
    // Only append here: renaming or deleting the class erases its data.
    migrations: [
      { tag: "v1", new_sqlite_classes: ["Accounts"] },
      { tag: "v2", new_sqlite_classes: ["Editor"] },
    ],
    secrets: { required: [SIGNING_KEY_NAME] },
  };
}
