import { readFileSync } from "node:fs";
import { chromium } from "playwright-core";
import { passwordOf } from "./files.js";
import { findProgram, needs } from "./needs.js";

// The headless shell comes first, since it starts with a third of the work.
const executablePath =
  process.env.CHROMIUM ?? findProgram("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome");

export function needsChromium(test) {
  return needs(test, executablePath, "Chromium is not on PATH; set CHROMIUM to its path");
}

const ARGS = [
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
  "--disable-quic",
  // Without a graphics card, emulating one takes a quarter of Chromium's time.
  "--disable-gpu",
];
const AXE = readFileSync(new URL(import.meta.resolve("axe-core/axe.min.js")), "utf8");

/** Opens a tab for the length of `work`. It can reach loopback only. `tab.problems` lists script and policy errors. */
export async function withTab(work, contextOptions = {}) {
  const browser = await chromium.launch({ executablePath, args: ARGS });
  try {
    const tab = await (await browser.newContext(contextOptions)).newPage();
    tab.problems = [];
    tab.on("pageerror", (error) => tab.problems.push(error.message));
    tab.on(
      "console",
      (message) => /Content Security Policy/i.test(message.text()) && tab.problems.push(message.text()),
    );
    return await work(tab);
  } finally {
    await browser.close();
  }
}

export async function fillInLogin(tab, name, password = passwordOf(name)) {
  await tab.getByLabel("User name").fill(name);
  await tab.getByLabel("Password").fill(password);
  // Or the form's own `load` could pass for that of the next page.
  await tab.waitForLoadState();
  await Promise.all([tab.waitForEvent("load"), tab.getByRole("button", { name: "Sign in" }).click()]);
}

/** From now on the page hears no `close` event of a dialog, as if the frame that brings it were very late. */
export const withholdCloseEvents = (tab) =>
  tab.evaluate(() => addEventListener("close", (event) => event.stopPropagation(), true));

/** What axe finds wrong with the page that is open. */
export async function violationsIn(tab) {
  await tab.waitForLoadState();
  if (await tab.evaluate(() => !globalThis.axe)) await tab.evaluate(AXE);
  const violations = await tab.evaluate(
    async () => (await globalThis.axe.run({ resultTypes: ["violations"] })).violations,
  );
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 120)}`));
}
