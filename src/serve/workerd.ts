import { spawn, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { CommandError, printable } from "../base/diagnostic.js";
import type { Manifest } from "../format/manifest.js";
import { requireWritable } from "../system/generated-folder.js";
import { packageFile } from "../system/package-files.js";
import type { ControlAddress } from "./control.js";
import type { EndpointAddress } from "./endpoint.js";
import type { Log } from "./log.js";
import { startMail } from "./mail-endpoint.js";
import { startRelay } from "./outbound.js";
import type { Secrets } from "./secrets.js";
import { stateFaultIn } from "./state-faults.js";
import { statePaths } from "./state-paths.js";
import { type WorkerOptions, workerdConfig } from "./workerd-config.js";

function workerdBinary(): string {
  return createRequire(import.meta.url)("workerd").default;
}

/** Like "workerd 2026-12-17". Undefined if it does not start on this machine. */
export function workerdVersion(): string | undefined {
  const { status, stdout } = spawnSync(workerdBinary(), ["--version"], { encoding: "utf8" });
  return status === 0 ? stdout.split("\n")[0] : undefined;
}

type WorkerdOptions = WorkerOptions & {
  /** Its `run/assets` must hold the manifest's assets. */
  readonly state: string;
  /** Null to open the state and serve nothing. */
  readonly manifest: Manifest | null;
  readonly host: string;
  readonly port: number;
  readonly secrets: Secrets;
  readonly editor?: EndpointAddress;
  /** The servers that the worker may contact just now. */
  readonly origins: () => readonly string[];
  readonly log: Log;
  readonly onStateFault?: (fault: CommandError) => void;
};

export type Workerd = {
  readonly port: number;
  readonly exited: Promise<unknown>;
  readonly control: ControlAddress;
  /** What it has said of a fault in the state's database. Only once it has stopped is all its output read. */
  stateFault(): CommandError | undefined;
  stop(): Promise<void>;
};

/** Addresses in workerd's own code, which tell an admin nothing. */
const NATIVE_STACK = /^stack: .*workerd@/;

export function hostAndPort(host: string, port: number): string {
  return `${host.includes(":") ? `[${host}]` : host}:${port}`;
}

export async function startWorkerd(options: WorkerdOptions): Promise<Workerd> {
  const { state, manifest, host, port, secrets, log } = options;
  const { run: runFolder, assets, objects } = statePaths(state);
  requireWritable(objects, "--state");
  for (const folder of [assets, objects]) mkdirSync(folder, { recursive: true, mode: 0o700 });
  copyFileSync(packageFile("dist/worker/local.js"), join(runFolder, "worker.js"));
  writeFileSync(join(runFolder, "manifest.json"), JSON.stringify(manifest));
  writeFileSync(join(runFolder, "config.capnp"), workerdConfig(options, Object.keys(secrets)));

  const token = randomBytes(32).toString("hex");
  const binary = workerdBinary();
  const relay = await startRelay(options.origins, (line) => log(printable(line)));
  const mail = await startMail(options);
  const command = [
    packageFile("dist/serve/supervisor.js"),
    binary,
    "serve",
    join(runFolder, "config.capnp"),
    "--control-fd=3",
    `--socket-addr=http=${hostAndPort(host, port)}`,
    `--directory-path=assets=${assets}`,
    `--directory-path=objects=${objects}`,
    `--external-addr=outbound=127.0.0.1:${relay.port}`,
    // workerd needs an address even with no editor, and the relay refuses every such request.
    `--external-addr=editor=127.0.0.1:${(options.editor ?? relay).port}`,
    `--external-addr=mail=127.0.0.1:${mail.port}`,
  ];
  const tokens = { CONTROL_TOKEN: token, EDITOR_TOKEN: options.editor?.token, MAIL_TOKEN: mail.token };
  const env = { ...process.env, ...secrets, ...tokens };
  const child = spawn(process.execPath, command, { env, stdio: ["pipe", "pipe", "pipe", "pipe"] });
  const exited = once(child, "close").finally(relay.close).finally(mail.stop);

  // Until workerd listens, its output is held back: if it fails to start, that output is the reason.
  const early: string[] = [];
  let write: Log = (line) => void early.push(line);
  for (const input of [child.stdout, child.stderr])
    createInterface({ input }).on("line", (line) => {
      if (!NATIVE_STACK.test(line)) write(printable(line));
    });
  const ports = await readPorts(child.stdio[3] as Readable);
  if (!ports) {
    await exited;
    throw stateFaultIn(early.join(" "), state) ?? explainFailure(early.join(" "), hostAndPort(host, port));
  }
  let stateFault: CommandError | undefined;
  write = (line) => {
    const fault = stateFaultIn(line, state);
    // A fault that lasts is logged once.
    if (!fault) log(line);
    else if (fault.message !== stateFault?.message) options.onStateFault?.(fault);
    stateFault = fault ?? stateFault;
  };
  early.forEach(write);

  return {
    port: ports.http,
    exited,
    control: { port: ports.control, token },
    stateFault: () => stateFault,
    async stop() {
      child.stdin.end();
      await exited;
    },
  };
}

/** workerd reports each socket as it starts to listen. Null if it ends first. */
async function readPorts(input: Readable): Promise<{ http: number; control: number } | null> {
  const ports: Record<string, number> = {};
  for await (const line of createInterface({ input })) {
    const { socket, port }: { socket: string; port: number } = JSON.parse(line);
    ports[socket] = port;
    if (ports.http && ports.control) {
      input.resume();
      return { http: ports.http, control: ports.control };
    }
  }
  return null;
}

function explainFailure(output: string, address: string): CommandError {
  if (/already in use/i.test(output)) return new CommandError(`${address} is already in use`, "choose another --port");
  if (/bind\(|DNS lookup|getaddrinfo/.test(output)) {
    return new CommandError(`cannot listen on ${address}`, "check --host, and use a --port above 1023");
  }
  return new CommandError(`workerd did not start: ${output.slice(0, 500)}`, "reinstall Gatefold on this machine");
}
