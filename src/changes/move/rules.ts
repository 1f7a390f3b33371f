// The wiki's own files name paths too: globs in the settings and in assertions, the logo, and what share links open.

import { isScalar, parseDocument, type Scalar, visit } from "yaml";
import { type Place, Report } from "../../base/diagnostic.js";
import {
  baseName,
  type FilePath,
  filePath,
  foldPath,
  pageExtensionOf,
  withoutPageExtension,
} from "../../base/paths.js";
import { mapOf, type Word } from "../../model/fields.js";
import { compileGlob, globFor } from "../../model/glob.js";
import type { Overlay } from "../../model/overlay.js";
import { foldKey } from "../../model/yaml.js";
import type { Snapshot } from "../../policy/snapshot.js";
import type { WikiModel } from "../../wiki/wiki.js";
import { rewrite, textToEdit } from "../text-file.js";
import type { Relocation } from "./relocation.js";
import { type TextEdit, withEdits } from "./text-edits.js";

/** A glob that matched `file`, and does not match it at its new place. */
export type LapsedGlob = { readonly glob: string; readonly at: Place; readonly file: FilePath };

export type MovedRules = {
  readonly files: Overlay;
  /** Whether the settings or the assertions change, which only a site admin may do. */
  readonly changesSite: boolean;
  readonly lapsed: readonly LapsedGlob[];
};

export function movedRules(base: Snapshot, relocation: Relocation): MovedRules {
  const { wiki } = base;
  const { settings, listing, expectations } = wiki;
  const ofSettings = [
    ...mapOf(settings.fields.paths, new Report()).map(({ key, at }) => ({ text: key, at })),
    ...settings.ignore,
  ];
  const ofAssertions = [...new Set(expectations.flatMap(({ globs }) => globs))];
  const globs = new Map([...ofSettings, ...ofAssertions].map((glob) => [glob.text, movedGlob(glob, base, relocation)]));

  const ofSite = [
    ...withScalars(wiki, listing.settings[0], (text, [setting, ...below], isKey) => {
      if (setting === "logo" && !isKey)
        return text.replace(/(?<=^\.?\/|^(?!\.?\/)).+/, (path) => relocation.pathOf(path));
      const isGlob = setting === "paths" ? isKey && below.length === 1 : setting === "ignore" && !isKey;
      return (isGlob && globs.get(text)) || text;
    }),
    ...withScalars(wiki, listing.expect[0], (text, [key], isKey) => {
      if (key !== undefined) return (key === "pages" && !isKey && globs.get(text)) || text;
      // A sentence ends with its glob.
      const glob = ofAssertions
        .map((each) => each.text)
        .filter((each) => text.endsWith(` ${each}`))
        .sort((a, b) => b.length - a.length)[0];
      return glob === undefined ? text : text.slice(0, -glob.length) + globs.get(glob);
    }),
  ];
  const opensPages = (path: string): boolean =>
    wiki.pages.some(({ name }) => `${foldPath(name)}/`.startsWith(`${foldPath(path)}/`));
  const ofShares = withScalars(wiki, listing.shares[0], (text, [, key = ""], isKey) =>
    !isKey && ["page", "folder"].includes(key) && opensPages(text) ? relocation.pathOf(text) : text,
  );
  const lapsed = [...ofSettings, ...ofAssertions].flatMap(({ text, at }) => {
    const [before, after] = [text, globs.get(text) ?? text].map((each) => matcherOf({ text: each, at }));
    const move = relocation.moves.find(({ from, to }) => before?.(from) && !after?.(to));
    return move ? { glob: text, at, file: move.to } : [];
  });
  return { files: new Map([...ofSite, ...ofShares]), changesSite: ofSite.length > 0, lapsed };
}

/** The same glob, unless it spells out what moves or something below that. */
function movedGlob(glob: Word, { tree }: Snapshot, relocation: Relocation): string {
  const [, start = "", rest = ""] = /^(\.?\/)?(.*)$/s.exec(glob.text.trim()) ?? [];
  const extension = pageExtensionOf(rest);
  const written = withoutPageExtension(rest);
  const stayers = (text: string): FilePath[] => {
    const matches = matcherOf({ ...glob, text });
    return [...tree.keys()].filter((file) => relocation.newFileOf(file) === file && matches(file));
  };
  const to = globFor(filePath(relocation.to)).slice(1);
  if (start !== "" || rest.includes("/")) {
    const below = written.split("/").slice(relocation.from.split("/").length);
    return relocation.covers(written)
      ? (start || (below.length > 0 || to.includes("/") ? "" : "/")) + [to, ...below].join("/") + extension
      : glob.text;
  }
  // A glob with no slash matches that name in any folder.
  const isOnlyMatch = foldPath(written) === foldPath(baseName(relocation.from)) && stayers(rest).length === 0;
  if (!isOnlyMatch || foldPath(written) === foldPath(baseName(to))) return glob.text;
  return (stayers(to + extension).length > 0 ? "/" : "") + to + extension;
}

function matcherOf(glob: Word): (file: FilePath) => boolean {
  return compileGlob(glob, new Report())?.matches ?? (() => false);
}

/** Rewrites the texts of a YAML file, and keeps every other byte. `keys` are those of the maps around a text, folded. */
function withScalars(
  { source }: WikiModel,
  file: FilePath | undefined,
  replace: (text: string, keys: readonly string[], isKey: boolean) => string,
): ReturnType<typeof rewrite>[] {
  if (file === undefined) return [];
  const yaml = textToEdit(source, file);
  const edits: TextEdit[] = [];
  visit(parseDocument(yaml.replace(/\r(?!\n)/g, "\n"), { schema: "failsafe", uniqueKeys: false }), {
    Scalar(role, node, path) {
      const keys = path.flatMap((outer) =>
        "key" in outer && isScalar(outer.key) ? foldKey(String(outer.key.value)) : [],
      );
      const text = replace(String(node.value), keys, role === "key");
      if (node.range && text !== String(node.value))
        edits.push({ from: node.range[0], to: node.range[1], text: spelt(text, node) });
    },
  });
  return edits.length > 0 ? [rewrite(source, file, withEdits(yaml, edits))] : [];
}

function spelt(text: string, { type }: Scalar): string {
  const isPlain = type === "PLAIN" && /^[\p{L}\p{N}_/][^:#,[\]{}]*$/u.test(text);
  return isPlain ? text : JSON.stringify(text) + (type?.startsWith("BLOCK") ? "\n" : "");
}
