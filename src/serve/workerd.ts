import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createRequire } from "node:module";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { packageFile } from "../build/package-files.js";
import { printable, Refusal } from "../wiki/diagnostic.js";

export type Launch = {
  /** Holds config.capnp, worker.js, manifest.json and assets/. */
  readonly runFolder: string;
  readonly objectsFolder: string;
  readonly host: string;
  readonly port: number;
  readonly secret: string;
  readonly log: (line: string) => void;
};

export type Workerd = {
  readonly port: number;
  readonly exited: Promise<unknown>;
  /** Hands the running worker a new manifest, or the problems of a failed rebuild. */
  tell(what: "manifest" | "problems", body: string): Promise<void>;
  stop(): Promise<void>;
};

export function hostAndPort(host: string, port: number): string {
  return `${host.includes(":") ? `[${host}]` : host}:${port}`;
}

export async function startWorkerd({ runFolder, objectsFolder, host, port, secret, log }: Launch): Promise<Workerd> {
  const token = randomBytes(32).toString("hex");
  const { default: binary }: { default: string } = createRequire(import.meta.url)("workerd");
  const command = [
    packageFile("dist/serve/keeper.js"),
    binary,
    "serve",
    join(runFolder, "config.capnp"),
    "--control-fd=3",
    `--socket-addr=http=${hostAndPort(host, port)}`,
    `--directory-path=assets=${join(runFolder, "assets")}`,
    `--directory-path=objects=${objectsFolder}`,
  ];
  const env = { ...process.env, GATEFOLD_SECRET: secret, CONTROL_TOKEN: token };
  const child = spawn(process.execPath, command, { env, stdio: ["pipe", "pipe", "pipe", "pipe"] });
  const exited = once(child, "close");

  const early: string[] = [];
  let write = (line: string): void => void early.push(line);
  for (const input of [child.stdout, child.stderr])
    createInterface({ input }).on("line", (line) => write(printable(line)));
  const ports = await readPorts(child.stdio[3] as Readable);
  if (!ports) {
    await exited;
    throw explainFailure(early.join(" "), hostAndPort(host, port));
  }
  write = log;
  early.forEach(write);

  return {
    port: ports.http,
    exited,
    async tell(what, body) {
      const headers = { Authorization: `Bearer ${token}` };
      const { status } = await fetch(`http://127.0.0.1:${ports.control}/${what}`, { method: "POST", headers, body });
      if (status !== 204) throw new Error(`the worker answered ${status}`);
    },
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

function explainFailure(output: string, address: string): Refusal {
  if (/already in use/i.test(output)) return new Refusal(`${address} is already in use`, "choose another --port");
  if (/bind\(|DNS lookup|getaddrinfo/.test(output)) {
    return new Refusal(`cannot listen on ${address}`, "check --host, and use a --port above 1023");
  }
  return new Refusal(`workerd did not start: ${output.slice(0, 500)}`, "reinstall Gatefold on this machine");
}
