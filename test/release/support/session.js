// Performs the steps of a plan with one checkout, as a user would: by the command line and by HTTP.
// README.md, one folder up, says what a step can hold.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { parse } from "parse5";
import { run } from "../../support/cli.js";
import { ROOT, temporaryFolder, writeFiles } from "../../support/files.js";
import { GIT_ENV, git } from "../../support/git.js";
import { inProcess } from "../../support/in-process.js";
import { basic, listen } from "../../support/server.js";
import { losses } from "./compare.js";

const ENV = {
  ...GIT_ENV,
  // The signing key comes from the state folder.
  GATEFOLD_SECRET: "",
  GATEFOLD_CORP_SECRET: "a client secret that no provider is shown",
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
  CLOUDFLARE_API_TOKEN: "made-up",
  CLOUDFLARE_ACCOUNT_ID: "made-up",
};

export class Session {
  folder = temporaryFolder();
  wiki = join(this.folder, "wiki");
  /** What `$name` stands for in a step. */
  values = {};
  server;
  #cookies = {};

  constructor(checkout, env = {}) {
    this.checkout = checkout;
    this.env = { ...ENV, XDG_CONFIG_HOME: temporaryFolder(), ...env };
    for (const name of ["wiki", "node_modules"]) mkdirSync(join(this.folder, name));
    symlinkSync(checkout, join(this.folder, "node_modules/gatefold"));
  }

  /** Starts from the wiki and the state folder that a release stored. */
  unpack(archive) {
    execFileSync("tar", ["--no-same-owner", "-xzf", archive, "-C", this.folder]);
    this.values = JSON.parse(readFileSync(join(this.folder, "values.json"), "utf8"));
    return this;
  }

  expand(step) {
    return JSON.parse(JSON.stringify(step).replace(/\$([a-z]\w*)/g, (_, name) => this.values[name]));
  }

  /** `gives` is what may be recorded, and `problems` is where it falls short of what the step expects. */
  async perform(given) {
    const { gives: expected, ...rest } = given;
    const step = this.expand(rest);
    const cwd = join(this.folder, step.in ?? "wiki");
    writeFiles(step.write ?? {}, cwd);
    const { text, log = "", ...gives } = await (step.path ? this.#request(step) : this.#command(step, cwd));
    const problems = [
      ...losses(expected ?? {}, gives),
      ...(step.shows ?? []).filter((each) => !text.includes(each)).map((each) => `it does not show ${each}`),
      ...(step.hides ?? []).filter((each) => text.includes(each)).map((each) => `it shows ${each}`),
      ...(step.makes ?? []).filter((each) => !existsSync(join(cwd, each))).map((each) => `it did not make ${each}`),
    ];
    return { gives, text, problems: problems.length > 0 && log ? [...problems, log] : problems };
  }

  async close() {
    await this.server?.stop();
    this.server = undefined;
  }

  async #command(step, cwd) {
    const [program, ...args] = (step.run ?? step.serve).split(" ");
    if (program === "git") return { status: 0, text: git(cwd, args, { date: "2026-06-01T12:00:00Z" }) };
    const script = {
      gatefold: [join(this.checkout, "bin/gatefold.js")],
      eleventy: [join(this.checkout, "node_modules/@11ty/eleventy/cmd.cjs")],
      tsc: [join(ROOT, "node_modules/typescript/bin/tsc")],
      node: [],
    }[program];
    const command = [process.execPath, ...script, ...args];
    const options = { cwd, stdin: step.stdin, env: { ...this.env, ...step.env } };
    if (step.serve) {
      await this.close();
      this.server = await listen(command, options);
      this.values.url = this.server.origin;
      this.values.theme = /\/-\/theme\/\w+/.exec((await this.server.request("/-/login")).text)?.[0];
      return { text: this.server.process.stdout };
    }
    // Another checkout needs a process of its own, and so does `deploy`, which starts wrangler.
    const staysHere = program === "gatefold" && this.checkout === ROOT && args[0] !== "deploy";
    const { status, stdout, stderr } = await (staysHere ? inProcess(args, options) : run(command, options));
    const json = jsonIn(stdout);
    return { status, json, text: stdout + stderr, log: json ? stderr : stdout + stderr };
  }

  async #request({ path, as, password, browser, form, files, method = form ? "POST" : "GET", headers: more }) {
    const { origin } = this.server;
    this.#cookies[browser] ??= new Map();
    const jar = browser ? this.#cookies[browser] : new Map();
    const headers = {
      ...(as && { authorization: basic(as, password) }),
      ...(jar.size > 0 && { cookie: [...jar.values()].join("; ") }),
      ...(form && { origin }),
      ...more,
    };
    const head = form && git(this.wiki, ["rev-parse", "HEAD"]);
    const response = await fetch(origin + path, { method, headers, body: bodyOf(form, files), redirect: "manual" });
    const text = await response.text();
    const type = response.headers.get("content-type")?.split(";")[0];
    const cookies = response.headers.getSetCookie().map((each) => each.split(";")[0]);
    const names = cookies.map((each) => each.split("=")[0]);
    for (const [index, name] of names.entries()) jar.set(name, cookies[index]);
    return {
      status: response.status,
      type,
      location: response.headers.get("location") ?? undefined,
      cookies: someOf(names),
      json: type?.includes("json") ? jsonIn(text) : undefined,
      fields: type === "text/html" ? someOf(fieldsIn(parse(text))) : undefined,
      variables: type === "text/css" ? someOf(text.match(/--[\w-]+(?=:)/g)) : undefined,
      commit: form && this.#commitAfter(head),
      text: `${text}\n${cookies.join("\n")}`,
    };
  }

  #commitAfter(head) {
    const ask = (...args) => git(this.wiki, args);
    if (ask("rev-parse", "HEAD") === head) return undefined;
    const files = ask("diff", "--name-status", "--no-renames", head, "HEAD")
      .split("\n")
      .map((line) => line.split("\t"))
      .map(([change, path]) => ({ change, path, text: change === "D" ? undefined : ask("show", `HEAD:${path}`) }));
    // A comment's file holds the time.
    for (const file of files) file.text = file.text?.replace(/^date: .*\n/m, "");
    const [author, subject, ...trailers] = ask("log", "-1", "--format=%an <%ae>%n%s%n%(trailers)").split("\n");
    return { author, subject, trailers, files };
  }
}

export const titleOf = ({ about, run, serve, path, form, method = form ? "POST" : "GET", as = "anonymous" }) =>
  about ?? run ?? serve ?? `${method} ${path} as ${as}`;

const someOf = (names) => (names?.length > 0 ? [...new Set(names)].sort() : undefined);

/** A report, or a list of them if there is one on each line. */
function jsonIn(text) {
  if (!text.startsWith("{")) return undefined;
  return text.startsWith('{"time"')
    ? text
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line))
    : JSON.parse(text);
}

function bodyOf(form, files) {
  if (!files) return form && new URLSearchParams(form);
  const body = new FormData();
  for (const [name, value] of Object.entries(form)) body.append(name, value);
  for (const [name, text] of Object.entries(files)) body.append("files", new Blob([text]), name);
  return body;
}

/** The names of the form controls in a page's main part. */
function fieldsIn({ tagName, attrs, childNodes = [] }) {
  if (tagName === "header") return [];
  const isControl = ["input", "textarea", "select", "button"].includes(tagName);
  const names = isControl ? attrs.filter(({ name }) => name === "name").map(({ value }) => value) : [];
  return [...names, ...childNodes.flatMap(fieldsIn)];
}
