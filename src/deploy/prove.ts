import { randomUUID } from "node:crypto";
import { entryOf, memoize } from "../base/collections.js";
import { CommandError } from "../base/diagnostic.js";
import { foldPath } from "../base/paths.js";
import { isOpenAt } from "../base/time-window.js";
import { decodeOrKeep, urlOf } from "../base/url.js";
import { type Manifest, takesPasswords } from "../format/manifest.js";
import { routeUrl } from "../format/routes.js";
import { describeAnswers, isAccessSignIn, type ProbeResult, Prober, SERVICE_TOKEN_NAMES } from "./prober.js";
import { probesOf } from "./probes.js";

/** How far the server's clock may be from ours. */
const CLOCK_MARGIN_MS = 10_000;
const REFUSALS = [401, 403, 404];

export type ProofOptions = {
  /** For a manifest that was not the one deployed: the site must keep to its rules, whichever build it runs. */
  readonly anyBuild?: boolean;
};

type Proof = ProofOptions & {
  /** The wiki's address, with no slash at the end. */
  readonly base: string;
  readonly manifest: Manifest;
  readonly prober: Prober;
  readonly thenVerify: string;
};

/**
 * Checks, signed out, that the site at `origin` runs this build and refuses what it restricts. Returns a line for each
 * check. A new version takes a while to reach every server, so each step tries again for `retryForMs`.
 */
export async function prove(
  origin: string,
  manifest: Manifest,
  retryForMs: number,
  options: ProofOptions = {},
): Promise<string[]> {
  const base = origin + manifest.site.basePath;
  const thenVerify = `then run \`gatefold deploy --verify ${base}/\``;
  const proof = { ...options, base, manifest, prober: new Prober(manifest.digest), thenVerify };

  const health = await checkHealth(proof, retryForMs);
  if (health.status !== 200) {
    await checkRefusals(proof, retryForMs);
    return [
      "Cloudflare Access stops a signed-out visitor, and no restricted URL got past it",
      `NOT PROVED: the wiki's own rules, and which build answers. Set ${SERVICE_TOKEN_NAMES.join(" and ")} to a service token that Access admits.`,
    ];
  }
  const isStale = health.build !== "same" && !options.anyBuild;
  // Even of another build, since a leak is the more urgent news.
  const refusals = await checkRefusals(proof, isStale ? 0 : retryForMs);
  if (isStale) throw anotherBuild(proof, [health]);
  return [
    ...(health.build === "same" ? ["this build is the one that answers"] : []),
    refusals,
    "asset keys and manifest.json are not served",
    ...(await checkPlainHttp(proof, retryForMs)),
    await trySignIn(proof),
  ];
}

/** Without this, a dead site or someone else's would pass by refusing everything. Gives a 200, or Access's refusal. */
async function checkHealth(proof: Proof, retryForMs: number): Promise<ProbeResult> {
  const { base, manifest, prober, anyBuild, thenVerify } = proof;
  const expectsAccess =
    prober.hasServiceToken || manifest.auth.providers.some(({ type }) => type === "cloudflare-access");
  const isFromAccess = (answer: ProbeResult): boolean =>
    isAccessSignIn(answer) || (expectsAccess && answer.build === null && [401, 403].includes(answer.status));
  const isFinal = (answer: ProbeResult): boolean =>
    isFromAccess(answer) || (answer.status === 200 && (anyBuild === true || answer.build === "same"));
  const health = entryOf(await prober.settle([routeUrl(base, "-/health")], isFinal, retryForMs), 0);
  if (health.status === 200 || (isFromAccess(health) && !prober.hasServiceToken)) return health;
  if (isFromAccess(health)) {
    throw new CommandError(
      `nothing is proved, because Cloudflare Access did not take the service token: ${describeAnswers([health])}`,
      `see that it has not expired, and that the application has a Service Auth policy for it, ${thenVerify}`,
    );
  }
  throw new CommandError(
    `nothing is proved, because ${describeAnswers([health])}`,
    `a new domain can take some minutes; check \`url\` in gatefold.yml and its DNS, ${thenVerify}`,
  );
}

