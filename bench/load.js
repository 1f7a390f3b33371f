// Load on servers that the benchmark has started, on loopback, for a fixed time or count.
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { Agent, request } from "node:http";
import { join } from "node:path";
import { writeFiles } from "../test/support/files.js";
import { program, timed } from "./measure.js";
import { PEOPLE } from "./wiki.js";

/** Sends `requests`, each `{path, headers}`, round and round. */
export async function wrk(origin, requests, seconds) {
  const lua = ({ path, headers = {} }) =>
    `wrk.format("GET", ${JSON.stringify(path)}, {Host = "127.0.0.1", ${Object.entries(headers).map(([name, value]) => `["${name}"] = ${JSON.stringify(value)}`)}})`;
  const script = `local all, at = {}, 0
function init() for line in io.lines("requests") do all[#all + 1] = loadstring("return " .. line)() end end
function request() at = at % #all + 1; return all[at] end`;
  const cwd = writeFiles({ "load.lua": script, requests: requests.map(lua).join("\n") });
  // wrk counts an answer after 2 s as an error, and a slow machine takes that long while the caches are cold.
  const options = ["-t1", "-c16", `-d${seconds}s`, "--timeout", "10s", "-s", join(cwd, "load.lua")];
  const { stdout } = await timed([program("wrk", "apt-get install wrk"), ...options, origin], { cwd });
  const figure = (pattern) => Number(pattern.exec(stdout)?.[1] ?? 0);
  if (/Socket errors/.test(stdout)) throw new Error(`requests failed:\n${stdout}`);
  return {
    rate: figure(/Requests\/sec:\s+([\d.]+)/),
    count: figure(/(\d+) requests in/),
    refused: figure(/Non-2xx or 3xx responses: (\d+)/),
  };
}

/** The milliseconds that each request takes by `clock`, one at a time on one connection. */
export async function latencies(origin, requests, clock = () => performance.now()) {
  const agent = new Agent({ keepAlive: true });
  const taken = [];
  for (const { path, headers, body } of requests) {
    const started = clock();
    const sent = request(origin + path, { agent, headers, method: body ? "POST" : "GET" }).end(body);
    const [response] = await once(sent, "response");
    await once(response.resume(), "end");
    taken.push(clock() - started);
    if (![200, 206].includes(response.statusCode)) throw new Error(`${path} answered ${response.statusCode}`);
  }
  agent.destroy();
  return taken;
}

/** Cookies of the first users, who may read every page. */
export async function cookiesOf({ signIn }, count) {
  const cookies = [];
  for (let user = 1; user <= count; user++) cookies.push(await signIn(`user${user % 100}`, PEOPLE.password));
  return cookies;
}

/** Linux only. workerd is the process itself, or the grandchild of `serve`. */
function workerdOf({ process: { child } }) {
  const childrenOf = (pid) =>
    readdirSync(`/proc/${pid}/task`).flatMap((task) =>
      readFileSync(`/proc/${pid}/task/${task}/children`, "utf8").split(" ").filter(Boolean),
    );
  return childrenOf(child.pid).flatMap(childrenOf)[0] ?? child.pid;
}

export function workerdMemory(server) {
  return Number(/RssAnon:\s+(\d+)/.exec(readFileSync(`/proc/${workerdOf(server)}/status`, "utf8"))[1]) * 1024;
}

/** A clock of the milliseconds for which workerd's main thread has run. Other work on the machine hardly moves it. */
export function cpuClockOf(server) {
  const file = `/proc/${workerdOf(server)}/schedstat`;
  return () => Number.parseInt(readFileSync(file, "utf8"), 10) / 1e6;
}

/** Page views and searches spread over a wiki. Queries are from one to three words of a page's name. */
export function visitsTo(pages, cookie, count) {
  const spread = Array.from({ length: count }, (_, index) => pages[(index * 7919) % pages.length]);
  const queryOf = ({ file }, index) =>
    file
      .replace(/.*\/|-\d+\.md$/g, "")
      .split(/[- ]/)
      .slice(0, 1 + (index % 3))
      .join(" ");
  return {
    views: spread.map(({ path }) => ({ path, headers: { cookie } })),
    searches: spread.map((page, index) => ({
      path: `/-/search?${new URLSearchParams({ q: queryOf(page, index) })}`,
      headers: { cookie },
    })),
  };
}
