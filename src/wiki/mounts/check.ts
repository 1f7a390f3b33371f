import { quote, type Report, startOf } from "../../base/diagnostic.js";
import { isMounted } from "../../model/mount.js";
import type { Settings } from "../../model/settings.js";
import type { Source } from "../../model/source.js";
import { intruders } from "./mount-tree.js";

/** Reports what keeps a mount from standing alone, and notes the closed ones. Its rules are checked in seal.ts. */
export function checkMounts(source: Source, { mounts, dialect }: Settings, report: Report): void {
  for (const warning of source.warnings ?? []) report.add(warning);
  for (const mount of mounts) {
    if (dialect !== "native") {
      report.error(mount.at, "bad-mount", `a ${dialect} wiki cannot have mounts`, "use native rules, or remove this");
    }
    if (isMounted(source, mount)) continue;
    report.unreadFolders.push(mount.folder);
    for (const path of intruders(source, mount)) {
      const cause = `${quote(`${mount.folder}/`)} is mounted from another repository, so this file cannot be in this one`;
      report.error(startOf(path), "in-mount", cause, "move it to that repository, or to another folder");
    }
  }
}
