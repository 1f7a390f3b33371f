import { quote, type Report, startOf } from "../../base/diagnostic.js";
import { isMounted } from "../../model/mount.js";
import type { Settings } from "../../model/settings.js";
import type { Source } from "../../model/source.js";
import { conflictingFiles } from "./mount-tree.js";

/** Reports outer files in a mount's folder, and records the mounts that were not fetched. */
export function checkMounts(source: Source, { mounts, dialect }: Settings, report: Report): void {
  for (const warning of source.warnings ?? []) report.add(warning);
  for (const mount of mounts) {
    if (!dialect.allowsMounts) {
      report.error(
        mount.at,
        "bad-mount",
        `a ${dialect.name} wiki cannot have mounts`,
        "use native rules, or remove this",
      );
    }
    if (isMounted(source, mount)) continue;
    report.unreadFolders.push(mount.folder);
    for (const path of conflictingFiles(source, mount)) {
      const cause = `${quote(`${mount.folder}/`)} is mounted from another repository, so this file cannot be in this one`;
      report.error(startOf(path), "in-mount", cause, "move it to that repository, or to another folder");
    }
  }
}
