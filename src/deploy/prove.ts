import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { CommandError } from "../base/diagnostic.js";
import { foldPath } from "../base/paths.js";
import { decodeOrKeep, urlOf } from "../base/url.js";
import type { Manifest } from "../format/manifest.js";
import { probesOf } from "./probes.js";

const AT_ONCE = 8;
const TIMEOUT_MS = 15_000;
const RETRY_MS = 2000;
const FAILURES_SHOWN = 10;
const REFUSALS = [401, 403, 404];

/** `status` is 0 if nothing answered, and `said` then gives the reason. */
type Answer = { readonly url: string; readonly status: number; readonly said: string; readonly headers: Headers };

/**
 * Shows from outside, signed out, that the site at `origin` keeps to the manifest, and returns what it showed.
 * A new version takes a while to reach every server, so each step tries again for `patienceMs`.
 */
export async function prove(origin: string, manifest: Manifest, patienceMs: number): Promise<string[]> {
  const base = origin + manifest.site.basePath;
  const again = `then run \`gatefold deploy --verify ${base}/\``;

  // Without this, a dead site or someone else's would pass by refusing everything.
  const [down] = await failures([`${base}/-/health`], ({ status }) => status === 200, patienceMs);
  if (down) {
    const fix = `a new domain can take some minutes; check \`url\` in gatefold.yml and its DNS, ${again}`;
    throw new CommandError(`nothing is proved, because ${down.url} ${down.said}`, fix);
  }

  const { restricted, restrictedTotal, internal, open } = probesOf(manifest);
  // A hidden page that shares its name with a folder leads to the folder's index page, if that is open.
  const leadsToOpenPage = ({ url, status, headers }: Answer): boolean => {
    const location = headers.get("Location") ?? "";
    const to = status >= 300 && status < 400 && URL.canParse(location, url) ? new URL(location, url).href : "";
    return to.startsWith(`${base}/`) && open.has(foldPath(decodeOrKeep(to.slice(base.length + 1))));
  };
  const refuses = (answer: Answer): boolean => REFUSALS.includes(answer.status) || leadsToOpenPage(answer);
  const urls = [...new Set([...restricted, ...internal])].map((path) => urlOf(base, path));
  const failed = await failures(urls, refuses, patienceMs);
  const leaks = failed.filter(({ status }) => status >= 200 && status < 300);
  if (leaks.length > 0) {
    const fix = "take the site down now; then look for a cache, a route that fails open, or an older worker in front";
    throw new CommandError(`RESTRICTED CONTENT IS PUBLIC. Signed out, ${describe(leaks)}`, `${fix}, ${again}`);
  }
  if (failed.length > 0) {
    throw new CommandError(`not every URL was seen to refuse: ${describe(failed)}`, `read the worker's log, ${again}`);
  }

  const tried =
    restricted.length < restrictedTotal ? `${restricted.length} tried of ${restrictedTotal}` : restrictedTotal;
  return [
    restrictedTotal > 0 ? `restricted pages and attachments refuse (${tried})` : "every page and attachment is public",
    "asset keys and manifest.json are not served",
    await trySignIn(base, manifest, again),
  ];
}

/** The name is nobody's, so no real user's count of wrong passwords goes up. */
async function trySignIn(base: string, { users }: Manifest, again: string): Promise<string> {
  if (!users.some(([, hash]) => hash !== null)) return "nobody has a password, so no sign-in was tried";
  const body = new URLSearchParams({ username: `deploy-check-${randomUUID()}`, password: randomUUID() });
  const answer = await ask(`${base}/-/login`, { method: "POST", body, headers: { Origin: new URL(base).origin } });
  // Either verdict can only have come from the Durable Object.
  const isThrottled = answer.status === 429 && answer.headers.has("Retry-After");
  if (answer.status === 401 || isThrottled) return "a wrong password is checked and refused";
  throw new CommandError(
    `restricted URLs refuse, but signing in is broken: given a wrong password, ${describe([answer])}`,
    `read the worker's log; if the Durable Object ran out of CPU time, use the paid plan; ${again}`,
  );
}

async function failures(
  urls: readonly string[],
  isFine: (answer: Answer) => boolean,
  patienceMs: number,
): Promise<Answer[]> {
  const deadline = Date.now() + patienceMs;
  for (let pending = urls; ; await sleep(RETRY_MS)) {
    const failed: Answer[] = [];
    for (let from = 0; from < pending.length; from += AT_ONCE) {
      const answers = await Promise.all(pending.slice(from, from + AT_ONCE).map((url) => ask(url)));
      failed.push(...answers.filter((answer) => !isFine(answer)));
    }
    if (failed.length === 0 || Date.now() >= deadline) return failed;
    pending = failed.map(({ url }) => url);
  }
}

async function ask(url: string, init: RequestInit = {}): Promise<Answer> {
  try {
    const response = await fetch(url, { ...init, redirect: "manual", signal: AbortSignal.timeout(TIMEOUT_MS) });
    await response.body?.cancel();
    return { url, status: response.status, said: `answered ${response.status}`, headers: response.headers };
  } catch (error) {
    const cause = error instanceof Error && error.cause instanceof Error ? error.cause : error;
    const said = `did not answer (${cause instanceof Error ? cause.message : String(cause)})`;
    return { url, status: 0, said, headers: new Headers() };
  }
}

function describe(answers: readonly Answer[]): string {
  const shown = answers.slice(0, FAILURES_SHOWN).map(({ url, said }) => `${url} ${said}`);
  return shown.join("; ") + (answers.length > shown.length ? `; and ${answers.length - shown.length} more` : "");
}
