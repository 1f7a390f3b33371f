import { AUDIT_FILTERS, type AuditFilter, parseAuditBound, type TrailPage } from "../../src/format/audit-events.js";
import type { Env } from "../env.js";
import { accountsOf } from "../objects/accounts-stub.js";
import { type ExtraHeaders, PLAIN_TEXT } from "../respond.js";

type TrailExport = { readonly status: number; readonly body: string; readonly headers: ExtraHeaders };

/** Gives undefined unless the filter's page has had other names. */
export type RenamedReader = (filter: AuditFilter, after: number) => Promise<TrailPage | undefined>;

/** One piece of the trail, for someone who may read it. A `Link` header leads to the next piece. */
export async function exportTrail(env: Env, query: URLSearchParams, readRenamed?: RenamedReader): Promise<TrailExport> {
  const typed: AuditFilter = Object.fromEntries(AUDIT_FILTERS.map((name) => [name, query.get(name) || undefined]));
  const [since, until] = (["since", "until"] as const).map(
    (bound) => typed[bound] && parseAuditBound(bound, typed[bound], Date.now()),
  );
  const after = Number(query.get("after"));
  const isKnown = [...query.keys()].every((name) => name === "after" || name in typed);
  if (!isKnown || !Number.isSafeInteger(after) || since === null || until === null) {
    return {
      status: 400,
      body: `The filters are ${AUDIT_FILTERS.join(", ")}. Write a date like 2027-03-01.\n`,
      headers: PLAIN_TEXT,
    };
  }
  const filter = { ...typed, since, until };
  const { lines, next } = (await readRenamed?.(filter, after)) ?? (await accountsOf(env).readTrail(filter, after));
  if (next === null) return { status: 200, body: lines, headers: PLAIN_TEXT };
  const more = new URLSearchParams(query);
  more.set("after", String(next));
  return { status: 200, body: lines, headers: { ...PLAIN_TEXT, Link: `<?${more}>; rel="next"` } };
}
