// Inside a mount, only its own repository's files allow anything. The outer one's can still deny.

import { memoize } from "../../base/collections.js";
import { quote, type Report, startOf } from "../../base/diagnostic.js";
import type { FilePath, PathKey } from "../../base/paths.js";
import { foldPath, inFolder } from "../../base/paths.js";
import { ACL_FILE } from "../../model/file-roles.js";
import { isMounted, isWithin, type Mount, mountOf } from "../../model/mount.js";
import type { RuleInput } from "../../model/rules.js";
import { type Acl, builtIn, type Declaration } from "./compile.js";
import type { PathRule } from "./levels.js";

/** Ends every `inherit` at the mount's top. It is the whole rule of a mount that could not be fetched. */
const MOUNT_DEFAULTS: Acl = {
  allow: {
    read: builtIn("a mount opens only by its own rules"),
    write: builtIn("in a mount, by default, write: owner", "owner"),
    admin: builtIn("in a mount, by default, admin: nobody"),
  },
  deny: {},
};

export class MountBoundaries {
  readonly #mounts: readonly Mount[];
  /** Each outer ACL without its allows. Cached, because pages share their guards by the identity of their ACLs. */
  readonly #denyOnly = memoize(({ deny }: Acl): Acl => ({ allow: {}, deny }));

  constructor({ source, settings, report }: RuleInput, folders: ReadonlyMap<PathKey, Acl>, globs: readonly PathRule[]) {
    this.#mounts = settings.mounts;
    for (const mount of this.#mounts) {
      if (isMounted(source, mount)) checkTop(mount, folders.get(foldPath(mount.folder)), report);
      for (const { glob, acl } of globs) {
        if (!isWithin(glob.folder, mount.folder) || Object.keys(acl.allow).length === 0) continue;
        const cause = `the glob ${quote(glob.text)} lies in a mount, where it can only deny`;
        report.error(
          glob.at,
          "outer-rule",
          cause,
          "write the rule in the mounted repository, in an _acl.yml or a page",
        );
      }
    }
  }

  /** `levels` is every ACL that applies to the path, nearest first. */
  apply(path: FilePath, levels: Acl[]): Acl[] {
    const mount = mountOf(this.#mounts, path);
    if (!mount) return levels;
    return [...levels.map((acl) => (isWrittenIn(acl, mount) ? acl : this.#denyOnly(acl))), MOUNT_DEFAULTS];
  }
}

/** Whether all that an ACL allows was written in the mount's own repository. */
function isWrittenIn({ allow }: Acl, mount: Mount): boolean {
  return Object.values(allow).every(({ origin: { at } }) => at !== null && mountOf([mount], at.file) !== undefined);
}

function checkTop({ folder }: Mount, acl: Acl | undefined, report: Report): void {
  const top = startOf(inFolder(folder, ACL_FILE));
  if (!acl?.allow.read) {
    const fix = "put an _acl.yml with a line such as `read: [hr]` at the top of the mounted repository";
    report.error(top, "mount-without-read", `the mount ${quote(folder)} does not say who may read it`, fix);
  }
  const declarations: Declaration[] = Object.values(acl?.allow ?? {});
  for (const { who, origin } of declarations.flatMap(({ terms }) => terms)) {
    if (who !== "inherit") continue;
    const cause = "a mount cannot inherit from the wiki around it";
    report.error(origin.at ?? top, "outer-rule", cause, "name the users and groups here");
  }
}
