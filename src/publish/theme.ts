import { createHash } from "node:crypto";
import { Liquid, LiquidError, type Template } from "liquidjs";
import { type Diagnostic, type Report, WikiError } from "../base/diagnostic.js";
import { escapeHtml } from "../base/html.js";
import type { Strings } from "../format/strings.js";
import type { WikiOutline } from "../wiki/wiki.js";
import { readThemeFiles } from "./theme-files.js";
import { readWording } from "./wording.js";

/** A wiki's templates, ready to render, with the files and the wording that they use. */
export class Theme {
  readonly files: ReadonlyMap<string, Uint8Array>;
  readonly logo: string;
  readonly templates: Readonly<Record<string, string>>;
  readonly hasOwnTemplates: boolean;
  /** The folder under which `files` are served. It changes with them, so browsers may keep them for good. */
  readonly folder: string;
  readonly strings: Strings;
  readonly liquid: Liquid;
  readonly #parsed = new Map<string, Template[]>();

  constructor(wiki: WikiOutline, report: Report) {
    const { templates, files, logo, hasOwnTemplates } = readThemeFiles(wiki, report);
    this.files = files;
    this.logo = logo;
    this.templates = templates;
    this.hasOwnTemplates = hasOwnTemplates;
    const hash = createHash("sha256");
    for (const [name, bytes] of this.files) hash.update(`${name}\0${bytes.length}\0`).update(bytes);
    this.folder = `-/theme/${hash.digest("hex").slice(0, 12)}`;
    this.strings = readWording(wiki, report);
    // With `templates` set, Liquid never touches the disk, so an include cannot reach a page.
    this.liquid = new Liquid({
      templates,
      extname: ".liquid",
      cache: true,
      strictFilters: true,
      outputEscape: escapeOutput,
    });
  }

  render(template: string, data: object): string {
    try {
      const parsed = this.#parsed.get(template) ?? this.liquid.parseFileSync(template);
      this.#parsed.set(template, parsed);
      return this.liquid.renderSync(parsed, {}, { globals: data });
    } catch (error) {
      throw new WikiError([diagnose(error, template)]);
    }
  }
}

/** Escapes everything but the NULs that mark a slot. */
export function escapeOutput(value: unknown): string {
  return String(value ?? "")
    .split("\0")
    .map(escapeHtml)
    .join("\0")
    .replaceAll("'", "&#39;");
}

function diagnose(error: unknown, template: string): Diagnostic {
  const token = LiquidError.is(error) ? error.token : undefined;
  return {
    file: `_theme/${token?.file ?? `${template}.liquid`}`,
    line: token?.getPosition()[0] ?? 1,
    severity: "error",
    code: "bad-template",
    cause: `the template fails: ${(error instanceof Error ? error.message : String(error)).replace(/, (file|line):.*/s, "")}`,
    fix: "correct it, or remove it to use the built-in one",
  };
}
