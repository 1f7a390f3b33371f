// The part of the manifest that says who can get in, and how.

/** Where a sign-in provider is. `origins` are all that the worker may contact on its account. */
export type Service = { readonly origins: readonly string[] } & (
  | {
      readonly type: "oidc" | "google" | "entra";
      readonly issuer: string;
      readonly clientId: string;
      readonly scopes: readonly string[];
    }
  | { readonly type: "github"; readonly url: string; readonly api: string; readonly clientId: string }
  | { readonly type: "cloudflare-access"; readonly issuer: string; readonly audience: string }
);

/** In seconds. `recheck` is how long a worker goes on believing that a session has not been revoked. */
export type Lifetimes = { readonly session: number; readonly providerSession: number; readonly recheck: number };

/** `keep` is in seconds. */
export type AuditSettings = { readonly keep: number; readonly reads: boolean; readonly dailyLimit: number };

/** The variable that holds a provider's client secret. */
export function secretNameOf(provider: string): string {
  return `GATEFOLD_${provider.toUpperCase().replaceAll("-", "_")}_SECRET`;
}
