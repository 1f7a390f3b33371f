import { Report } from "../../dist/base/diagnostic.js";
import { treeSource } from "../../dist/model/tree.js";
import { readWiki } from "../../dist/wiki/wiki.js";

/** A wiki of `{path: text}` that is never written to disk. */
export function memorySource(files) {
  const entries = Object.entries(files).map(([path, text]) => {
    const bytes = Buffer.from(text);
    return [path, { kind: "file", id: path, size: bytes.length, read: () => bytes }];
  });
  return treeSource(new Map(entries));
}

export function readInMemory(files) {
  const report = new Report();
  const wiki = readWiki(memorySource(files), report);
  return { wiki, report, failed: report.failed, diagnostics: report.diagnostics };
}

/** Throws if the wiki has errors. */
export function modelOf(files) {
  const { wiki, report } = readInMemory(files);
  report.throwIfFailed();
  return wiki;
}

/** An entry of `_shares.yml`. */
export const shareEntry = (id, target) =>
  `${id}: {${target}, hash: "${Buffer.from(id).toString("hex").padEnd(64, "0")}", expires: "2099-01-01T00:00:00Z"}\n`;
