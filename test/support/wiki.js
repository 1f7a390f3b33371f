import { loadWiki, WikiError } from "../../dist/index.js";
import { checkSite } from "../../dist/publish/pipeline.js";
import { folderSource } from "../../dist/system/folder-source.js";
import { CREW_WIKI, writeFiles } from "./files.js";

/** Loads the crew wiki with some files added or replaced. */
export function loadCrewWiki(files) {
  return loadWiki(writeFiles({ ...CREW_WIKI, ...files }));
}

/** Who of anonymous (as "-"), ana and ben holds a right. */
export function holders(wiki, page, right = "read") {
  return [null, "ana", "ben"]
    .filter((name) => wiki.rights(page, name && { name }).includes(right))
    .map((name) => name ?? "-")
    .join(" ");
}

/** The pipeline of `check`, but for Eleventy, which is too slow to start for thousands of cases. */
export const checkWithoutLayouts = (source) => checkSite(source, { layOut: async () => new Map() });

/** What a build of a folder reports, but for the cheap hashes that the tests use. */
export async function diagnoseFolder(folder) {
  const diagnostics = await checkWithoutLayouts(folderSource(folder)).then(
    (site) => site.warnings,
    (error) => {
      if (error instanceof WikiError) return error.diagnostics;
      throw error;
    },
  );
  return diagnostics.filter(({ code }) => code !== "weak-hash");
}

export function diagnose(files) {
  return diagnoseFolder(writeFiles({ ...CREW_WIKI, ...files }));
}

export const brief = ({ file, line, severity, code }) => `${file}:${line} ${severity} ${code}`;
