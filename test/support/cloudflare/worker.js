// Runs the bundle that `deploy` uploads, on workerd, with Cloudflare's asset binding and limits.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { CONFIG_FILE, workerScript, writeProject } from "../../../dist/deploy/project.js";
import { build } from "../../../dist/publish/build.js";
import { eventually, SECRET, start } from "../cli.js";
import { temporaryFolder, writeFiles } from "../files.js";
import { client } from "../server.js";
import { bindingService, copyModules, FLAG, MAIN_MODULE } from "./config.js";

const text = JSON.stringify;

function configFor({ date, flags = [], objects, secrets, isTimed, certificates = [] }) {
  const bindings = [
    ...objects.map(({ name, class_name }) => `(name = "${name}", durableObjectNamespace = "${class_name}")`),
    ...Object.entries(secrets).map(([name, value]) => `(name = "${name}", text = ${text(value)})`),
  ];
  const classes = objects.map(
    ({ class_name: name }) => `(className = "${name}", uniqueKey = "${name}", enableSql = true)`,
  );
  return `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [
    (name = "wiki", worker = (
      compatibilityDate = "${date}",
      compatibilityFlags = ${text([...flags, FLAG])},
      modules = [${MAIN_MODULE} (name = "worker.js", esModule = embed "worker.js")],
      bindings = [(name = "ASSETS", service = "binding"), ${bindings}],
      durableObjectNamespaces = [${classes}],
      durableObjectStorage = (localDisk = "storage"),
      globalOutbound = "loopback",
    )),
    ${bindingService(isTimed)}
    (name = "assets", disk = ()),
    (name = "storage", disk = (writable = true)),
    (name = "loopback", network = (allow = ["127.0.0.1/32"], tlsOptions = (trustedCertificates = ${text(certificates)}))),
  ],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (forwardedProtoHeader = "X-Forwarded-Proto"), service = "wiki")],
);`;
}

/** `assets` and `storage` are folders, and `objects` the bindings to Durable Objects. Gives a client. */
export async function runWorker({ script, assets, storage = temporaryFolder(), ...settings }) {
  const folder = writeFiles({ "worker.js": script, "config.capnp": configFor(settings) });
  copyModules(folder);
  const folders = [`--directory-path=assets=${assets}`, `--directory-path=storage=${storage}`];
  const workerd = createRequire(import.meta.url)("workerd").default;
  const process = start([workerd, "serve", join(folder, "config.capnp"), "--control-fd=1", ...folders]);
  const port = await eventually(() => {
    if (process.child.exitCode !== null) throw new Error(`workerd ended:\n${process.stderr}`);
    return /"port":(\d+)/.exec(process.stdout)?.[1];
  }, "workerd's port");
  const server = client(`http://127.0.0.1:${port}/`);
  const usage = async () => JSON.parse((await server.request("/cdn-cgi/usage")).text);
  const stop = () => {
    process.child.kill("SIGKILL");
    return process.ended;
  };
  return { ...server, process, storage, usage, stop };
}

/** Runs the build in `output`, with the settings that `deploy` writes. */
export async function runBuild(output, { secrets, isTimed, certificates, storage } = {}) {
  const manifest = JSON.parse(readFileSync(join(output, "manifest.json"), "utf8"));
  const script = workerScript(output, manifest);
  const project = writeProject(output, { name: "wiki", routes: [] }, script, manifest);
  const config = JSON.parse(readFileSync(join(project, CONFIG_FILE), "utf8"));
  const worker = await runWorker({
    script,
    assets: join(project, config.assets.directory),
    date: config.compatibility_date,
    flags: config.compatibility_flags,
    objects: config.durable_objects.bindings,
    secrets: { GATEFOLD_SECRET: SECRET, ...secrets },
    isTimed,
    certificates,
    storage,
  });
  return { ...worker, output, manifest };
}

/** Builds and runs a wiki, given as a folder or as `{path: content}`. Over TLS it trusts only `certificates`. */
export async function asDeployed(wiki, secrets = {}, certificates = [], storage = undefined) {
  const output = temporaryFolder();
  await build({ input: typeof wiki === "string" ? wiki : writeFiles(wiki), output, state: temporaryFolder() });
  return runBuild(output, { secrets, certificates, storage });
}

/** For a wiki that changes. As on Cloudflare, a deploy restarts the worker, and keeps its state. Its port is new each time. */
export async function deployAndKeep(wiki, secrets = {}) {
  process.env.GATEFOLD_SECRET = SECRET;
  const folders = { input: writeFiles(wiki), output: temporaryFolder(), state: temporaryFolder() };
  const server = {
    ...folders,
    /** Changes the wiki, and deploys it. */
    redeploy: (files = {}) => deploy(writeFiles(files, folders.input)),
    /** Deploys another wiki. */
    publish: (other) => deploy(writeFiles(other)),
  };
  async function deploy(input) {
    await build({ ...folders, input });
    await server.stop?.();
    return Object.assign(server, await runBuild(folders.output, { secrets, storage: server.storage }));
  }
  return deploy(folders.input);
}
