// A mark opens or closes one of another tool's blocks. This file knows how marks are spelt, and not what they mean.
import type { GeneratorName } from "../../base/generator-names.js";

/**
 * | Form         | Opens                              | Closes                            |
 * | ------------ | ---------------------------------- | --------------------------------- |
 * | `colons`     | `::: name`                         | `:::`                             |
 * | `slashes`    | `/// name`                         | `///`                             |
 * | `indented`   | `!!! name`, `??? name`, `=== "a"`  | A line that is further left       |
 * | `liquid`     | `{% name %}`                       | `{% endname %}`                   |
 * | `shortcode`  | `{{< name >}}`, `{{% name %}}`     | `{{< /name >}}`, `{{% /name %}}`  |
 * | `helper`     | `{{#name}}`                        | `{{#endname}}`                    |
 * | `component`  | `<Name>`                           | `</Name>`                         |
 * | `equals`     | `== Label`, in `:::tabs`           | The next one, or the set's `:::`  |
 * | `attributes` | `{: .class }`, which stands alone  |                                   |
 */
export type Form = "colons" | "slashes" | "indented" | "equals" | "attributes" | TagForm;

/** The forms that may also stand inside a line, or run over several. */
export type TagForm = "liquid" | "shortcode" | "helper" | "component";

export type Mark = {
  readonly form: Form;
  /** One that stands `alone` has no closer. An opener may have none either. */
  readonly role: "open" | "close" | "alone";
  readonly name: string;
  /** What follows the name: a title or arguments. */
  readonly rest: string;
  /** For the form `indented`: `!!!`, `???+`, `===` and so on. */
  readonly sign?: string;
};

const OWN_FORMS: Readonly<Record<GeneratorName, readonly Form[]>> = {
  mkdocs: ["slashes", "attributes"],
  docusaurus: ["component"],
  vitepress: ["component", "equals", "attributes"],
  gitbook: ["liquid"],
  jekyll: ["liquid", "attributes"],
  mdbook: ["helper"],
  hugo: ["shortcode", "attributes"],
  "azure-devops": [],
};

export function formsOf(generator: GeneratorName | null): readonly Form[] {
  return ["colons", "indented", ...(generator ? OWN_FORMS[generator] : [])];
}

export const ALL_FORMS: readonly Form[] = [...new Set([...formsOf(null), ...Object.values(OWN_FORMS).flat()])];

/** A JSX expression, with braces nested up to four deep. */
export const BRACES = [1, 2, 3].reduce(
  (inner) => String.raw`\{(?:[^{}]|${inner}){0,4000}\}`,
  String.raw`\{[^{}]{0,4000}\}`,
);
/** What follows the name in a tag of HTML, JSX or Vue. */
export const TAG_REST = String.raw`(?:\s(?:"[^"]{0,4000}"|'[^']{0,4000}'|${BRACES}|[^<>"'{}]){0,4000}|/)?`;

/** Each captures the sign of a closer, the name, and the rest. */
export const TAGS: Readonly<Record<TagForm, string>> = {
  liquid: String.raw`\{%-?\s{0,20}(end)?([a-z][\w-]{0,80})(?![\w-])((?:[^{%]|\{(?!%)|%(?!\})){0,4000}?)-?%\}`,
  shortcode: String.raw`\{\{[<%]\s{0,20}(/(?!\*)\s{0,20})?(\w[\w.-]{0,80}(?:/[\w.-]{1,80}){0,5})(?![\w.-])((?:[^{]|\{(?!\{)){0,4000}?)[>%]\}\}`,
  helper: String.raw`\{\{\s?#(end)?([a-z][\w-]{0,80})(?![\w-])([^{}]{0,4000})\}\}`,
  component: String.raw`<(/)?([A-Z][\w.]{0,80})(${TAG_REST})>`,
};

const TAG_PATTERNS = Object.entries(TAGS).map(([form, tag]) => [form as TagForm, new RegExp(tag, "y")] as const);

export function isTagForm(form: Form): form is TagForm {
  return Object.hasOwn(TAGS, form);
}

/** The tag that starts at a position, and the position after it. */
export function tagAt(text: string, position: number, forms: readonly Form[]): { mark: Mark; end: number } | undefined {
  for (const [form, pattern] of TAG_PATTERNS) {
    pattern.lastIndex = position;
    const [whole, closer, name = "", written = ""] = (forms.includes(form) && pattern.exec(text)) || [];
    if (whole === undefined) continue;
    const rest = written.trim();
    const role = closer ? "close" : rest.endsWith("/") ? "alone" : "open";
    return {
      mark: { form, role, name, rest: role === "alone" ? rest.slice(0, -1).trim() : rest },
      end: position + whole.length,
    };
  }
  return undefined;
}

const FENCED = /^(:{3,}(?!:)|\/{3,}(?=\s|$))\s*([\p{L}\d_.-]*)(.*)$/su;
const INDENTED = /^(!!!|\?\?\?\+?|===[+!]{0,2}(?= +["']))(?: *([\p{L}\d_-]+)| +(?=["']))(.*)$/su;
const ATTRIBUTE = String.raw`[#.][\p{L}\p{N}_][\p{L}\p{N}_:./-]*|[\w-]+=(?:"[^"\n]*"|'[^'\n]*'|[^\s"'{}]+)`;
/** `{#id .class key=value}`. After a colon, as kramdown writes it, a bare word may stand there too. */
export const ATTRIBUTE_LIST = String.raw`\{(?::(?![:/])[^{}\n]{0,500}| {0,3}(?:${ATTRIBUTE}|data-[a-z-]+)(?:,? +(?:${ATTRIBUTE}|[a-z-]+)){0,20} {0,3})\}`;
const ATTRIBUTE_LINE = new RegExp(
  String.raw`^(?:${ATTRIBUTE_LIST}|\{::(?:options|nomarkdown)\b[^{}]*\}|\{:/\w*\})$`,
  "u",
);

/** The mark that a whole line is, of the forms that are no tags. `line` is trimmed. */
export function markOfLine(line: string, forms: readonly Form[]): Mark | undefined {
  const [, fence, fenceName = "", fenceRest = ""] = FENCED.exec(line) ?? [];
  if (fence) {
    const form = fence.startsWith(":") ? "colons" : "slashes";
    const role = fenceName + fenceRest === "" ? "close" : "open";
    return forms.includes(form) ? { form, role, name: fenceName, rest: fenceRest.trim() } : undefined;
  }
  const [, sign, name = "", rest = ""] = INDENTED.exec(line) ?? [];
  if (sign) return { form: "indented", role: "open", name, rest: rest.trim(), sign };
  const label = forms.includes("equals") ? /^={2,} +(.*[^=])$/s.exec(line)?.[1] : undefined;
  if (label) return { form: "equals", role: "open", name: "tab", rest: label };
  // The theme Book divides `columns` with it.
  if (forms.includes("shortcode") && line === "<--->")
    return { form: "shortcode", role: "alone", name: "column", rest: "" };
  if (!forms.includes("attributes") || !ATTRIBUTE_LINE.test(line)) return undefined;
  return { form: "attributes", role: "alone", name: "", rest: line };
}
