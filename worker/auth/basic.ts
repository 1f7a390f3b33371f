import { foldName } from "../../src/base/names.js";
import type { RequestContext } from "../context.js";
import { Lru } from "../lru.js";
import { keyedHash } from "./keys.js";
import { networkOf } from "./network.js";
import { checkPassword, type SignInOutcome } from "./password.js";

const MAX_REMEMBERED = 5000;

/** The last right credential, by address and name. */
let remembered = new Lru<{ credential: string; until: number }>(MAX_REMEMBERED);

/** Call after someone sets a password: that does not change their stamp, so the old one would still be remembered. */
export function clearBasicCache(): void {
  remembered = new Lru(MAX_REMEMBERED);
}

/** Null if the request does not use HTTP Basic. `afresh` goes by no earlier answer. */
export async function checkBasic(context: RequestContext, { afresh = false } = {}): Promise<SignInOutcome | null> {
  const { request, env, site, client } = context;
  const [, encoded] = /^Basic\b\s*(.*)$/is.exec(request.headers.get("Authorization") ?? "") ?? [];
  if (encoded === undefined) return null;
  const [, typed, password] = /^([^:]*):(.*)$/s.exec(decode(encoded)) ?? [];
  if (typed === undefined || password === undefined) return { kind: "wrong" };

  const username = site.nameFor(typed);
  const user = site.user(username);
  const key = `${networkOf(client.address)} ${foldName(username)}`;
  const credential = await keyedHash(env, username, password, user?.stamp ?? "");
  const known = afresh ? undefined : remembered.get(key);
  if (user && known?.credential === credential && known.until > Date.now()) return { kind: "right", user };
  // Any other guess drops the entry. Otherwise someone who is throttled could go on guessing against it.
  remembered.delete(key);
  // If `clearBasicCache` runs during the check, the result goes into the cache that it discarded.
  const cache = remembered;
  const outcome = await checkPassword(context, { way: "basic", username, password, device: null });
  const until = Date.now() + site.manifest.auth.lifetimes.recheck * 1000;
  if (outcome.kind === "right") cache.set(key, { credential, until });
  return outcome;
}

/** UTF-8, or Latin-1 from older clients; "" if it is not base64. */
function decode(base64: string): string {
  let latin1 = "";
  try {
    latin1 = atob(base64);
    const bytes = Uint8Array.from(latin1, (character) => character.charCodeAt(0));
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: false }).decode(bytes);
  } catch {
    return latin1;
  }
}
