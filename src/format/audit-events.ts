// The audit trail as the worker writes it and `gatefold audit` reads it. docs/audit.md describes each field.

import { DAY_MS, parseCutoff, parseDuration, parseMoment } from "../base/time.js";
import type { AuditSettings } from "./auth-manifest.js";

export const AUDIT_EVENTS = [
  "live",
  "sign-in",
  "sign-in-failed",
  "sign-out",
  "sign-out-everywhere",
  "password-set",
  "token",
  "token-granted",
  "token-revoked",
  "share",
  "refused",
  "read",
  "edit",
  "limit",
  "dropped",
] as const;

export type AuditEventName = (typeof AUDIT_EVENTS)[number];

/** No field ever holds a password, a cookie, a token, or a name that was typed but is nobody's. */
export type AuditEvent = {
  readonly event: AuditEventName;
  readonly user?: string;
  readonly email?: string;
  readonly way?: string;
  readonly provider?: string;
  readonly address?: string;
  readonly page?: string;
  readonly token?: string;
  readonly client?: string;
  readonly shares?: readonly string[];
  readonly reason?: string;
  readonly by?: string;
  readonly commit?: string;
  /** What a form did and to whom, in the words that it gives the commit. */
  readonly change?: string;
  readonly pool?: string;
  readonly count?: number;
  readonly revision?: string | null;
  readonly uncommitted?: boolean;
  readonly build?: string;
};

/** An event as the trail gives it back. `time` is like `2027-03-01T12:00:00.000Z`. */
export type RecordedEvent = AuditEvent & { readonly time: string };

export const AUDIT_FILTERS = ["since", "until", "user", "page", "event"] as const;

/** `since` and `until` are moments, and `until` is not included. A `page` that ends in `/` is a folder. */
export type AuditFilter = Partial<Record<(typeof AUDIT_FILTERS)[number], string>>;

/** In an answer of /-/audit. Few enough for the worker to pass on within the free plan's CPU time. */
export const EVENTS_PER_PIECE = 2000;

/** A piece of the trail: up to `limit` matching events beyond the `cursor` that an earlier piece gave. */
export type TrailSearch = {
  readonly filter: AuditFilter;
  /** Only events about one of these pages. */
  readonly pages?: readonly string[];
  /** Only events that `filter.user` would find for one of these names or addresses. */
  readonly users?: readonly string[];
  readonly order: "oldest-first" | "newest-first";
  readonly cursor?: number;
  readonly limit: number;
};

/** JSON lines, and the cursor that continues them, if there is more to look through. */
export type TrailPage = { readonly lines: string; readonly next: number | null };

export function eventsIn(lines: string): RecordedEvent[] {
  return lines.split("\n").flatMap((line) => (line === "" ? [] : JSON.parse(line)));
}

/** What was typed for `since` or `until`, as an `AuditFilter` holds it. A day is in UTC, and is included. Null if it is no date. */
export function parseAuditBound(bound: "since" | "until", text: string, now: number): string | null {
  const isDay = !text.includes(":");
  const [exact, ago] = [parseMoment(text) ?? parseCutoff(text), parseDuration(text)];
  if (exact !== null) return new Date(exact + (isDay && bound === "until" ? DAY_MS : 0)).toISOString();
  return ago === null ? null : new Date(Math.max(0, now - ago * 1000)).toISOString();
}

/** Reads the matching events from a site's trail, oldest first. */
export type TrailReader = (filter: AuditFilter) => AsyncIterable<RecordedEvent>;

/** Since when a trail is complete: from its first `live` event, or as far back as events are kept. */
export function startOfTrail(firstBuild: RecordedEvent | undefined, { keep }: AuditSettings, now: number): number {
  return Math.max(firstBuild ? Date.parse(firstBuild.time) : now, now - keep * 1000);
}
