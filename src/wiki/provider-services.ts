import { quote, type Report } from "../base/diagnostic.js";
import { isLoopbackHost } from "../base/url.js";
import type { ProviderService } from "../format/auth-manifest.js";
import { listOf, textOf, type Word } from "../model/fields.js";
import type { Field } from "../model/yaml.js";

export const PROVIDER_TYPES = ["oidc", "google", "entra", "github", "cloudflare-access"] as const;
export const SERVICE_KEYS = ["issuer", "url", "client_id", "audience", "scopes", "other_hosts"] as const;

type ProviderType = (typeof PROVIDER_TYPES)[number];
type Key = (typeof SERVICE_KEYS)[number];
type Fields = Partial<Record<Key, Field>>;

const OPENID_KEYS: readonly Key[] = ["issuer", "client_id", "scopes", "other_hosts"];
const KEYS_OF: Readonly<Record<ProviderType, readonly Key[]>> = {
  oidc: OPENID_KEYS,
  google: OPENID_KEYS,
  entra: OPENID_KEYS,
  github: ["url", "client_id"],
  "cloudflare-access": ["issuer", "audience"],
};

const GOOGLE = "https://accounts.google.com";
const GOOGLE_HOSTS = ["oauth2", "www", "openidconnect"].map((host) => `https://${host}.googleapis.com`);
const ENTRA_HOST = /^https:\/\/(login\.microsoftonline\.(com|us)|sts\.windows\.net)\//i;
const EXAMPLES: Partial<Record<Key, string>> = {
  issuer: "https://id.example.com",
  client_id: "wiki",
  audience: "THE-APPLICATION'S-AUD-TAG",
};

/** Where a provider is and how to talk to it. */
export function readService(type: ProviderType, provider: Field, fields: Fields, report: Report): ProviderService {
  for (const key of SERVICE_KEYS) {
    const field = fields[key];
    if (!field || KEYS_OF[type].includes(key)) continue;
    const cause = `${quote(field.key)} has no effect on a provider of type ${type}`;
    report.error(field.at, "unknown-key", cause, `remove it; this type takes ${KEYS_OF[type].join(", ")}`);
  }
  const requiredText = (key: Key): string => {
    const text = textOf(fields[key], report)?.trim();
    if (!fields[key] || text === "") {
      const cause = `the provider ${quote(provider.key)} has no ${key}`;
      report.error(provider.at, "missing-key", cause, `add a line like \`${key}: ${EXAMPLES[key]}\``);
    }
    return text ?? "";
  };
  const address = (key: Key): string => {
    const text = requiredText(key);
    return text && checkAddress({ text, at: (fields[key] ?? provider).at }, report);
  };

  if (type === "github") {
    const url = fields.url ? address("url").replace(/\/+$/, "") : "https://github.com";
    const api = githubApi(url);
    return { type, url, api, clientId: requiredText("client_id"), origins: originsOf([url, api]) };
  }
  if (type === "cloudflare-access") {
    const issuer = address("issuer").replace(/\/+$/, "");
    return { type, issuer, audience: requiredText("audience"), origins: originsOf([issuer]) };
  }
  const issuer = type === "google" && !fields.issuer ? GOOGLE : address("issuer");
  const isGoogle = originsOf([issuer])[0] === GOOGLE;
  // Google and Entra need checks of their own at sign-in, even when configured as plain `oidc`.
  const realType = isGoogle ? "google" : ENTRA_HOST.test(issuer) ? "entra" : type;
  if (realType === "entra" && /\/(common|organizations|consumers|\{tenantid\})(\/|$)/i.test(issuer)) {
    const fix = "write your own tenant's: https://login.microsoftonline.com/TENANT-ID/v2.0";
    report.error((fields.issuer ?? provider).at, "any-tenant", "this issuer accepts anyone's Microsoft account", fix);
  }
  const scopes = listOf(fields.scopes, report).flatMap(({ text }) => text.split(/[\s,]+/).filter(Boolean));
  const others = listOf(fields.other_hosts, report).map((word) => checkAddress(word, report));
  return {
    type: realType,
    issuer,
    clientId: requiredText("client_id"),
    scopes: [...new Set(["openid", "email", "profile", ...scopes])],
    origins: originsOf([issuer, ...others, ...(isGoogle ? GOOGLE_HOSTS : [])]),
  };
}

function githubApi(url: string): string {
  return /^https:\/\/(github\.com|[\w-]+\.ghe\.com)$/i.test(url) ? url.replace("//", "//api.") : `${url}/api/v3`;
}

function originsOf(addresses: readonly string[]): string[] {
  return [...new Set(addresses.filter((text) => URL.canParse(text)).map((text) => new URL(text).origin))];
}

/** The address as it was written, since an issuer is compared letter for letter; "" after an error. */
function checkAddress({ text, at }: Word, report: Report): string {
  const url = URL.canParse(text) ? new URL(text) : null;
  const isLoopback = isLoopbackHost(url?.hostname ?? "");
  const isSafe = url?.protocol === "https:" || (url?.protocol === "http:" && isLoopback);
  if (url && isSafe && url.href === url.origin + url.pathname && !url.pathname.includes("/.well-known/")) return text;
  const fix =
    "write it like https://id.example.com, with no query, password or /.well-known/; http is for loopback only";
  report.error(at, "bad-url", "this is not a plain https address", fix);
  return "";
}
