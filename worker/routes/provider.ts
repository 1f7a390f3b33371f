import { type Html, html } from "../../src/base/html.js";
import { type ProviderEntry, secretNameOf } from "../../src/format/auth-manifest.js";
import { routeUrl } from "../../src/format/routes.js";
import { record } from "../audit/record.js";
import { withCookies } from "../auth/cookie.js";
import { envVariable } from "../auth/keys.js";
import { peopleOf } from "../auth/people.js";
import { ACCESS_LOGOUT, checkAssertion } from "../auth/providers/cloudflare-access.js";
import { admitOrFail, asFailure, describeFailure, reportFailure, SignInFailure } from "../auth/providers/failure.js";
import { newFlow } from "../auth/providers/flow.js";
import { FlowCookies, MAX_NEXT_LENGTH } from "../auth/providers/flow-cookies.js";
import { finishGithub, startGithub } from "../auth/providers/github.js";
import { finishOpenId, startOpenId } from "../auth/providers/oidc.js";
import { startProviderSession } from "../auth/session.js";
import type { VisitorContext } from "../context.js";
import { safeNext } from "../request-path.js";
import { redirect } from "../respond.js";
import { providerQuery, sendLogin } from "./login.js";
import { notFound } from "./refusal.js";

/** `/-/login/NAME`. With `choose`, the provider is asked to let them pick an account. */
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
    const options = { choosesAccount: url.searchParams.has("choose") };
    const location = await (provider.type === "github"
      ? startGithub(provider, flow, options)
      : startOpenId(provider, flow, options));
    return withCookies(
      redirect(context, location),
      await new FlowCookies(context, provider).remember({ ...flow, next }),
    );
  } catch (error) {
    return sendFailure(context, provider, asFailure(error), next);
  }
}

/** `/-/callback/NAME` */
export async function finishSignIn(context: VisitorContext, provider: ProviderEntry): Promise<Response> {
  const { site, url } = context;
  if (provider.type === "cloudflare-access") return notFound(context);
  const cookies = new FlowCookies(context, provider);
  const flow = await cookies.recall(url.searchParams.get("state") ?? "");
  if (!flow) return sendFailure(context, provider, new SignInFailure("stale"), await cookies.lastDestination());
  let response: Response;
  try {
    const answer = [secretOf(context, provider), flow, url.searchParams] as const;
    const profile = await (provider.type === "github"
      ? finishGithub(provider, ...answer)
      : finishOpenId(provider, ...answer, (subject) => peopleOf(site).isKnownByLogin(provider, subject)));
    const person = admitOrFail(site, provider, profile);
    const session = await startProviderSession(context, { id: flow.state, provider, profile, person });
    if (session === null) throw new SignInFailure("replayed", "", { user: person.id });
    record(context, person, { event: "sign-in" });
    response = withCookies(redirect(context, flow.next, 303), session);
  } catch (error) {
    response = await sendFailure(context, provider, asFailure(error), flow.next);
  }
  return withCookies(response, cookies.forget(flow));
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
  if (failure.account === undefined) return sendLogin(context, { next, message }, status);
  const whole = html`${message} ${otherAccountHtml(context, provider, failure.account, next)}`;
  return sendLogin(context, { next, message: whole, choosesAccount: true }, status);
}

/** A provider remembers who is signed in there, and would answer with the same account again. */
function otherAccountHtml({ site }: VisitorContext, provider: ProviderEntry, account: string, next: string): Html {
  const url =
    provider.type === "cloudflare-access"
      ? ACCESS_LOGOUT
      : `${routeUrl(site.basePath, "-/login/*")}${provider.id}?${providerQuery(next, true)}`;
  return html`${site.say("provider_account", { account })} <a href="${url}">${site.say("provider_other_account")}</a>`;
}
