// The running site, as a signed-out visitor finds it.

import { isLoopbackHost } from "../base/url.js";
import { isAccessSignIn, Prober } from "../deploy/prober.js";
import { prove } from "../deploy/prove.js";
import type { Manifest } from "../format/manifest.js";
import { routeUrl } from "../format/routes.js";
import { type Finding, findingsOf, ok, problem, warning } from "./finding.js";

const BEHIND_A_PROXY =
  "set `url` in gatefold.yml to the public address; or have the proxy send X-Forwarded-Proto and -Host, and run `serve --trust-proxy`";

export async function checkSite(url: URL, manifest: Manifest): Promise<Finding[]> {
  const base = url.origin + manifest.site.basePath;
  const prober = new Prober(manifest.digest);
  const health = await prober.probe(routeUrl(base, "-/health"));
  if (health.status === 0)
    return [
      problem(
        `${health.url} ${health.summary}`,
        "check the address, its DNS and its certificate, and that the wiki is running",
      ),
    ];
  const { location } = health;
  if (url.protocol === "http:" && location?.protocol === "https:" && location.hostname === url.hostname)
    return [
      ok(`it redirects to ${location.origin}, which is checked instead`),
      ...(await checkSite(new URL(location.origin), manifest)),
    ];
  const isUp = health.status === 200;
  return [
    ...checkAddress(url, manifest),
    ...(isUp ? [await checkCookies(prober, base)] : []),
    ...(isUp && manifest.site.basePath ? await checkBareAddress(prober, base) : []),
    ...(await findingsOf(async () => (await prove(url.origin, manifest, 0, { anyBuild: true })).map(factOfProof))),
  ];
}

function checkAddress({ origin, protocol, hostname }: URL, { site }: Manifest): Finding[] {
  const isLocal = isLoopbackHost(hostname);
  if (protocol !== "https:" && !isLocal)
    return [
      problem(
        "it is served without HTTPS, so passwords and cookies travel in clear",
        "put a proxy with a certificate in front",
      ),
    ];
  if (site.origin !== null && site.origin !== origin && !isLocal)
    return [
      warning(
        `\`url\` in gatefold.yml is at ${site.origin}, so sign-ins and links lead there`,
        "correct it, if this is the wiki's address",
      ),
    ];
  return protocol === "https:" ? [ok("its certificate is valid")] : [];
}

/** Signing out, with no session, changes nothing. But it is a form, and its answer sets a cookie. */
async function checkCookies(prober: Prober, base: string): Promise<Finding> {
  const { origin, protocol } = new URL(base);
  const answer = await prober.probe(routeUrl(base, "-/logout"), {
    method: "POST",
    body: new URLSearchParams(),
    origin,
  });
  if (answer.status === 403)
    return problem("it takes its own forms for another site's, so nobody can sign in", BEHIND_A_PROXY);
  const cookie = answer.headers.getSetCookie().find((each) => each.includes("gatefold-session="));
  if (cookie === undefined)
    return problem(
      `${answer.url} ${answer.summary} and set no cookie`,
      "have the proxy pass on POST, Cookie and Set-Cookie, and cache nothing",
    );
  const isSecure = /;\s*Secure\b/i.test(cookie);
  if (protocol === "https:" && !isSecure) return problem("its cookies are not marked Secure", BEHIND_A_PROXY);
  if (protocol === "http:" && isSecure)
    return warning(
      "its cookies are for HTTPS, so a browser may drop them at this address",
      "pass the public address as --url",
    );
  return ok("forms and cookies get through");
}

/** Cloudflare's route `example.com/wiki` does not match `/wiki?x=1`, and a pattern cannot hold a query. */
async function checkBareAddress(prober: Prober, base: string): Promise<Finding[]> {
  const [plain, withQuery] = [await prober.probe(base), await prober.probe(`${base}?from=doctor`)];
  if (plain.status === withQuery.status || isAccessSignIn(withQuery)) return [];
  const fix = `add a redirect rule from the path ${new URL(base).pathname} to the same with a slash, which keeps the query`;
  return [warning(`${base} with a query, as in a link from a newsletter, does not reach the wiki`, fix)];
}

function factOfProof(line: string): Finding {
  const [, text, fix] = /^NOT PROVED: (.*?)\. (.*)$/.exec(line) ?? [];
  return text && fix ? warning(`not proved: ${text}`, fix) : ok(line);
}
