import { lazy } from "../../base/collections.js";
import { type Place, quote, Report } from "../../base/diagnostic.js";
import { type FilePath, filePath, folderOf, normalisePath, pageNameOf } from "../../base/paths.js";
import type { Directive, Finder, Include } from "../../markdown/directives/directive.js";
import { directivesIn, findersOf } from "../../markdown/directives/index.js";
import { asLiteral, withLiterals } from "../../markdown/directives/literals.js";
import { snippetLine } from "../../markdown/directives/mkdocs.js";
import { ownLinks } from "../../markdown/directives/own-links.js";
import { excerptOf, excerptOfCode, wholeOf } from "../../markdown/excerpts.js";
import { includeKey, includeMark, withoutSigns } from "../../markdown/include-marks.js";
import { IndexedText } from "../../markdown/indexed-text.js";
import { numberAt } from "../../markdown/lines.js";
import type { Passage, Section } from "../../markdown/passages.js";
import { spliced, textAsPassage } from "../../markdown/splice.js";
import { INCLUDE_LIMITS } from "../../model/limits.js";
import { mountOf } from "../../model/mount.js";
import type { Page } from "../../model/page.js";
import { isOutside } from "../../model/path-map.js";
import { bodyOf } from "../sections.js";
import type { Expansion, GuardedInclude, Use } from "./expansion.js";
import type { IncludedFile, IncludedFiles, IncludingWiki } from "./included-files.js";
import { isMarkdown, readPartial } from "./partials.js";
import { asInsertedValue, valueOfPage } from "./values.js";

/** Where a passage stands. */
type Scope = {
  /** The file that holds it, and then those that included that. */
  readonly files: readonly [FilePath, ...FilePath[]];
  readonly finders: readonly Finder[];
  /** The page's line that included it, if it is not the page's own. */
  readonly line?: number;
  readonly sections: readonly string[];
  /** The text outside code of the passages around it, in the same file. */
  outer(): string;
  readonly parameters?: Include["parameters"];
  /** Whether it is included into code, and into the middle of a line. */
  readonly isCode?: boolean;
  readonly isInline?: boolean;
};

/** Where a directive stands. `line` is the page's. */
type Spot = {
  readonly scope: Scope;
  readonly at: Place;
  readonly line: number;
  readonly isCode: boolean;
  readonly isInline: boolean;
};

const NOTHING = textAsPassage("");

/** Expands one page. What `allows` refuses is treated as if it did not exist. */
export class Expander {
  readonly #report = new Report();
  readonly #guarded = new Map<string, GuardedInclude>();
  readonly #uses: Use[] = [];
  readonly #added = { characters: 0, files: 0 };
  readonly #lastLine = lazy(() => this.page.bodyLine + this.page.body.split("\n").length - 1);

  constructor(
    private readonly page: Page,
    private readonly wiki: IncludingWiki,
    private readonly files: IncludedFiles,
    private readonly allows: (use: Use) => boolean = () => true,
  ) {}

  expand(): Expansion {
    const { page, wiki } = this;
    const appended = (wiki.writtenFor?.site.appended ?? []).map((path) => `\n\n${snippetLine(path)}`).join("");
    const { passage } = bodyOf({ ...page, body: withoutSigns(page.body) + appended }, wiki.settings);
    const scope: Scope = { files: [page.file], finders: findersOf(wiki.settings), sections: [], outer: () => "" };
    return {
      passage: withLiterals(this.#passage(passage, scope), wiki.settings.generator),
      guarded: this.#guarded,
      uses: this.#uses,
      diagnostics: this.#report.diagnostics,
    };
  }

  #passage({ lines, sections }: Passage, scope: Scope): Passage {
    const text = new IndexedText(lines, this.wiki.settings.generator);
    const prose = lazy(() => text.prose());
    const directives = directivesIn({ source: text.source, prose, outer: scope.outer }, scope.finders);
    const insertions = directives.map((directive) => {
      const { from, to } = directive;
      const at = { file: scope.files[0], line: numberAt(lines, text.lineAt(from)) };
      const isFenced = directive.kind === "include" && directive.fence !== undefined;
      const isCode =
        ["include", "value"].includes(directive.kind) && (scope.isCode || isFenced || prose()[from] === " ");
      const isInline = directive.kind === "include" && (scope.isInline || !text.isAloneInLine(directive));
      const passage = this.#replacementOf(directive, { scope, at, line: scope.line ?? at.line, isCode, isInline });
      this.#added.characters += passage?.lines.text.reduce((sum, line) => sum + line.length + 1, 0) ?? 0;
      const isApart = directive.kind === "include" && !isInline && (directive.isDocument || isFenced);
      return passage && this.#isWithinLimits(at) ? [{ from, to, passage, isApart }] : [];
    });
    const outer = lazy(() => `${scope.outer()}\n${prose()}`);
    const inner = sections.map((section) => ({
      ...section,
      ...this.#passage(section, { ...scope, outer, sections: [...scope.sections, section.names] }),
    }));
    return directives.length === 0 ? { lines, sections: inner } : spliced(text, inner, insertions.flat());
  }

