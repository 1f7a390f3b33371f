import type { Principal } from "../acl/membership.js";
import { UNLISTED } from "../acl/user-directory.js";
import type { Place } from "../base/diagnostic.js";
import { quote, type Report } from "../base/diagnostic.js";
import { foldName } from "../base/names.js";
import { didYouMean } from "../base/suggest.js";
import { emailRule } from "../dialects/common/group-files.js";
import { type ProviderService, secretNameOf } from "../format/auth-manifest.js";
import { choiceOf, mapOf, namesOf, recordOf, reportRepeat, textOf, type Word } from "../model/fields.js";
import type { WrittenClaim } from "../model/people.js";
import type { Rules } from "../model/rules.js";
import type { Field } from "../model/yaml.js";
import { PROVIDER_TYPES, readService, SERVICE_KEYS } from "./provider-services.js";

export type Provider = ProviderService & {
  /** Folded. It is part of two URLs and of the secret's name. */
  readonly id: string;
  readonly at: Place;
  readonly label: string;
  /** Who may sign in at all. */
  readonly allow: readonly Principal[];
};

const LABELS: Partial<Record<ProviderService["type"], string>> = {
  google: "Google",
  entra: "Microsoft",
  github: "GitHub",
  "cloudflare-access": "Cloudflare Access",
};
const ALLOW_FIX = 'list who may sign in: addresses, "*@example.com", users, groups or _users.yml; or write `everyone`';
const OPEN_DOMAINS = /^email:\*@(gmail|googlemail|outlook|hotmail|live|yahoo|icloud|users\.noreply\.github)\.com$/;

export function readProviders(setting: Field | undefined, rules: Rules, report: Report): Provider[] {
  const fields = mapOf(setting, report);
  const bySecret = new Map<string, Field>();
  for (const field of fields) {
    const earlier = bySecret.get(secretNameOf(field.key));
    if (earlier) reportRepeat(field, earlier.at, report);
    bySecret.set(secretNameOf(field.key), field);
  }
  const providers = fields.flatMap((field) => readProvider(field, rules, report) ?? []);
  const ids = fields.map(({ key }) => foldName(key));
  for (const claim of rules.directory.groups.flatMap(({ claims = [] }) => claims)) {
    if (!ids.includes(claim.provider)) {
      const fix = didYouMean(claim.provider, ids, "add it under `providers` in gatefold.yml");
      report.error(claim.at, "unknown-provider", `no provider is called ${quote(claim.provider)}`, fix);
    }
    const type = providers.find(({ id }) => id === claim.provider)?.type;
    if (type) checkClaim(type, claim, report);
  }
  return providers;
}

function readProvider(field: Field, rules: Rules, report: Report): Provider | null {
  const id = foldName(field.key);
  if (!/^[a-z][a-z0-9_-]{0,39}$/.test(id)) {
    const fix = "use up to 40 of a-z, 0-9, - and _, starting with a letter";
    report.error(field.at, "bad-name", `${quote(field.key)} cannot be a provider's name`, fix);
    return null;
  }
  const fields = recordOf(withoutSecrets(field, report), ["type", "label", "allow", ...SERVICE_KEYS], "key", report);
  const type = choiceOf(fields.type, PROVIDER_TYPES, report);
  if (!fields.type) {
    const fix = `add \`type:\` with one of: ${PROVIDER_TYPES.join(", ")}`;
    report.error(field.at, "missing-key", `the provider ${quote(field.key)} has no type`, fix);
  }
  if (!fields.allow) {
    const cause = `the provider ${quote(field.key)} has no \`allow\`, which says who may sign in at all`;
    report.error(field.at, "missing-key", cause, ALLOW_FIX);
  }
  if (!type) return null;
  const service = readService(type, field, fields, report);
  return {
    ...service,
    id,
    at: field.at,
    label: textOf(fields.label, report) ?? LABELS[service.type] ?? field.key,
    allow: namesOf(fields.allow, report).flatMap((word) => readAllowed(word, rules, report)),
  };
}

/** Reports and drops each key that looks like a secret, and never quotes its value. */
function withoutSecrets(provider: Field, report: Report): Field {
  if (provider.value.kind !== "map") return provider;
  const fields = provider.value.fields.filter(({ key, at }) => {
    if (!/secret|password|token|private/i.test(key)) return true;
    const fix = `remove it, set ${secretNameOf(provider.key)} in the environment, and replace the secret if it was committed`;
    report.error(at, "secret-in-settings", "a secret does not belong in gatefold.yml", fix);
    return false;
  });
  return { ...provider, value: { ...provider.value, fields } };
}

function readAllowed(word: Word, rules: Rules, report: Report): Principal[] {
  const { directory } = rules;
  if (/^_users\.ya?ml$/i.test(word.text)) return directory.users.map(({ name }): Principal => `user:${name}`);
  const who = directory.meansAddress(word.text) ? emailRule(word, report) : rules.resolve(word, report);
  if (who === null) return [];
  if (OPEN_DOMAINS.test(who)) {
    report.warn(word.at, "open-domain", `anyone can get an address at ${quote(word.text)}`, "list the addresses");
  }
  // After an error the groups may hold a cycle through `except`, which cannot be evaluated.
  const admitsAnyone = !report.failed && directory.principalsOf(UNLISTED).has(who);
  if (who !== "everyone" && admitsAnyone) {
    report.error(word.at, "allows-anyone", `${quote(word.text)} would let anyone in the world sign in`, ALLOW_FIX);
  }
  return [who];
}

/** Claims that visitors can choose for themselves, at most providers. */
const SELF_CHOSEN = /^(email|emails|upn|unique_name|(preferred_user|given_|family_|middle_|nick|user)?name)$/;

function checkClaim(type: ProviderService["type"], { name, value, at }: WrittenClaim, report: Report): void {
  if (SELF_CHOSEN.test(name)) {
    const cause = `the claim ${quote(name)} proves nothing, since people can choose it themselves`;
    report.error(at, "unsafe-claim", cause, "use `emails`, a claim such as `groups`, or `logins` in _users.yml");
  } else if (type === "github") checkGithubClaim(name, value, at, report);
}

function checkGithubClaim(name: string, value: string, at: Place, report: Report): void {
  const form = name === "orgs" ? /^[\w-]+$/ : name === "teams" ? /^[\w-]+\/[^/\s]+$/ : null;
  const organisation = value.replace(/\/.*/s, "");
  if (!form?.test(value)) {
    const cause = `GitHub gives no claim like ${quote(`${name}: ${value}`)}`;
    report.error(at, "unknown-claim", cause, "write `orgs: [ORG-ID]` or `teams: [ORG-ID/team-slug]`");
  } else if (!/^\d+$/.test(organisation)) {
    const cause = `if the organisation ${quote(organisation)} is ever renamed, a stranger can take its name`;
    report.warn(at, "name-not-id", cause, `write its id instead, from \`gh api orgs/${organisation} --jq .id\``);
  }
}
