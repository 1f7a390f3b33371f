// Runs the commands of a page in docs/ as they are written, but for where its paths, ports and names lead.
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { needsChromium, withTab } from "./browser.js";
import { eventually, GATEFOLD, run, start } from "./cli.js";
import { passwordOf, ROOT, temporaryFolder } from "./files.js";
import { freePort } from "./loopback.js";
import { findProgram, needs } from "./needs.js";
import { listen } from "./server.js";
import { setText } from "./writer.js";

process.env.PATH += `${delimiter}/usr/sbin`;

export function needsGuideTools(test) {
  const missing = ["nginx", "openssl", "curl", "jq"].filter((name) => !findProgram(name));
  return missing.length === 0 ? needsChromium(test) : needs(test, false, `${missing.join(", ")} must be on PATH`);
}

/** The first code block under a heading. */
export function blockOf(page, heading) {
  const section = readFileSync(join(ROOT, "docs", page), "utf8").split(`\n## ${heading}\n`)[1];
  const block = /^```\w+\n(.*?)^```$/ms.exec(section?.split("\n## ")[0] ?? "")?.[1];
  if (block === undefined) throw new Error(`${page} has no code under "${heading}"`);
  return block;
}

/** A machine in a temporary folder, with nginx set up as docs/operations.md says. It lasts as long as `work`. */
export async function withMachine(page, location, work) {
  const root = temporaryFolder();
  const [tlsPort, port] = [await freePort(), await freePort()];
  const origin = `https://localhost:${tlsPort}`;
  const local = (text) =>
    text
      .replace(/ (\/(?:srv|var|etc)\/)/g, ` ${root}$1`)
      .replaceAll("https://wiki.example.com", origin)
      .replace("listen 443", `listen 127.0.0.1:${tlsPort}`)
      .replace(":8787", `:${port}`);
  for (const folder of ["bin", "home", "etc/ssl", "srv/git"]) mkdirSync(join(root, folder), { recursive: true });
  symlinkSync(GATEFOLD[1], join(root, "bin/gatefold"));
  const gitSettings = (text) => {
    const file = join(temporaryFolder(), "gitconfig");
    const host = `[url "${root}/srv/git/"]\ninsteadOf = git@git.example.com:acme/\n`;
    writeFileSync(file, `[user]\nname = Ida\nemail = ida@example.com\n${host}${text}`);
    return { GIT_CONFIG_GLOBAL: file, GIT_CONFIG_NOSYSTEM: "1" };
  };
  const env = {
    ...gitSettings(""),
    PATH: [join(root, "bin"), dirname(process.execPath), process.env.PATH].join(delimiter),
    GATEFOLD_SECRET: "",
    GATEFOLD_WEBHOOK_SECRET: "a secret for the webhook",
    XDG_CACHE_HOME: join(root, "var/cache"),
    XDG_CONFIG_HOME: join(root, "home/.config"),
    CURL_CA_BUNDLE: join(root, "etc/ssl/wiki.pem"),
    no_proxy: "localhost",
    WRANGLER_SEND_ERROR_REPORTS: "false",
    CLOUDFLARE_CF_FETCH_ENABLED: "false",
  };
  const home = join(root, "home");
  const shell = async (script, options = {}) => {
    const result = await run(["bash", "-euo", "pipefail", "-c", local(script)], {
      cwd: home,
      ...options,
      env: { ...env, ...options.env },
    });
    if (result.status !== 0) throw new Error(`this failed:\n${script}\n${result.stdout}${result.stderr}`);
    return result;
  };
  const servers = [];
  const serve = async (command, more = "", cwd = home) => {
    servers.push(await listen(["bash", "-c", `exec ${local(command).trim()} --port ${port} ${more}`], { cwd, env }));
    return servers.at(-1);
  };

  await shell(`openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=localhost \\
    -addext subjectAltName=DNS:localhost -out /etc/ssl/wiki.pem -keyout /etc/ssl/wiki.key`);
  const block = local(blockOf("operations.md", "nginx")).replace("location /wiki", `location ${location}`);
  const scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (name) => `${name}_temp_path ${root}/${name};`,
  );
  const conf = `daemon off; master_process off; pid ${root}/nginx.pid; events {} http { access_log off; ${scratch.join(" ")} ${block} }`;
  writeFileSync(join(root, "nginx.conf"), conf);
  const nginx = start(["nginx", "-e", "stderr", "-p", root, "-c", join(root, "nginx.conf")]);
  try {
    await eventually(async () => {
      if (nginx.child.exitCode !== null) throw new Error(nginx.stderr);
      return (await run(["curl", "-s", origin], { env })).status === 0;
    }, "nginx");
    const step = (heading, options) => shell(blockOf(page, heading), options);
    const machine = { root, home, origin, gitSettings, shell, step, serve };
    return await withTab((tab) => work({ ...machine, ...visitors(tab) }), { ignoreHTTPSErrors: true });
  } finally {
    for (const server of servers) await server.stop();
    nginx.child.kill();
    await nginx.ended;
  }
}

function visitors(first) {
  const visitor = async () => (await first.context().browser().newContext({ ignoreHTTPSErrors: true })).newPage();
  /** A browser in which someone has opened their invitation, and chosen a password. */
  const invited = async (name, link) => {
    const tab = await visitor();
    await tab.goto(link);
    for (const field of await tab.locator("input[type=password]").all()) await field.fill(longPasswordOf(name));
    await press(tab, tab.locator("main button"));
    return tab;
  };
  return { visitor, invited };
}

export const longPasswordOf = (name) => `${passwordOf(name)}, at length`;

export async function press(tab, button) {
  await Promise.all([tab.waitForEvent("load"), button.click()]);
}

/** The status and the text that a browser gets. */
export async function look(tab, url) {
  const response = await tab.goto(url);
  return { status: response.status(), text: await tab.locator("body").innerText() };
}

export async function editInBrowser(tab, url, text) {
  await tab.goto(url);
  await press(tab, tab.getByRole("link", { name: "Edit", exact: true }));
  await tab.locator(".writer").waitFor();
  await setText(tab, text);
  await press(tab, tab.getByRole("button", { name: /^Save/ }));
}
