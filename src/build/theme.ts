import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { Liquid, LiquidError, type Template } from "liquidjs";
import { escapeHtml } from "../markdown/escape.js";
import { type Diagnostic, quote, type Report, startOf, WikiError } from "../wiki/diagnostic.js";
import { LIMITS } from "../wiki/limits.js";
import { didYouMean } from "../wiki/suggest.js";
import { readText } from "../wiki/text.js";
import type { WikiModel } from "../wiki/wiki.js";
import { packageFile } from "./package-files.js";

const STATIC_FILE = /\.(css|js|svg|png|jpe?g|gif|webp|avif|ico|woff2?)$/i;

/** The built-in templates and static files, with those of the wiki's `_theme/` laid over them. */
export class Theme {
  /** Anyone may fetch these, signed in or not. */
  readonly files = new Map<string, Uint8Array>();
  /** The folder under which `files` are served. It changes with them, so browsers may keep them for good. */
  readonly folder: string;
  readonly strings: Readonly<Record<string, string>>;
  readonly liquid: Liquid;
  readonly #parsed = new Map<string, Template[]>();

  constructor({ source, listing }: WikiModel, report: Report) {
    const templates: Record<string, string> = Object.create(null);
    const builtIn = (name: string): Buffer => readFileSync(packageFile(`templates/${name}`));
    for (const name of readdirSync(packageFile("templates")).sort()) {
      if (name.endsWith(".liquid")) templates[name] = builtIn(name).toString();
      else if (STATIC_FILE.test(name)) this.files.set(name, builtIn(name));
    }
    for (const file of listing.theme) {
      const name = file.slice("_theme/".length).normalize("NFC");
      if (name.endsWith(".liquid")) templates[name] = readText(source, file, LIMITS.pageBytes, report) ?? "";
      else if (STATIC_FILE.test(name)) this.files.set(name, source.read(file));
      else {
        const fix = didYouMean(name, [...Object.keys(templates), ...this.files.keys()], "move it out of _theme/");
        report.warn(
          startOf(file),
          "unused-theme-file",
          `${quote(name)} is no template, style, script, font or picture`,
          fix,
        );
      }
    }
    const hash = createHash("sha256");
    for (const [name, bytes] of this.files) hash.update(`${name}\0${bytes.length}\0`).update(bytes);
    this.folder = `-/theme/${hash.digest("hex").slice(0, 12)}`;
    this.strings = JSON.parse(builtIn("strings/en.json").toString());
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
function escapeOutput(value: unknown): string {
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
