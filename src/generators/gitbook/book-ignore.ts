import ignore from "ignore";
import { type Report, startOf } from "../../base/diagnostic.js";
import { type FilePath, inFolder } from "../../base/paths.js";
import type { Exclusion } from "../../model/generator.js";
import { LIMITS } from "../../model/limits.js";
import type { Source } from "../../model/source.js";
import { readText } from "../../model/text.js";
import { exists } from "../common/settings-file.js";
import { pathWithin } from "../common/site-paths.js";

/** `.bookignore` of GitBook's old command line, which is written as .gitignore is. */
export function readBookIgnore(
  repository: Source,
  root: FilePath,
  report: Report,
): (file: FilePath) => Exclusion | undefined {
  const list = inFolder(root, ".bookignore");
  if (!exists(repository, list)) return () => undefined;
  const patterns = ignore({ allowRelativePaths: true }).add(
    readText(repository, list, LIMITS.settingsBytes, report) ?? "",
  );
  return (file) =>
    patterns.ignores(pathWithin(root, file) ?? file) ? { cause: ".bookignore lists it", at: startOf(list) } : undefined;
}
