import { quote, type Report } from "../base/diagnostic.js";
import type { AuditSettings, Lifetimes } from "../format/auth-manifest.js";
import { flagOf, recordOf, textOf } from "../model/fields.js";
import type { Rules } from "../model/rules.js";
import type { Settings } from "../model/settings.js";
import { durationOf } from "../model/time-fields.js";
import type { Field } from "../model/yaml.js";
import { type Provider, readProviders } from "./providers.js";

/** The settings `providers`, `sign_in` and `audit`. */
export type SignIn = {
  readonly providers: readonly Provider[];
  readonly passwords: boolean;
  readonly lifetimes: Lifetimes;
  readonly audit: AuditSettings;
};

const HOUR = 3600;
const DAY = 24 * HOUR;
/** With the audit trail's other quotas, this stays within the rows that Cloudflare's free plan may write in a day. */
const DEFAULT_DAILY_LIMIT = 10_000;

export function readSignIn({ fields }: Settings, rules: Rules, report: Report): SignIn {
  const signIn = recordOf(fields.sign_in, ["passwords", "session", "provider_session", "recheck"], "setting", report);
  const audit = recordOf(fields.audit, ["keep", "reads", "daily_limit"], "setting", report);
  return {
    providers: readProviders(fields.providers, rules, report),
    passwords: flagOf(signIn.passwords, report) ?? true,
    lifetimes: {
      session: durationOf(signIn.session, "1y", report) ?? 7 * DAY,
      providerSession: durationOf(signIn.provider_session, "1y", report) ?? 12 * HOUR,
      recheck: durationOf(signIn.recheck, "1h", report) ?? 5 * 60,
    },
    audit: {
      keep: durationOf(audit.keep, "10y", report) ?? 90 * DAY,
      reads: flagOf(audit.reads, report) ?? false,
      dailyLimit: countOf(audit.daily_limit, report) ?? DEFAULT_DAILY_LIMIT,
    },
  };
}

function countOf(field: Field | undefined, report: Report): number | undefined {
  const text = textOf(field, report);
  if (!field || text === undefined) return undefined;
  if (/^[1-9]\d{2,8}$/.test(text)) return Number(text);
  report.error(field.at, "unknown-value", `${quote(field.key)} cannot be ${quote(text)}`, "write a number from 100 up");
  return undefined;
}
