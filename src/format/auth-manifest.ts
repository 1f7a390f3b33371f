// The part of the manifest that says who can get in, and how.

import type { Claim, Principal } from "../acl/membership.js";
import type { PageName } from "../base/paths.js";
import type { TimeWindow } from "../base/time-window.js";
import type { Pins } from "./revision.js";

/** Where a sign-in provider is. The worker contacts no origin for it but those in `origins`. */
export type ProviderService = { readonly origins: readonly string[] } & (
  | {
      readonly type: "oidc" | "google" | "entra";
      readonly issuer: string;
      readonly clientId: string;
      readonly scopes: readonly string[];
    }
  | { readonly type: "github"; readonly url: string; readonly api: string; readonly clientId: string }
  | { readonly type: "cloudflare-access"; readonly issuer: string; readonly audience: string }
);

/** In seconds. `recheck` is how long a worker caches the answer that a session has not been revoked. */
export type Lifetimes = { readonly session: number; readonly providerSession: number; readonly recheck: number };

/** `keep` is in seconds. */
export type AuditSettings = { readonly keep: number; readonly reads: boolean; readonly dailyLimit: number };

export type ProviderEntry = ProviderService & {
  readonly id: string;
  readonly label: string;
  readonly allow: readonly Principal[];
  /** The claims that groups name. */
  readonly claims: readonly (readonly [name: string, value: string, who: Claim])[];
  /** Changes with the service and with the names of the claims, and then everyone has to sign in there again. */
  readonly stamp: string;
};

/** How a provider's visitor is recognised as a user. */
export type AccountEntry = {
  readonly name: string;
  readonly emails: readonly string[];
  readonly logins: readonly (readonly [provider: string, id: string])[];
};

/** A share link, token or invitation, which a random secret opens. `hash` is its SHA-256 in hex, and `expires` is in milliseconds. */
export type Ticket = { readonly hash: string; readonly expires: number };

/** `windows` are the times at which it opens something. */
export type ShareEntry = Ticket & { readonly id: string; readonly windows: readonly TimeWindow[] };

/** `landing` is the page that the link leads to, and null for the list of pages. `by` is its maker. */
export type LinkEntry = ShareEntry & {
  readonly landing: PageName | null;
  readonly by?: string;
  readonly note?: string;
};
export type TokenEntry = ShareEntry & { readonly user: string };

export type AuthEntry = {
  readonly lifetimes: Lifetimes;
  readonly audit: AuditSettings;
  /** Whether assistants may connect. */
  readonly mcp: boolean;
  /** The guard that admits the site's admins. */
  readonly admins: number;
  readonly providers: readonly ProviderEntry[];
  readonly disabled: readonly AccountEntry[];
  readonly links: readonly LinkEntry[];
  readonly tokens: readonly TokenEntry[];
};

/** `uncommitted` says that the files which were built are not exactly the commit's. */
export type Revision = { readonly commit: string; readonly uncommitted: boolean; readonly mounts?: Pins };

/** The variable that holds the key that signs cookies. */
export const SIGNING_KEY_NAME = "GATEFOLD_SECRET";

/** The variable that holds the previous signing key, for as long as cookies that it signed are in use. */
export const OLD_KEY_NAME = "GATEFOLD_SECRET_OLD";

/** The variable that holds a provider's client secret. */
export function secretNameOf(provider: string): string {
  return `GATEFOLD_${provider.toUpperCase().replaceAll("-", "_")}_SECRET`;
}
