import { escapeHtml } from "../base/html.js";
import type { Strings } from "../format/strings.js";

/** The built-in templates, files and wording, with those of the wiki's `_theme/` laid over them. */
export type Theme = {
  /** Liquid, by file name. */
  readonly templates: Readonly<Record<string, string>>;
  readonly hasOwnTemplates: boolean;
  /** False under a wiki's own style.css that has no rules for them. The templates then write plain boxes. */
  readonly hasPopovers: boolean;
  /** Anyone may fetch these, signed in or not. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  /** Where `files` are served. It changes with them, so browsers may keep them for good. */
  readonly folder: string;
  /** Which of `files` is the logo. */
  readonly logo: string;
  readonly strings: Strings;
};

/** The escaping that Liquid applies to each value that a template prints. It keeps the NULs that mark a slot. */
export function escapeOutput(value: unknown): string {
  return String(value ?? "")
    .split("\0")
    .map(escapeHtml)
    .join("\0")
    .replaceAll("'", "&#39;");
}
