// A token of `_shares.yml` can be revoked only by a commit. The state can end it as it ends a session.

import type { TokenEntry } from "../../src/format/auth-manifest.js";
import type { UserEntry } from "../../src/format/manifest.js";
import { subjectsOf } from "../../src/format/session-subjects.js";
import type { RequestContext } from "../context.js";
import { cachedStatus, fetchStatus, revoke } from "./session-status.js";

const NEVER = Number.MAX_SAFE_INTEGER;

/** By a forgotten password, or while its user is suspended. Signing out everywhere spares it: that ends what began before. */
export async function isTokenEnded(context: RequestContext, token: TokenEntry, user: UserEntry): Promise<boolean> {
  const session = { id: sessionIdOf(token), at: NEVER, subjects: subjectsOf(user) };
  return (cachedStatus(context, session.id) ?? (await fetchStatus(context, session))).ended;
}

/** For good, since a token's date can be moved. */
export async function endTokensOf(context: RequestContext, { name }: UserEntry): Promise<void> {
  const tokens = context.site.manifest.auth.tokens.filter(({ user }) => user === name);
  await Promise.all(tokens.map((token) => revoke(context, sessionIdOf(token), NEVER)));
}

function sessionIdOf({ hash }: TokenEntry): string {
  return `token ${hash}`;
}
