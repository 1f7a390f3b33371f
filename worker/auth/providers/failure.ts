import type { ProviderEntry } from "../../../src/format/auth-manifest.js";
import { recordOnce } from "../../audit/record.js";
import type { RequestContext } from "../../context.js";
import type { Site } from "../../site.js";
import { peopleOf } from "../people.js";
import type { SignedInUser } from "../signed-in-user.js";
import type { Profile } from "./profile.js";

/** Each reason's status, and the string that tells the visitor. */
const REASONS = {
  stale: [400, "provider_stale"],
  replayed: [400, "provider_stale"],
  "signed-out": [403, "provider_signed_out"],
  declined: [403, "provider_declined"],
  invalid: [403, "provider_invalid"],
  unavailable: [502, "provider_unavailable"],
  "no-secret": [503, "provider_no_secret"],
  "too-many-groups": [403, "provider_too_many_groups"],
  "single-sign-on": [403, "provider_single_sign_on"],
  "not-allowed": [403, "provider_not_allowed"],
  disabled: [403, "provider_not_allowed"],
  "unverified-email": [403, "provider_unverified"],
  ambiguous: [403, "provider_ambiguous"],
} as const;

/** Who was refused, as far as it is known. */
type Who = { readonly user?: string; readonly email?: string };

export class SignInFailure extends Error {
  constructor(
    readonly reason: keyof typeof REASONS,
    /** For the log. It must hold no token. */
    detail = "",
    readonly who: Who = {},
    /** What to call the account that was turned away, to its holder. */
    readonly account?: string,
  ) {
    super(detail);
  }
}

/** Any other error in talking to a provider counts as an invalid answer. */
export function asFailure(error: unknown): SignInFailure {
  if (error instanceof SignInFailure) return error;
  if (error instanceof Error && error.cause instanceof SignInFailure) return error.cause;
  return new SignInFailure("invalid", error instanceof Error ? error.message : String(error));
}

export function admitOrFail(site: Site, provider: ProviderEntry, profile: Profile): SignedInUser {
  const people = peopleOf(site);
  const outcome = people.admit(provider, profile);
  if (typeof outcome !== "string") return outcome;
  const user = people.accountOf(provider, profile)?.name ?? `${provider.id}:${profile.subject}`;
  const account = profile.emails[0] ?? profile.unverified[0] ?? (profile.name || profile.subject);
  throw new SignInFailure(outcome, "", { user, email: profile.emails[0] }, account);
}

export function reportFailure(
  context: RequestContext,
  { id }: ProviderEntry,
  { reason, message, who }: SignInFailure,
): void {
  const isNew = recordOnce(context, null, { event: "sign-in-failed", ...who, way: "provider", provider: id, reason });
  if (isNew && message) console.error(`a sign-in through ${id} failed: ${message.slice(0, 300)}`);
}

export function describeFailure(
  site: Site,
  provider: ProviderEntry,
  { reason }: SignInFailure,
): [status: number, message: string] {
  const [status, key] = REASONS[reason];
  // GitHub hides the members of an organisation that has not approved the app.
  const mayBeUnapproved = key === "provider_not_allowed" && provider.type === "github" && provider.claims.length > 0;
  const values = { provider: provider.label };
  const message = site.say(key, values);
  return [status, mayBeUnapproved ? `${message} ${site.say("provider_unapproved", values)}` : message];
}
