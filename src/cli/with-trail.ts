import { existsSync } from "node:fs";
import type { TrailReader } from "../format/audit-events.js";
import { auditEvents } from "../serve/live-commands.js";
import { withLiveSite } from "../serve/live-site.js";
import { statePaths } from "../serve/state-paths.js";
import { foldersOf, type LiveFlags } from "./options/common.js";

type Trail = { readonly read: TrailReader; readonly isServing: boolean };

/** For a report that is fuller with the audit trail. Only a trail that the flags name must exist. */
export function withTrailIfAny<Result>(flags: LiveFlags, work: (trail?: Trail) => Promise<Result>): Promise<Result> {
  const { state } = foldersOf(flags);
  const { objects, control } = statePaths(state);
  if (!(flags.url ?? flags.state ?? flags.output) && !existsSync(objects)) return work();
  const isServing = flags.url !== undefined || existsSync(control);
  return withLiveSite(
    { state, url: flags.url },
    (send) => work({ read: (filter) => auditEvents(send, filter), isServing }),
    console.error,
  );
}
