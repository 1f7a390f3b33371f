import type { VisitorContext } from "../context.js";
import { mayAttempt } from "../edit/site-actions.js";
import { accountsOf } from "../objects/accounts-stub.js";
import type { Viewer } from "../viewer.js";

/** A viewer belongs to one build, so no count outlives a change of rules. */
let counts = new WeakMap<Viewer, { readonly count: number; readonly until: number }>();

/** Adds the number of requests that wait for this visitor. The state is asked as seldom as for a session, and may be down. */
export async function withWaitingCount(context: VisitorContext): Promise<VisitorContext> {
  const { viewer, editor, env, site } = context;
  if (!editor.saves || !viewer.user) return context;
  // If the counts are forgotten meanwhile, this one may be stale, and so goes into the discarded map.
  const known = counts;
  let entry = known.get(viewer);
  if (!entry || entry.until <= Date.now()) {
    const count = mayAttempt(context, "requests")
      ? await accountsOf(env)
          .countWaitingRequests(viewer.user)
          .catch(() => 0)
      : 0;
    entry = { count, until: Date.now() + site.manifest.auth.lifetimes.recheck * 1000 };
    known.set(viewer, entry);
  }
  return entry.count === 0 ? context : { ...context, waitingRequests: entry.count };
}

/** Other instances of the worker catch up within the `recheck` setting. */
export function forgetWaitingCounts(): void {
  counts = new WeakMap();
}
