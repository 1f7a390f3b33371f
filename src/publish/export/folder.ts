import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { CommandError } from "../../base/diagnostic.js";
import { filePath } from "../../base/paths.js";
import { GENERATED_MARKER, isReadFolder } from "../../model/file-roles.js";
import { requireWritable } from "../../system/generated-folder.js";
import type { ExportedFiles } from "./crawl.js";

/** Without it, GitHub Pages would run Jekyll, which leaves out some files and turns the Markdown into second pages. */
const NO_JEKYLL = ".nojekyll";
const STAGING = ".gatefold-next";

/** Files that an export leaves alone, such as `.git` and the `CNAME` of a GitHub Pages branch. */
function isKept(name: string): boolean {
  return (name.startsWith(".") && !isReadFolder(filePath(name))) || name === "CNAME";
}

/** Replaces an earlier export, so that a page which is now hidden is gone. The new one is written whole first. */
export async function writeExport(folder: string, files: ExportedFiles): Promise<void> {
  requireWritable(folder, "--output");
  mkdirSync(folder, { recursive: true });
  const old = readdirSync(folder).filter((name) => !isKept(name));
  if (old.length > 0 && ![GENERATED_MARKER, NO_JEKYLL].every((name) => existsSync(join(folder, name)))) {
    throw new CommandError(
      `${folder} holds files that are not an earlier export`,
      "give --output a new or empty folder",
    );
  }
  for (const name of [GENERATED_MARKER, NO_JEKYLL]) writeFileSync(join(folder, name), "");
  const staging = join(folder, STAGING);
  rmSync(staging, { recursive: true, force: true });
  try {
    for (const [path, content] of files) {
      mkdirSync(dirname(join(staging, path)), { recursive: true });
      if (typeof content === "function") await writeFile(join(staging, path), content());
      else writeFileSync(join(staging, path), content);
    }
    for (const name of old) rmSync(join(folder, name), { recursive: true });
    for (const name of readdirSync(staging)) renameSync(join(staging, name), join(folder, name));
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}
