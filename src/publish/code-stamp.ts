import { readFileSync, statSync } from "node:fs";
import { lazy } from "../base/collections.js";
import { packageFile } from "../system/package-files.js";

/** The libraries whose updates can change a rendered page, an attachment's text or their index. */
const LIBRARIES = [
  "markdown-it",
  "markdown-it-abbr",
  "markdown-it-deflist",
  "markdown-it-emoji",
  "markdown-it-footnote",
  "markdown-it-mark",
  "parse5",
  "highlight.js",
  "temml",
  "github-slugger",
  "@orama/stemmers/english",
  "@orama/stopwords/english",
  "mammoth",
  "unpdf",
];

/** Part of every cache key. It changes when Gatefold, Node or one of `LIBRARIES` does. */
export const codeStamp = lazy((): string =>
  [
    readFileSync(packageFile("dist/stamp"), "utf8"),
    process.version,
    ...LIBRARIES.map((name) => statSync(new URL(import.meta.resolve(name))).ctimeMs),
  ].join(" "),
);
