import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { memoize } from "../base/collections.js";
import { CommandError } from "../base/diagnostic.js";
import { foldPath } from "../base/paths.js";
import { isOpenAt } from "../base/time-window.js";
import { decodeOrKeep, urlOf } from "../base/url.js";
import type { Manifest } from "../format/manifest.js";
import { routeUrl } from "../format/routes.js";
import { probesOf } from "./probes.js";

const CONCURRENCY = 8;
const TIMEOUT_MS = 15_000;
const RETRY_MS = 2000;
/** How far the server's clock may be from ours. */
const CLOCK_MARGIN_MS = 10_000;
const FAILURES_SHOWN = 10;
const REFUSALS = [401, 403, 404];

/** `status` is 0 if nothing answered, and `summary` then gives the reason. */
type ProbeResult = {
  readonly url: string;
  readonly status: number;
  readonly summary: string;
  readonly headers: Headers;
};

/**
 * Checks, signed out, that the site at `origin` refuses what the manifest restricts. Returns a line for each check.
 * A new version takes a while to reach every server, so each step tries again for `retryForMs`.
 */
export async function prove(origin: string, manifest: Manifest, retryForMs: number): Promise<string[]> {
  const base = origin + manifest.site.basePath;
  const thenVerify = `then run \`gatefold deploy --verify ${base}/\``;

  // Without this, a dead site or someone else's would pass by refusing everything.
  const [down] = await failures([routeUrl(base, "-/health")], ({ status }) => status === 200, retryForMs);
  if (down) {
    const fix = `a new domain can take some minutes; check \`url\` in gatefold.yml and its DNS, ${thenVerify}`;
    throw new CommandError(`nothing is proved, because ${down.url} ${down.summary}`, fix);
  }

  const started = Date.now();
  const { restricted, restrictedTotal, internal, open } = probesOf(manifest, started);
  const openAt = memoize((time: number) => probesOf(manifest, time).open);
  // A page that is published during the proof, or by the server's clock, is no leak.
  const isOpen = (url: string): boolean => {
    const key = foldPath(decodeOrKeep(url.slice(base.length + 1)));
    const near = { from: started - CLOCK_MARGIN_MS, until: Date.now() + CLOCK_MARGIN_MS };
    const times = manifest.moments.filter((moment) => isOpenAt(near, moment)).flatMap((moment) => [moment - 1, moment]);
    return url.startsWith(`${base}/`) && (open.has(key) || times.some((time) => openAt(time).has(key)));
  };
  // A hidden page that shares its name with a folder leads to the folder's index page, if that is open.
  const leadsToOpenPage = ({ url, status, headers }: ProbeResult): boolean => {
    const location = headers.get("Location") ?? "";
    const isRedirect = status >= 300 && status < 400 && URL.canParse(location, url);
    return status > 0 && isOpen(isRedirect ? new URL(location, url).href : url);
  };
  const refuses = (answer: ProbeResult): boolean => REFUSALS.includes(answer.status) || leadsToOpenPage(answer);
  const urls = [...new Set([...restricted, ...internal])].map((path) => urlOf(base, path));
  const failed = await failures(urls, refuses, retryForMs);
  const leaks = failed.filter(({ status }) => status >= 200 && status < 300);
  if (leaks.length > 0) {
    const fix = "take the site down now; then look for a cache, a route that fails open, or an older worker in front";
    throw new CommandError(`RESTRICTED CONTENT IS PUBLIC. Signed out, ${describe(leaks)}`, `${fix}, ${thenVerify}`);
  }
  if (failed.length > 0) {
    throw new CommandError(
      `not every URL was seen to refuse: ${describe(failed)}`,
      `read the worker's log, ${thenVerify}`,
    );
  }

  const tried =
    restricted.length < restrictedTotal ? `${restricted.length} tried of ${restrictedTotal}` : restrictedTotal;
  return [
    restrictedTotal > 0 ? `restricted pages and attachments refuse (${tried})` : "every page and attachment is public",
    "asset keys and manifest.json are not served",
    await trySignIn(base, manifest, thenVerify),
  ];
}

/** The name is nobody's, so no real user's count of wrong passwords goes up. */
async function trySignIn(base: string, { users }: Manifest, thenVerify: string): Promise<string> {
  if (!users.some(([, hash]) => hash !== null)) return "nobody has a password, so no sign-in was tried";
  const body = new URLSearchParams({ username: `deploy-check-${randomUUID()}`, password: randomUUID() });
  const answer = await probe(routeUrl(base, "-/login"), {
    method: "POST",
    body,
    headers: { Origin: new URL(base).origin },
  });
  // Either answer can only have come from the Durable Object.
  const isThrottled = answer.status === 429 && answer.headers.has("Retry-After");
  if (answer.status === 401 || isThrottled) return "a wrong password is checked and refused";
  throw new CommandError(
    `restricted URLs refuse, but signing in is broken: given a wrong password, ${describe([answer])}`,
    `read the worker's log; if the Durable Object ran out of CPU time, use the paid plan; ${thenVerify}`,
  );
}

async function failures(
  urls: readonly string[],
  passes: (answer: ProbeResult) => boolean,
  retryForMs: number,
): Promise<ProbeResult[]> {
  const deadline = Date.now() + retryForMs;
  for (let pending = urls; ; await sleep(RETRY_MS)) {
    const failed: ProbeResult[] = [];
    for (let from = 0; from < pending.length; from += CONCURRENCY) {
      const answers = await Promise.all(pending.slice(from, from + CONCURRENCY).map((url) => probe(url)));
      failed.push(...answers.filter((answer) => !passes(answer)));
    }
    if (failed.length === 0 || Date.now() >= deadline) return failed;
    pending = failed.map(({ url }) => url);
  }
}

async function probe(url: string, init: RequestInit = {}): Promise<ProbeResult> {
  try {
    const response = await fetch(url, { ...init, redirect: "manual", signal: AbortSignal.timeout(TIMEOUT_MS) });
    await response.body?.cancel();
    return { url, status: response.status, summary: `answered ${response.status}`, headers: response.headers };
  } catch (error) {
    const cause = error instanceof Error && error.cause instanceof Error ? error.cause : error;
    const summary = `did not answer (${cause instanceof Error ? cause.message : String(cause)})`;
    return { url, status: 0, summary, headers: new Headers() };
  }
}

function describe(answers: readonly ProbeResult[]): string {
  const shown = answers.slice(0, FAILURES_SHOWN).map(({ url, summary }) => `${url} ${summary}`);
  return shown.join("; ") + (answers.length > shown.length ? `; and ${answers.length - shown.length} more` : "");
}
