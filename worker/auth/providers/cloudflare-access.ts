import { jwtVerify } from "jose";
import { MEBIBYTE } from "../../../src/base/bytes.js";
import { required } from "../../../src/base/invariant.js";
import type { ProviderEntry } from "../../../src/format/auth-manifest.js";
import { recordOnce } from "../../audit/record.js";
import type { RequestContext } from "../../context.js";
import { Lru } from "../../lru.js";
import { perSite } from "../per-site.js";
import { cachedStatus, fetchStatus } from "../session-status.js";
import type { SignedInUser } from "../signed-in-user.js";
import { admitOrFail, asFailure, reportFailure, SignInFailure } from "./failure.js";
import { fieldOf, type Profile, profileOf } from "./profile.js";
import { keySetAt, providerFetch, readJson } from "./provider-fetch.js";

/** Ends the session at Access. It lies at the top of the host, whatever the wiki's path. */
export const ACCESS_LOGOUT = "/cdn-cgi/access/logout";

type AccessProvider = Extract<ProviderEntry, { type: "cloudflare-access" }>;

/** Anyone can send a token with an unknown key, so they must not be able to make us fetch the keys at will. */
const KEY_COOLDOWN_MS = 30_000;

/** Access lists the groups of the providers that it knows at the top, and any other's among its custom claims. */
const GROUP_FIELDS = [["groups"], ["oidc_fields", "groups"], ["saml_attributes", "groups"]];

/**
 * A verified token. `stamp` is that of the provider's settings when it was verified. `id` and `at` identify the session
 * at Access, so that it can be ended here like any other.
 */
type Assertion = {
  readonly stamp: string;
  readonly id: string;
  readonly at: number;
  readonly expires: number;
  readonly profile: Profile;
};

const verified = new Lru<Assertion>(16 * MEBIBYTE);

export const accessProviders = perSite(({ manifest }) =>
  manifest.auth.providers.flatMap((provider) => (provider.type === "cloudflare-access" ? provider : [])),
);

/** Null if the request carries no token. No other header of Access's is ever read. */
export async function checkAssertion(
  context: RequestContext,
  provider: AccessProvider,
): Promise<(Assertion & { person: SignedInUser }) | SignInFailure | null> {
  const token = context.request.headers.get("Cf-Access-Jwt-Assertion");
  if (!token) return null;
  let assertion = verified.get(token);
  let person: SignedInUser;
  const isNew = assertion?.stamp !== provider.stamp;
  try {
    if (!assertion || isNew) assertion = await verify(provider, token);
    if (assertion.expires <= Date.now()) throw new SignInFailure("stale");
    person = admitOrFail(context.site, provider, assertion.profile);
  } catch (error) {
    return refuse(context, provider, asFailure(error));
  }
  const { id, at } = assertion;
  const { ended } = cachedStatus(context, id) ?? (await fetchStatus(context, { id, at, subjects: person.subjects }));
  if (ended) return refuse(context, provider, new SignInFailure("signed-out", "", { user: person.id }));
  if (isNew) recordOnce(context, person, { event: "sign-in" });
  return { ...assertion, person };
}

function refuse(context: RequestContext, provider: AccessProvider, failure: SignInFailure): SignInFailure {
  reportFailure(context, provider, failure);
  return failure;
}

async function verify(provider: AccessProvider, token: string): Promise<Assertion> {
  const { issuer, audience, stamp } = provider;
  const keys = keySetAt(provider, `${issuer}/cdn-cgi/access/certs`, KEY_COOLDOWN_MS);
  // One key signs for all of an account's applications, so the audience is what ties a token to this wiki.
  const { payload } = await jwtVerify(token, keys, {
    algorithms: ["RS256"],
    issuer,
    audience,
    requiredClaims: ["exp", "iat"],
  });
  // A service token's `sub` is empty, and it is nobody.
  const identity = payload.sub && provider.claims.length > 0 ? await identityOf(provider, token) : undefined;
  const profile = profileOf(provider, {
    subject: payload.sub,
    name: fieldOf(identity, "name"),
    emails: [payload.email],
    unverified: [],
    claim: () => GROUP_FIELDS.flatMap((path) => fieldOf(identity, ...path) ?? []).flatMap(namesOfGroup),
  });
  const [at, expires] = [required(payload.iat, "iat") * 1000, required(payload.exp, "exp") * 1000];
  const assertion = { stamp, id: `${provider.id} ${profile.subject} ${at}`, at, expires, profile };
  return verified.set(token, assertion, token.length + JSON.stringify(profile).length * 4);
}

/** Groups are not in the token. */
async function identityOf(provider: AccessProvider, token: string): Promise<unknown> {
  const headers = { Cookie: `CF_Authorization=${token}` };
  const identity = await readJson(
    await providerFetch(provider)(`${provider.issuer}/cdn-cgi/access/get-identity`, { headers }),
    "get-identity",
  );
  if (typeof fieldOf(identity, "email") === "string") return identity;
  throw new SignInFailure("unavailable", "get-identity named nobody");
}

function namesOfGroup(group: unknown): unknown[] {
  return typeof group === "string" ? [group] : ["id", "name", "email"].flatMap((key) => fieldOf(group, key) ?? []);
}
