import type { ProviderEntry } from "../../../src/format/auth-manifest.js";
import { SignInFailure } from "./failure.js";
import { claimNames, fieldOf, type Profile, profileOf } from "./profile.js";

type Claims = Readonly<Record<string, unknown>>;

/** By its whole name, or else by a path such as Keycloak's `realm_access.roles`. */
export function claimOf(claims: Claims, name: string): unknown {
  return fieldOf(claims, name) ?? fieldOf(claims, ...name.split("."));
}

/** Who a verified ID token, and the UserInfo that goes with it, say that the visitor is. */
export function describeIdentity(provider: ProviderEntry, token: Claims, userInfo: Claims): Profile {
  const isLeftOut = (name: string): boolean =>
    [token, userInfo].some(
      (claims) => fieldOf(claims, "_claim_names", name) || (name === "groups" && claims.hasgroups),
    );
  // To read this as "no groups" would lift every `deny` and `except` that names one.
  if (claimNames(provider).some(isLeftOut))
    throw new SignInFailure("too-many-groups", "it left the groups out of its token");

  const sources = [token, userInfo];
  const verified = sources.filter((claims) => vouchesForEmail(provider, claims));
  const others = sources.filter((claims) => !verified.includes(claims));
  const signInNames = provider.type === "entra" ? [token.preferred_username, token.upn] : [];
  return profileOf(provider, {
    // Entra's `sub` differs from app to app, and no admin can look it up.
    subject: provider.type === "entra" ? token.oid : token.sub,
    name: token.name ?? userInfo.name,
    emails: verified.map(({ email }) => email),
    unverified: [...others.map(({ email }) => email), ...signInNames],
    claim: (name) => claimOf(token, name) ?? claimOf(userInfo, name),
  });
}

function vouchesForEmail({ type }: ProviderEntry, claims: Claims): boolean {
  const isTrue = (value: unknown): boolean => value === true || value === "true";
  // Entra's optional claim for "the owner of this address's domain is verified".
  if (type === "entra") return isTrue(claims.xms_edov) || claims.xms_edov === "1";
  if (type !== "google") return isTrue(claims.email_verified);
  // Anyone can make a Google account with an outside address, and keep it after they have lost the address.
  const domain = String(claims.email).toLowerCase().split("@").at(-1);
  return isTrue(claims.email_verified) && (domain === "gmail.com" || domain === claims.hd);
}
