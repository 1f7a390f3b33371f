import { type ProviderEntry, secretNameOf } from "../../src/format/auth-manifest.js";
import { routeUrl } from "../../src/format/routes.js";
import { record } from "../audit/record.js";
import { withCookies } from "../auth/cookie.js";
import { envVariable } from "../auth/keys.js";
import { checkAssertion } from "../auth/providers/cloudflare-access.js";
import { admitOrFail, asFailure, describeFailure, reportFailure, SignInFailure } from "../auth/providers/failure.js";
import { type CodeFlow, newFlow } from "../auth/providers/flow.js";
import { finishGithub, startGithub } from "../auth/providers/github.js";
import { finishOpenId, startOpenId } from "../auth/providers/oidc.js";
import { startProviderSession } from "../auth/session.js";
import { SignedCookie } from "../auth/signed-cookie.js";
import type { VisitorContext } from "../context.js";
import { safeNext } from "../request-path.js";
import { redirect } from "../respond.js";
import { sendLogin } from "./login.js";
import { notFound } from "./refusal.js";

const FLOW_SECONDS = 15 * 60;
/** With the rest of the flow, this fits the 4,096 bytes that a browser keeps of a cookie. */
export const MAX_NEXT_LENGTH = 2000;

/** Each provider's cookie has its own name and key, so that one's answer cannot complete another's sign-in. */
const flowCookie = ({ id }: ProviderEntry) => new SignedCookie<CodeFlow & { next: string }>(`flow-${id}`);

/** `/-/login/NAME` */
export async function startSignIn(context: VisitorContext, provider: ProviderEntry): Promise<Response> {
  const { site, url, client } = context;
  const asked = safeNext(url.searchParams.get("next"), site.basePath);
  const next = asked.length > MAX_NEXT_LENGTH ? `${site.basePath}/` : asked;
  if (provider.type === "cloudflare-access") {
    const outcome = (await checkAssertion(context, provider)) ?? new SignInFailure("signed-out");
    return outcome instanceof SignInFailure ? sendFailure(context, provider, outcome, next) : redirect(context, next);
  }
  try {
    secretOf(context, provider);
    const flow = newFlow(
      `${site.settings.origin ?? client.origin}${routeUrl(site.basePath, "-/callback/*")}${provider.id}`,
    );
    const location = await (provider.type === "github" ? startGithub(provider, flow) : startOpenId(provider, flow));
    return withCookies(redirect(context, location), [
      await flowCookie(provider).issue(context, { ...flow, next }, FLOW_SECONDS),
    ]);
  } catch (error) {
    return sendFailure(context, provider, asFailure(error), next);
  }
}

/** `/-/callback/NAME` */
export async function finishSignIn(context: VisitorContext, provider: ProviderEntry): Promise<Response> {
  const { site, url } = context;
  if (provider.type === "cloudflare-access") return notFound(context);
  const cookie = flowCookie(provider);
  const flow = await cookie.verify(context);
  if (!flow || flow.state !== url.searchParams.get("state")) {
    return sendFailure(context, provider, new SignInFailure("stale"), flow?.next ?? `${site.basePath}/`);
  }
  let response: Response;
  try {
    const answer = [secretOf(context, provider), flow, url.searchParams] as const;
    const profile = await (provider.type === "github"
      ? finishGithub(provider, ...answer)
      : finishOpenId(provider, ...answer));
    const person = admitOrFail(site, provider, profile);
    const session = await startProviderSession(context, { id: flow.state, provider, profile, person });
    if (session === null) throw new SignInFailure("replayed", "", { user: person.id });
    record(context, person, { event: "sign-in" });
    response = withCookies(redirect(context, flow.next, 303), [session]);
  } catch (error) {
    response = await sendFailure(context, provider, asFailure(error), flow.next);
  }
  return withCookies(response, [cookie.clear(context)]);
}

function secretOf({ env }: VisitorContext, { id }: ProviderEntry): string {
  const secret = envVariable(env, secretNameOf(id));
  if (secret === undefined) throw new SignInFailure("no-secret", `${secretNameOf(id)} is not set`);
  return secret;
}

function sendFailure(
  context: VisitorContext,
  provider: ProviderEntry,
  failure: SignInFailure,
  next: string,
): Promise<Response> {
  reportFailure(context, provider, failure);
  const [status, message] = describeFailure(context.site, provider, failure);
  return sendLogin(context, { next, message }, status);
}
