import { type ProviderEntry, secretNameOf } from "../../src/format/auth-manifest.js";
import { record } from "../audit/record.js";
import { withCookies } from "../auth/cookie.js";
import { variable } from "../auth/keys.js";
import { checkAssertion } from "../auth/providers/access.js";
import { admitOrFail, asFailure, describeFailure, reportFailure, SignInFailure } from "../auth/providers/failure.js";
import { type Flow, newFlow } from "../auth/providers/flow.js";
import { finishGithub, startGithub } from "../auth/providers/github.js";
import { finishOpenId, startOpenId } from "../auth/providers/oidc.js";
import { startProvidedSession } from "../auth/session.js";
import { SignedCookie } from "../auth/signed-cookie.js";
import type { Visit } from "../context.js";
import { safeNext } from "../request-path.js";
import { redirect } from "../respond.js";
import { sendLogin } from "./login.js";
import { notFound } from "./refusal.js";

const FLOW_SECONDS = 15 * 60;
/** With the rest of the flow, this fits the 4,096 bytes that a browser keeps of a cookie. */
const LONGEST_NEXT = 2000;

/** Each provider has its own name and key, so that one's answer cannot complete another's sign-in. */
const flowCookie = ({ id }: ProviderEntry) => new SignedCookie<Flow & { next: string }>(`flow-${id}`);

/** `/-/login/NAME` */
export async function startSignIn(visit: Visit, provider: ProviderEntry): Promise<Response> {
  const { site, url, client } = visit;
  const asked = safeNext(url.searchParams.get("next"), site.basePath);
  const next = asked.length > LONGEST_NEXT ? `${site.basePath}/` : asked;
  if (provider.type === "cloudflare-access") {
    const outcome = (await checkAssertion(visit, provider)) ?? new SignInFailure("signed-out");
    return outcome instanceof SignInFailure ? sendFailure(visit, provider, outcome, next) : redirect(visit, next);
  }
  try {
    secretOf(visit, provider);
    const flow = newFlow(`${site.manifest.site.origin ?? client.origin}${site.basePath}/-/callback/${provider.id}`);
    const location = await (provider.type === "github" ? startGithub(provider, flow) : startOpenId(provider, flow));
    return withCookies(redirect(visit, location), [
      await flowCookie(provider).issue(visit, { ...flow, next }, FLOW_SECONDS),
    ]);
  } catch (error) {
    return sendFailure(visit, provider, asFailure(error), next);
  }
}

/** `/-/callback/NAME` */
export async function finishSignIn(visit: Visit, provider: ProviderEntry): Promise<Response> {
  const { site, url } = visit;
  if (provider.type === "cloudflare-access") return notFound(visit);
  const cookie = flowCookie(provider);
  const flow = await cookie.verify(visit);
  if (!flow || flow.state !== url.searchParams.get("state")) {
    return sendFailure(visit, provider, new SignInFailure("stale"), flow?.next ?? `${site.basePath}/`);
  }
  let response: Response;
  try {
    const answer = [secretOf(visit, provider), flow, url.searchParams] as const;
    const profile = await (provider.type === "github"
      ? finishGithub(provider, ...answer)
      : finishOpenId(provider, ...answer));
    const person = admitOrFail(site, provider, profile);
    const session = await startProvidedSession(visit, { id: flow.state, provider, profile, person });
    if (session === null) throw new SignInFailure("replayed", "", { user: person.id });
    record(visit, person, { event: "sign-in" });
    response = withCookies(redirect(visit, flow.next, 303), [session]);
  } catch (error) {
    response = await sendFailure(visit, provider, asFailure(error), flow.next);
  }
  return withCookies(response, [cookie.clear(visit)]);
}

function secretOf({ env }: Visit, { id }: ProviderEntry): string {
  const secret = variable(env, secretNameOf(id));
  if (secret === undefined) throw new SignInFailure("no-secret", `${secretNameOf(id)} is not set`);
  return secret;
}

function sendFailure(visit: Visit, provider: ProviderEntry, failure: SignInFailure, next: string): Promise<Response> {
  reportFailure(visit, provider, failure);
  const [status, message] = describeFailure(visit.site, provider, failure);
  return sendLogin(visit, { next, message }, status);
}
