import type { Span } from "../indexed-text.js";
import type { Selection } from "./selections.js";

/** What another tool replaces in a page's text before it reads the Markdown. */
export type Directive = Span & Replacement;

export type Replacement =
  /** A link helper's address, or nothing. */
  | { readonly kind: "text"; readonly text: string }
  /** Marks that were escaped, and must be shown as they are. */
  | { readonly kind: "literal"; readonly text: string }
  /** The first of some dotted names that has a value: `page.KEY`, `include.KEY`, or one of the site's. */
  | {
      readonly kind: "value";
      readonly names: readonly string[];
      format?(value: string | undefined): string | undefined;
    }
  /** What only the tool could work out. It shows nothing, unless it `isKept`. */
  | { readonly kind: "expression"; readonly typed: string; readonly isKept?: boolean }
  | Include;

export type Include = {
  readonly kind: "include";
  readonly path: string;
  /** Where `path` starts: at the including file, the pages' folder, or each of the tool's `includeFolders` or `templateFolders`. */
  readonly base: "file" | "pages" | "includes" | "templates";
  /** Without it, the whole file. */
  readonly selection?: Selection | undefined;
  /** The info string of a fence to put the text in. */
  readonly fence?: string;
  /** The values that the included text names as `include.KEY`. */
  readonly parameters?: Readonly<Record<string, string>>;
  /** The tool renders the file by itself, so it forms blocks of its own, and its links start at its own folder. */
  readonly isDocument?: boolean;
  /** The tool runs the file's tags, so its comments and conditions are hidden even in code. */
  readonly isTemplate?: boolean;
};

export type DirectiveText = {
  readonly source: string;
  /** `source` with spaces in place of code and escaped marks. */
  prose(): string;
  /** The same of the passages around this one. */
  outer(): string;
};

/** One form of directive. Every text that has any must match `mark`, which is a quick test. */
export type Finder = { readonly mark: RegExp; find(text: DirectiveText): Directive[] };

/** For a form that one global pattern finds. `read` gives undefined for a match that is no directive. */
export function finderOf(
  pattern: RegExp,
  where: "anywhere" | "outside-code",
  read: (groups: readonly (string | undefined)[]) => Replacement | undefined,
): Finder {
  return {
    mark: new RegExp(pattern.source, pattern.flags.replace("g", "")),
    find: ({ source, prose }) =>
      Array.from(source.matchAll(pattern)).flatMap((match) => {
        const from = match.index;
        const replacement = where === "anywhere" || prose()[from] === source[from] ? read(match.slice(1)) : undefined;
        return replacement ? [{ ...replacement, from, to: from + match[0].length }] : [];
      }),
  };
}

/** Any `{{ … }}` that no other finder reads. Without a space or a dot, it is likely to be TeX. */
export const otherOutputs = finderOf(/(\{\{-?(?=\s|[\w$]+\.)[^{}\n]{1,500}\}\})/g, "outside-code", ([typed = ""]) => ({
  kind: "expression",
  typed,
}));

/** The arguments of the form `key="text"`. */
export function namedArguments(text: string): Record<string, string> {
  const pairs = text.matchAll(/(?<![\w-])([\w-]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|'([^']*)')/g);
  return Object.fromEntries(Array.from(pairs, ([, key, one, other]) => [key, one?.replaceAll('\\"', '"') ?? other]));
}

/** A path as the address of a Markdown link. */
export function asAddress(path: string): string {
  return path.replace(/[ ()<>]/g, (character) => `%${character.charCodeAt(0).toString(16)}`);
}

export function extensionOf(path: string): string {
  return /\.(\w+)$/.exec(path)?.[1] ?? "";
}
