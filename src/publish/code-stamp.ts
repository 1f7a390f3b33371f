import { readFileSync, statSync } from "node:fs";
import { packageFile } from "../system/package-files.js";

/** What rendered pages also depend on. An update of any of these can change them. */
const LIBRARIES = [
  "markdown-it",
  "markdown-it-emoji",
  "markdown-it-footnote",
  "markdown-it-mark",
  "parse5",
  "highlight.js",
  "katex",
  "github-slugger",
];

let stamp: string | undefined;

/** Changes when Gatefold, Node or a library that renders does. */
export function codeStamp(): string {
  stamp ??= [
    readFileSync(packageFile("dist/stamp"), "utf8"),
    process.version,
    ...LIBRARIES.map((name) => statSync(new URL(import.meta.resolve(name))).ctimeMs),
  ].join(" ");
  return stamp;
}
