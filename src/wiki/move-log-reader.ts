import { Report } from "../base/diagnostic.js";
import { type FilePath, folderOf, inFolder, normalisePath, pageExtensionOf, pageNameOf } from "../base/paths.js";
import { flagOf, recordOf, textOf } from "../model/fields.js";
import { type Move, MoveLog } from "../model/move-log.js";
import type { Source } from "../model/source.js";
import { readYaml, type Value } from "../model/yaml.js";

const EXAMPLE = "write each move like `- {from: Trip, to: old/Journey}`";

/** Reads every `_moved.yml`. A fault in one opens nothing, so it is a warning. */
export function readMoveLog(source: Source, files: readonly FilePath[], report: Report): MoveLog {
  const faults = new Report();
  const moves = files.flatMap((file) => {
    const value = readYaml(source, file, faults);
    if (value?.kind === "list") return value.items.flatMap((item) => readMove(item, folderOf(file), faults) ?? []);
    if (value && value.kind !== "empty") faults.error(value.at, "bad-move", "this file must be a list", EXAMPLE);
    return [];
  });
  for (const fault of faults.diagnostics) report.add({ ...fault, severity: "warning" });
  return new MoveLog(moves);
}

/** Its paths start at the file's own folder and stay in it, so a mount's file cannot speak of the rest of the wiki. */
function readMove(value: Value, folder: FilePath, report: Report): Move | undefined {
  const fields = recordOf({ key: "move", at: value.at, value }, ["from", "to", "redirect"], "key", report);
  const [from = "", to = ""] = [textOf(fields.from, report), textOf(fields.to, report)];
  const [old, now] = [from, to].map((path) => normalisePath(pageNameOf(path)));
  if (!old || !now) {
    report.error(value.at, "bad-move", "a move needs `from` and `to`, both within this file's folder", EXAMPLE);
    return undefined;
  }
  return {
    from: inFolder(folder, old),
    to: inFolder(folder, now),
    of: from.startsWith("/") ? "address" : pageExtensionOf(to) === "" ? "tree" : "page",
    redirects: flagOf(fields.redirect, report) ?? true,
  };
}