async function checkRefusals(proof: Proof, retryForMs: number): Promise<string> {
  const { base, manifest, prober, anyBuild, thenVerify } = proof;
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
  const leadsToOpenPage = ({ url, status, location }: ProbeResult): boolean =>
    status > 0 && isOpen(location?.href ?? url);
  const refuses = (answer: ProbeResult): boolean =>
    REFUSALS.includes(answer.status) || isAccessSignIn(answer) || leadsToOpenPage(answer);
  const isStale = ({ build }: ProbeResult): boolean => build === "other" && !anyBuild;

  const urls = [...new Set([...restricted, ...internal])].map((path) => urlOf(base, path));
  const answers = await prober.settle(urls, (answer) => refuses(answer) && !isStale(answer), retryForMs);
  const failed = answers.filter((answer) => !refuses(answer));
  const leaks = failed.filter(({ status }) => status >= 200 && status < 300);
  if (leaks.length > 0) {
    const fix = "take the site down now; then look for a cache, a route that fails open, or an older worker in front";
    throw new CommandError(
      `RESTRICTED CONTENT IS PUBLIC. Signed out, ${describeAnswers(leaks)}`,
      `${fix}, ${thenVerify}`,
    );
  }
  if (failed.length > 0) {
    const cause = `not every URL was seen to refuse: ${describeAnswers(failed)}`;
    throw new CommandError(cause, `read the worker's log, ${thenVerify}`);
  }
  if (answers.some(isStale)) throw anotherBuild(proof, answers.filter(isStale));
  const tried =
    restricted.length < restrictedTotal ? `${restricted.length} tried of ${restrictedTotal}` : restrictedTotal;
  return restrictedTotal > 0
    ? `restricted pages and attachments refuse (${tried})`
    : "every page and attachment is public";
}

function anotherBuild({ thenVerify }: Proof, answers: readonly ProbeResult[]): CommandError {
  return new CommandError(
    `nothing is proved, because another build than this one answers at ${entryOf(answers, 0).url}`,
    "wait a few minutes, and see that no other worker has this address; if it was deployed from elsewhere, " +
      `build the same commit with the same GATEFOLD_SECRET; ${thenVerify}`,
  );
}

/** Only on the usual port: beside another, port 80 may be some other site's. */
async function checkPlainHttp({ base, prober, thenVerify }: Proof, retryForMs: number): Promise<string[]> {
  if (!base.startsWith("https:") || new URL(base).port !== "") return [];
  const isSafe = ({ status, location, build }: ProbeResult): boolean =>
    location?.protocol === "https:" || (build === null && status !== 200);
  const url = routeUrl(base.replace("https:", "http:"), "-/login");
  const answer = entryOf(await prober.settle([url], isSafe, retryForMs), 0);
  if (isSafe(answer)) return [answer.location ? "plain HTTP is redirected to HTTPS" : "plain HTTP is not served"];
  throw new CommandError(
    `restricted URLs refuse, but passwords could be sent in clear: ${describeAnswers([answer])}`,
    `have the proxy in front redirect HTTP to HTTPS, or on Cloudflare turn on Always Use HTTPS, ${thenVerify}`,
  );
}

/** The name is nobody's, so no real user's count of wrong passwords goes up. */
async function trySignIn({ base, manifest, prober, thenVerify }: Proof): Promise<string> {
  if (!takesPasswords(manifest)) return "nobody has a password, so no sign-in was tried";
  const body = new URLSearchParams({ username: `deploy-check-${randomUUID()}`, password: randomUUID() });
  const answer = await prober.probe(routeUrl(base, "-/login"), { method: "POST", body, origin: new URL(base).origin });
  // Either answer can only have come from the Durable Object.
  const isThrottled = answer.status === 429 && answer.headers.has("Retry-After");
  if (answer.status === 401 || isThrottled) return "a wrong password is checked and refused";
  throw new CommandError(
    `restricted URLs refuse, but signing in is broken: given a wrong password, ${describeAnswers([answer])}`,
    `read the worker's log; if the Durable Object ran out of CPU time, use the paid plan; ${thenVerify}`,
  );
}
