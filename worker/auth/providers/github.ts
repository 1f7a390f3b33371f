import * as oauth from "oauth4webapi";
import { SignInFailure } from "./failure.js";
import { authorizationUrl, type CodeFlow, redeemCode, type StartOptions, tokenFailure } from "./flow.js";
import { GithubApi, type GithubProvider } from "./github-api.js";
import { claimNames, fieldOf, type Profile, profileOf } from "./profile.js";
import { providerFetch, readJson } from "./provider-fetch.js";

export function startGithub(
  provider: GithubProvider,
  flow: CodeFlow,
  { choosesAccount }: StartOptions,
): Promise<string> {
  return authorizationUrl(`${provider.url}/login/oauth/authorize`, flow, {
    client_id: provider.clientId,
    scope: scopesOf(provider).join(" "),
    ...(choosesAccount && { prompt: "select_account" }),
  });
}

/** GitHub has no ID token: who the visitor is comes from its API. The access token is then dropped. */
export async function finishGithub(
  provider: GithubProvider,
  secret: string,
  flow: CodeFlow,
  returned: URLSearchParams,
): Promise<Profile> {
  const api = new GithubApi(provider, await accessToken(provider, secret, flow, returned));
  const wanted = claimNames(provider);
  const [user, emails, orgs, teams] = await Promise.all([
    api.get("/user"),
    api.list("/user/emails"),
    wanted.includes("orgs") ? orgsOf(api) : [],
    wanted.includes("teams") ? teamsOf(api, provider) : [],
  ]);
  await requireNamedOrgs(api, provider);
  const id = fieldOf(user, "id");
  const verified = emails.filter((email) => fieldOf(email, "verified") === true);
  const primaryFirst = [...verified.filter((email) => fieldOf(email, "primary") === true), ...verified];
  return profileOf(provider, {
    subject: Number.isSafeInteger(id) ? String(id) : null,
    name: fieldOf(user, "name") ?? fieldOf(user, "login"),
    emails: primaryFirst.map((email) => fieldOf(email, "email")),
    unverified: emails.filter((email) => !verified.includes(email)).map((email) => fieldOf(email, "email")),
    claim: (name) => (name === "orgs" ? orgs : teams),
  });
}

function scopesOf({ claims }: GithubProvider): string[] {
  return ["user:email", ...(claims.length > 0 ? ["read:org"] : [])];
}

async function accessToken(
  provider: GithubProvider,
  secret: string,
  flow: CodeFlow,
  returned: URLSearchParams,
): Promise<string> {
  const server = { issuer: `${provider.url}/login/oauth`, token_endpoint: `${provider.url}/login/oauth/access_token` };
  const options = {
    [oauth.customFetch]: providerFetch(provider),
    [oauth.allowInsecureRequests]: provider.url.startsWith("http:"),
  };
  const redemption = { returned, flow, auth: oauth.ClientSecretPost(secret) };
  const body = await readJson(
    await redeemCode(server, { client_id: provider.clientId }, redemption, options),
    "its token endpoint",
  );
  // It answers 200 to a refusal too.
  const token = fieldOf(body, "access_token");
  if (typeof token !== "string" || !/^[!-~]+$/.test(token)) throw tokenFailure(fieldOf(body, "error") ?? "nothing");
  // A visitor can edit the scopes in the address, and so hide a team that a `deny` names. A GitHub App has no scopes.
  const granted = String(fieldOf(body, "scope") ?? "");
  if (provider.claims.length > 0 && !token.startsWith("ghu_") && !/\b(read|write|admin):org\b/.test(granted)) {
    throw new SignInFailure("declined", "the visitor did not grant read:org");
  }
  return token;
}

/** An invitation and a billing manager are listed as memberships too. */
async function orgsOf(api: GithubApi): Promise<string[]> {
  return (await api.list("/user/memberships/orgs"))
    .filter((each) => fieldOf(each, "state") === "active" && /^(member|admin)$/.test(String(fieldOf(each, "role"))))
    .flatMap((each) => namesOfOrg(fieldOf(each, "organization")));
}

/** To read an omitted organisation as "not a member" would lift each `deny` that names it or one of its teams. */
async function requireNamedOrgs(api: GithubApi, provider: GithubProvider): Promise<void> {
  if (api.omittedOrgs.size === 0) return;
  for (const org of namedOrgsOf(provider)) {
    const id = /^\d+$/.test(org) ? org : String(fieldOf(await api.get(`/orgs/${encodeURIComponent(org)}`), "id"));
    if (api.omittedOrgs.has(id)) throw new SignInFailure("single-sign-on", `it left out the organisation ${id}`);
  }
}

function namedOrgsOf({ claims }: GithubProvider): Set<string> {
  return new Set(claims.map(([, value]) => value.replace(/\/.*/, "")));
}

/** A member of a team is a member of each team above it. */
async function teamsOf(api: GithubApi, provider: GithubProvider): Promise<string[]> {
  const namedOrgs = namedOrgsOf(provider);
  const found = new Set<string>();
  for (const team of await api.list("/user/teams")) {
    const org = fieldOf(team, "organization");
    if (!namesOfOrg(org).some((name) => namedOrgs.has(name))) continue;
    const add = (member: unknown): boolean => {
      const names = namesOfOrg(org).map((name) => `${name}/${slugOf(member)}`);
      const isNew = names.some((name) => !found.has(name));
      for (const name of names) found.add(name);
      return isNew;
    };
    add(team);
    const teams = `/orgs/${encodeURIComponent(String(fieldOf(org, "login")))}/teams`;
    for (let parent = fieldOf(team, "parent"); parent && add(parent); ) {
      parent = fieldOf(await api.get(`${teams}/${encodeURIComponent(slugOf(parent))}`), "parent");
    }
  }
  return [...found];
}

function slugOf(team: unknown): string {
  const slug = fieldOf(team, "slug");
  if (typeof slug !== "string") throw new SignInFailure("unavailable", "a team has no slug");
  return slug.toLowerCase();
}

/** Its id, and its name unless that could pass for another's id. */
function namesOfOrg(org: unknown): string[] {
  const [id, login] = [fieldOf(org, "id"), fieldOf(org, "login")];
  if (!Number.isSafeInteger(id) || typeof login !== "string")
    throw new SignInFailure("unavailable", "an organisation has no id");
  return [String(id), ...(/^\d+$/.test(login) ? [] : [login.toLowerCase()])];
}