  /** Undefined leaves the directive as it is typed. */
  #replacementOf(directive: Directive, spot: Spot): Passage | undefined {
    if (directive.kind === "text") return textAsPassage(directive.text);
    if (directive.kind === "literal") return textAsPassage(asLiteral(directive.text));
    if (directive.kind === "include") {
      const passage = this.#include(directive, spot);
      return directive.fence === undefined ? passage : fenced(passage, directive.fence);
    }
    if (directive.kind === "expression") {
      if (spot.scope.isCode) return undefined;
      const { typed, isKept } = directive;
      const cause = `Gatefold cannot work out ${quote(typed)}, so it ${isKept ? "is shown as typed" : "shows nothing"}`;
      this.#report.warn(spot.at, "unknown-value", cause, "write the value out");
      return isKept ? undefined : NOTHING;
    }
    const found = directive.names.reduce<string | undefined>(
      (value, name) => value ?? this.#valueOf(name, spot),
      undefined,
    );
    const value = directive.format ? directive.format(found) : found;
    const text = value === undefined ? undefined : asInsertedValue(withoutSigns(value), this.wiki.settings);
    if (text !== undefined) return textAsPassage(asLiteral(text));
    const why = value === undefined ? "is no constant of this site or page" : "holds the marks of a comment or section";
    this.#report.warn(
      spot.at,
      "unknown-value",
      `${quote(directive.names.at(-1) ?? "")} ${why}, so it is not put in`,
      "write the value out",
    );
    return spot.isCode ? undefined : NOTHING;
  }

  #valueOf(name: string, { scope, line }: Spot): string | undefined {
    const [, owner, key = ""] = /^(page|include)\.(.*)$/.exec(name) ?? [];
    if (owner === "page") return valueOfPage(this.page, key);
    if (owner === "include")
      return new Map(Object.entries(scope.parameters ?? {})).get(key) ?? (scope.parameters && "");
    const { writtenFor, settings } = this.wiki;
    // A mount's writers pass no guard of this wiki's.
    const values = mountOf(settings.mounts, this.page.file) ? {} : (writtenFor?.site.values ?? {});
    const value = [name, name.toLowerCase()]
      .filter((each) => Object.hasOwn(values, each))
      .map((each) => values[each])[0];
    const use: Use = {
      kind: "setting",
      name,
      exists: value !== undefined,
      part: "",
      isCode: false,
      line,
      sections: scope.sections,
    };
    this.#uses.push(use);
    return this.allows(use) ? value : undefined;
  }

  #include(include: Include, spot: Spot): Passage {
    const { scope, at, line, isCode, isInline } = spot;
    this.#added.files++;
    if (!this.#isWithinLimits(at, scope.files.length)) return NOTHING;
    const part = include.selection?.name ?? "";
    // A missing file leaves a mark too, so that it looks the same as a hidden one.
    const key = includeKey([
      at.file,
      scope.sections,
      include.base,
      include.path,
      part,
      include.parameters,
      isCode,
      isInline,
    ]);
    const mark = textAsPassage(includeMark(key));
    const file = this.files.find(include, scope.files[0], this.page);
    const text = file?.exists ? this.files.textOf(file.path) : undefined;
    const numbers =
      include.selection && typeof text === "string"
        ? new Set(include.selection.numbersIn(text.split("\n")))
        : undefined;
    const use = file && {
      kind: file.kind,
      name: file.path,
      exists: file.exists,
      part,
      numbers,
      isCode,
      isUnread: text === null,
      isAppended: line > this.#lastLine(),
      line,
      sections: scope.sections,
    };
    if (use) this.#uses.push(use);

    if (!file || !use || text === undefined || !this.allows(use)) {
      this.#warn(
        at,
        `there is no file called ${quote(include.path)} that may be included`,
        "correct the path, or add the file",
      );
    } else if (text === null) {
      this.#warn(
        at,
        `${quote(include.path)} is not text in UTF-8, or is larger than a page may be`,
        "link to it instead",
      );
    } else if (numbers?.size === 0) {
      this.#warn(
        at,
        `${quote(include.path)} has no part ${quote(part)}`,
        "correct the range, or mark both ends of the part in that file",
      );
    } else if (file.kind === "page") {
      this.#guarded.set(key, { kind: "page", name: pageNameOf(file.path), numbers, line, isInline });
    } else if (scope.files.includes(file.path)) {
      this.#report.warn(at, "include-cycle", `${quote(include.path)} includes itself`, "take one of the includes out");
    } else {
      const passage = this.#partial(include, file, withoutSigns(text), numbers, spot);
      if (!this.files.isNarrowerThan(this.page, file.path)) return passage;
      const { lines } = withLiterals(passage, this.wiki.settings.generator, isCode);
      this.#guarded.set(key, { kind: "file", path: file.path, lines, line, isInline });
    }
    return mark;
  }

  #partial(
    include: Include,
    { path }: IncludedFile,
    text: string,
    numbers: Use["numbers"],
    { scope, at, line, isCode, isInline }: Spot,
  ): Passage {
    const acl = this.files.unreadAclOver(path);
    if (acl !== undefined) {
      const cause = `${quote(acl)} is not read, since its folder holds no page, so it cannot restrict this include`;
      this.#report.error(
        at,
        "restricted-partial",
        cause,
        "restrict the pages that include the file, and remove that _acl.yml",
      );
    }
    const hasTags = include.isTemplate && /\{[%#]/.test(text);
    if (isCode && !isMarkdown(path) && !hasTags) return excerptOfCode(text, numbers);
    const whole = readPartial(path, text, this.wiki, this.#report);
    const { lines, sections } = isCode || numbers ? excerptOf<Section>(whole, numbers) : wholeOf(whole);
    const links = include.isDocument && !isCode ? [ownLinks((relative) => this.#fromTop(path, relative))] : [];
    return this.#passage(
      { lines, sections: isCode ? [] : sections },
      {
        files: [path, ...scope.files],
        finders: [...findersOf(this.wiki.settings), ...links],
        line,
        sections: scope.sections,
        outer: () => "",
        parameters: include.parameters,
        isCode,
        isInline,
      },
    );
  }

  #fromTop(file: FilePath, relative: string): string | undefined {
    const { paths } = this.wiki;
    const stored = normalisePath(filePath(`${folderOf(paths.inRepository(file))}/${relative}`));
    const path = stored === null ? undefined : paths.inWiki(stored);
    return path === undefined || isOutside(path) ? undefined : `/${path}`;
  }

  #warn(at: Place, cause: string, fix: string): void {
    this.#report.warn(at, "broken-include", cause, fix);
  }

  #isWithinLimits(at: Place, depth = 0): boolean {
    const { characters, files } = this.#added;
    if (characters <= INCLUDE_LIMITS.characters && files <= INCLUDE_LIMITS.files && depth <= INCLUDE_LIMITS.depth)
      return true;
    const cause = `includes are nested more than ${INCLUDE_LIMITS.depth} deep, or add more than ${INCLUDE_LIMITS.files} files or ${INCLUDE_LIMITS.characters} characters to this page`;
    if (!this.#report.failed) this.#report.error(at, "include-limit", cause, "make some of them links");
    return false;
  }
}

/** With a fence that is longer than any in the text, and with the indent that all its lines share taken off. */
function fenced({ lines }: Passage, info: string): Passage {
  const indents = lines.text.filter((line) => line.trim() !== "").map((line) => line.search(/\S/));
  const shared = indents.reduce((least, indent) => Math.min(least, indent), Infinity);
  const code = lines.text.map((line) => line.slice(shared)).join("\n");
  const fence = "`".repeat((code.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length + 1), 3));
  return textAsPassage(`${fence}${info.replaceAll("`", "")}\n${code}\n${fence}`);
}
