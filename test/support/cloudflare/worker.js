// Runs the bundle that `deploy` uploads, on workerd, with Cloudflare's asset binding and limits.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { CONFIG_FILE, workerScript, writeProject } from "../../../dist/deploy/project.js";
import { build } from "../../../dist/publish/build.js";
import { eventually, SECRET, start } from "../cli.js";
import { temporaryFolder, writeFiles } from "../files.js";
import { client } from "../server.js";
import { bindingService, copyModules, FLAG, MAIN_MODULE } from "./config.js";

const text = JSON.stringify;
const folderOf = (wiki) => (typeof wiki === "string" ? wiki : writeFiles(wiki));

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
  const storedTables = async () => JSON.parse((await server.request("/cdn-cgi/state")).text).tables;
  /** Changes the state as time or another instance of the worker would, without this one hearing of it. */
  const plant = async (tables) => {
    const { ok } = await fetch(`${server.origin}/cdn-cgi/state`, { method: "POST", body: text({ tables }) });
    if (!ok) throw new Error(`the state did not take the rows:\n${process.stderr}`);
  };
  const stop = () => {
    process.child.kill("SIGKILL");
    return process.ended;
  };
  return { ...server, process, storage, usage, storedTables, plant, stop };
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
  await build({ input: folderOf(wiki), output, state: temporaryFolder() });
  return runBuild(output, { secrets, certificates, storage });
}

/** One address for whichever worker runs now, since tokens and browsers are bound to an origin. */
async function listenFor(currentWorker) {
  const front = createServer((socket) => {
    const behind = connect(new URL(currentWorker().url).port, "127.0.0.1");
    // Not `pipeline`, which would drop the end of an answer when the worker closes first.
    socket.on("error", () => behind.destroy()).pipe(behind);
    behind.on("error", () => socket.end()).pipe(socket);
  });
  await once(front.listen(0, "127.0.0.1").unref(), "listening");
  return client(`http://127.0.0.1:${front.address().port}/`);
}

/** For a wiki that changes. As on Cloudflare, a deploy restarts the worker, and keeps its address and its state. */
export async function deployAndKeep(wiki, secrets = {}) {
  process.env.GATEFOLD_SECRET = SECRET;
  const folders = { input: folderOf(wiki), output: temporaryFolder(), state: temporaryFolder() };
  let worker;
  const address = await listenFor(() => worker);
  const server = {
    ...folders,
    /** Changes the wiki, and deploys it. `more` secrets last until the next deploy. */
    redeploy: (files = {}, more = {}) => deploy(writeFiles(files, folders.input), more),
    /** Deploys another wiki. */
    publish: (other) => deploy(folderOf(other)),
  };
  async function deploy(input, more) {
    await build({ ...folders, input });
    await worker?.stop();
    worker = await runBuild(folders.output, { secrets: { ...secrets, ...more }, storage: worker?.storage });
    // The state hears of a build at its first request, which after a real deploy is the proof's.
    await worker.request(`${worker.manifest.site.basePath}/-/health`);
    const isLive = ([key, value]) => key === "live" && value === `build ${worker.manifest.digest}`;
    await eventually(async () => (await worker.storedTables()).meta.some(isLive), "the state to hear of the build");
    return Object.assign(server, worker, address);
  }
  return deploy(folders.input);
}

/** Deploys a wiki for the length of `work`. */
export async function withDeployed(wiki, work, secrets) {
  const server = await deployAndKeep(wiki, secrets);
  try {
    return await work(server);
  } finally {
    await server.stop();
  }
}
