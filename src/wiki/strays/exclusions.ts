// Files with which people, or other tools, leave pages out of a site.

import { quote, Report, startOf } from "../../base/diagnostic.js";
import { baseName, type FilePath, folderOf } from "../../base/paths.js";
import { fieldIn } from "../../model/fields.js";
import { compileGlob } from "../../model/glob.js";
import { textsIn } from "../../model/properties.js";
import type { Source } from "../../model/source.js";
import { readText } from "../../model/text.js";
import { parseYaml, type Value } from "../../model/yaml.js";
import type { Places } from "./places.js";
import type { Stray } from "./stray.js";

const MAX_BYTES = 16_384;
const IGNORE_FILE = /^\.(gatefold|wiki|site|publish|eleventy|book|docs?)[.-]?ignore$/i;
/** Its presence alone is meant to hide its folder. */
const MARKER_FILE = /^[._](private|no-?publish|do-?not-?publish|drafts?)$/i;

/** Null if the file is too large to be a rule, cannot be read, or is no YAML. */
export function smallYamlIn(source: Source, file: FilePath): Value | null {
  const text = readText(source, file, MAX_BYTES, new Report());
  return text === null ? null : parseYaml(text, startOf(file), new Report());
}

export function exclusionsIn(source: Source, file: FilePath, places: Places): Stray | null {
  const [name, folder] = [baseName(file), folderOf(file)];
  const isJekyll = name === "_config.yml";
  if (!isJekyll && !IGNORE_FILE.test(name) && !MARKER_FILE.test(name)) return null;
  const entries = MARKER_FILE.test(name) ? ["**"] : isJekyll ? jekyllExclusions(source, file) : linesIn(source, file);
  const globs = entries.flatMap((entry) => {
    const text = folder === "" ? entry : `/${folder}/${entry.replace(/^\//, "")}`;
    return compileGlob({ text, at: startOf(file) }, new Report()) ?? [];
  });
  const page = [...places.pages.values()].find(
    (each) => globs.some((glob) => glob.matches(each.file)) && !places.readers.grants(each, "narrower"),
  );
  if (!page) return null;
  return {
    kind: isJekyll ? "doubt" : "near-miss",
    at: startOf(file),
    code: "near-miss-file",
    cause: `Gatefold does not read this file, so ${quote(page.name)} would be published`,
    fix: "list what it leaves out under `ignore` in gatefold.yml, or give that a rule",
  };
}

/** The list nearly always has README.md and the like, which are no secrets. */
function jekyllExclusions(source: Source, file: FilePath): string[] {
  const value = smallYamlIn(source, file);
  const exclude = value && fieldIn({ key: file, at: value.at, value }, "exclude");
  return exclude
    ? textsIn(exclude.value).flatMap(({ text }) => (/^[A-Z_]+(\.md)?$/.test(text) ? [] : text.replace(/^\/?/, "/")))
    : [];
}

function linesIn(source: Source, file: FilePath): string[] {
  const lines = readText(source, file, MAX_BYTES, new Report())?.split("\n") ?? [];
  return lines.map((line) => line.trim()).filter((line) => /^[^#!]/.test(line));
}
