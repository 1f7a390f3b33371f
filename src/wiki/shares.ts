import type { Place } from "../base/diagnostic.js";
import { quote, type Report } from "../base/diagnostic.js";
import { foldName } from "../base/names.js";
import type { FilePath } from "../base/paths.js";
import { ALWAYS, BEGINNING, overlapOf, type TimeWindow } from "../base/time-window.js";
import type { WikiDirectory } from "../model/directory.js";
import { fileField, flagOf, mapOf, recordOf, reportRepeat, textOf } from "../model/fields.js";
import type { Source } from "../model/source.js";
import { momentOf } from "../model/time-fields.js";
import { type Field, readYaml } from "../model/yaml.js";

/** What a share opens. A `subtree` is a page and those below it; a `token` acts as the user that it names. */
export type ShareKind = "page" | "subtree" | "folder" | "token";

/** One entry of `_shares.yml`. */
export type Share = {
  readonly id: string;
  readonly at: Place;
  readonly kind: ShareKind;
  /** A page, a folder or a user. */
  readonly target: string;
  /** SHA-256 of the secret, in hex. */
  readonly hash: string;
  /** Milliseconds since 1970. */
  readonly expires: number;
  readonly by: string | null;
  readonly note: string | null;
};

const KEYS = ["page", "subtree", "folder", "user", "hash", "expires", "by", "note"] as const;
const RECREATE_FIX = "make the entry again with `gatefold share`";

export function readShares(source: Source, file: FilePath | undefined, report: Report): Share[] {
  if (file === undefined) return [];
  const fields = mapOf(fileField(readYaml(source, file, report), file, report), report);
  const seen = new Map<string, Place>();
  return fields.flatMap((field) => {
    const share = readShare(field, report);
    if (!share) return [];
    const [sameId, sameHash] = [seen.get(share.id), seen.get(share.hash)];
    if (sameId) reportRepeat(field, sameId, report);
    else if (sameHash) {
      report.error(field.at, "bad-share", `the entry on line ${sameHash.line} has this hash too`, RECREATE_FIX);
    }
    seen.set(share.id, field.at).set(share.hash, field.at);
    return [share];
  });
}

function readShare(field: Field, report: Report): Share | null {
  const fields = recordOf(field, KEYS, "key", report);
  const refuse = (cause: string): null => {
    report.error(field.at, "bad-share", `the share ${quote(field.key)} ${cause}`, RECREATE_FIX);
    return null;
  };
  const id = foldName(field.key);
  if (!/^[a-z0-9][a-z0-9_-]{0,39}$/.test(id)) return refuse("must be named with up to 40 of a-z, 0-9, - and _");
  const targets = [fields.page, fields.folder, fields.user].filter((each) => each !== undefined);
  if (targets.length !== 1) return refuse("must have exactly one of `page`, `folder` and `user`");
  if (fields.subtree && !fields.page) return refuse("has `subtree` without `page`");
  if (!fields.expires) return refuse("has no `expires`");
  const hash = secretHashOf(fields.hash, report);
  if (hash === undefined) return refuse("has no `hash` of 64 hex digits");

  const [target, expires] = [textOf(targets[0], report), momentOf(fields.expires, report)];
  if (target === undefined || expires === undefined) return null;
  return {
    id,
    at: field.at,
    kind: fields.user ? "token" : fields.folder ? "folder" : flagOf(fields.subtree, report) ? "subtree" : "page",
    target: target.normalize("NFC"),
    hash,
    expires,
    by: textOf(fields.by, report) ?? null,
    note: textOf(fields.note, report) ?? null,
  };
}

export function secretHashOf(field: Field | undefined, report: Report): string | undefined {
  const text = textOf(field, report)?.toLowerCase();
  return text !== undefined && /^[0-9a-f]{64}$/.test(text) ? text : undefined;
}

/** A share ends when one of these users is removed or disabled. */
export function requiredUsersOf({ kind, target, by }: Share): string[] {
  return [...(kind === "token" ? [target] : []), ...(by === null ? [] : [by])];
}

/** A user who is gone is only a warning: the share then opens nothing, and an error would keep the old build live. */
export function sharesInForce(shares: readonly Share[], directory: WikiDirectory, report: Report): Share[] {
  return shares.filter((share) =>
    requiredUsersOf(share).every((name) => {
      if (!directory.user(name)) reportIdleShare(share, `there is no user called ${quote(name)}`, report);
      return directory.user(name)?.disabled === false;
    }),
  );
}

/** Up to its expiry, while the users that it needs can sign in. Null if that is never. */
export function lifetimeOf(share: Share, directory: WikiDirectory): TimeWindow | null {
  return requiredUsersOf(share).reduce<TimeWindow | null>(
    (window, name) => window && overlapOf(window, directory.user(name)?.window ?? ALWAYS),
    { from: BEGINNING, until: share.expires },
  );
}

export function reportIdleShare({ id, at }: Share, reason: string, report: Report): void {
  const fix = `correct the entry, or run \`gatefold share --revoke ${id}\``;
  report.warn(at, "idle-share", `the share ${quote(id)} opens nothing, since ${reason}`, fix);
}
