import { quote } from "../../base/diagnostic.js";
import { descendants, element, hasTag, type MarkupNode, unconverted } from "../markup-tree.js";
import type { Conversion } from "../model.js";
import { parseFormat } from "./formats.js";
import { withMembers } from "./group.js";
import { aclOf, type Instruction, splitHeader } from "./header.js";
import type { CategoryMarks } from "./languages.js";
import type { MoinPage } from "./store.js";
import { linkTo, type MoinContext, resolvePage } from "./targets.js";

type ConversionSettings = {
  readonly defaultFormat: string;
  readonly isGroup: boolean;
  readonly category: CategoryMarks;
  isPrincipal(name: string): boolean;
};

/** Instructions that are converted. Any other is shown as it was written. */
const CONVERTED = /^(acl|format|language|pragma|redirect|#)$/;

export function convertPage(
  page: MoinPage,
  text: string,
  context: MoinContext,
  settings: ConversionSettings,
): Conversion {
  const { links } = context;
  const { instructions, body } = splitHeader(text);
  const instruction = (name: string): string | undefined => instructions.findLast(({ verb }) => verb === name)?.value;
  const frontMatter: Record<string, unknown> = { acl: aclOf(instructions) };
  const language = instruction("language") ?? "";
  if (/^[a-z]{2,3}(-[a-z]{2})?$/i.test(language) && language !== "en") frontMatter.lang = language;
  const description = instructions.find(({ verb, value }) => verb === "pragma" && /^description\s/i.test(value));
  frontMatter.description = description?.value.replace(/^\S+\s+/, "");

  const redirect = instruction("redirect");
  const target = redirect ? finalTarget(redirect, context) : undefined;
  frontMatter.redirect = target && `/${links.newNameOf(target)}`;

  return {
    frontMatter,
    oldNames: [...page.formerNames, ...renamedFrom(instructions), page.name.replaceAll(" ", "_")],
    accessNotes: ignoredAcls(instructions, body),
    parse(): MarkupNode[] {
      const content = parseFormat(instruction("format") ?? settings.defaultFormat, body, context);
      const linked = [...descendants(content)].flatMap(({ attributes }) => attributes.page ?? []);
      frontMatter.tags = categoriesOf(body, linked, settings.category);
      const names = {
        isKnown: settings.isPrincipal,
        hasPage: (name: string) => links.page(name, [name]).attributes.wiki === name,
      };
      return [
        ...preamble(instructions),
        ...(redirect ? [element("p", ["This page has moved to ", ...linkTo(redirect, null, context), "."])] : []),
        ...(settings.isGroup ? withMembers(content, names) : content),
        ...unlinkedFiles(page, content, context, settings.isGroup),
      ];
    },
  };
}

/** The engine leaves this comment in a page that it renames. */
function renamedFrom(instructions: readonly Instruction[]): string[] {
  return instructions.flatMap(({ line }) => /^## page was renamed from (.+)$/.exec(line)?.[1]?.trim() ?? []);
}

/** A category needs no page of its own, and is named in the last lines. `linked` are the pages that the text links to. */
function categoriesOf(body: string, linked: readonly string[], { before, after }: CategoryMarks): string[] {
  const name = String.raw`${before}[\p{L}\p{N}_/]{1,200}${after}`;
  const line = body.trimEnd().split("\n").at(-1) ?? "";
  const lastLine = new RegExp(String.raw`^(\[\[)?${name}`, "u").test(line) ? line : "";
  const footer = /\n-{4,}\s((?:(?!\n-{4})[\s\S]){0,2000})$/.exec(`\n${body.slice(-3000)}`)?.[1] ?? lastLine;
  const named = footer.match(new RegExp(String.raw`(?<![\p{L}\p{N}_!\x60])${name}(?![\p{L}\p{N}_/])`, "gu")) ?? [];
  const category = new RegExp(
    String.raw`^${before}(?!Template$|Vorlage$)(${before && String.raw`(?!\p{Ll})`}\p{L}[^\s,#]*)${after}$`,
    "u",
  );
  const names = new Set([...named, ...linked.filter((each) => footer.includes(each))]);
  return [...names].flatMap((each) => category.exec(each)?.[1] ?? []);
}

/** Undefined where the redirects end at no page, or never end. */
function finalTarget(typed: string, context: MoinContext): string | undefined {
  const first = resolvePage(withoutAnchor(typed), context);
  const seen = new Set([context.links.oldName]);
  for (let name = first; !seen.has(name); ) {
    seen.add(name);
    const page = context.links.find(name);
    if (!page) return undefined;
    const next = splitHeader(page.text()).instructions.findLast(({ verb }) => verb === "redirect")?.value;
    if (!next) return first;
    name = withoutAnchor(next);
  }
  return undefined;
}

function withoutAnchor(target: string): string {
  return target.replace(/#.*/s, "");
}

function preamble(instructions: readonly Instruction[]): MarkupNode[] {
  const remarks = instructions.filter(({ verb }) => verb === "#" || verb === "pragma");
  return [
    element("div", [element("comment", [remarks.map(({ value }) => value).join("\n")])]),
    ...instructions.filter(({ verb }) => !CONVERTED.test(verb)).map(({ line }) => element("p", [unconverted(line)])),
  ];
}

/** A list of the files that the text does not link to, which the engine showed on a page of its own. */
function unlinkedFiles(
  page: MoinPage,
  content: readonly MarkupNode[],
  { links }: MoinContext,
  isGroup: boolean,
): MarkupNode[] {
  const used = new Set(Array.from(descendants(content), (node) => node.attributes[hasTag(node, "a") ? "href" : "src"]));
  const items = page.files
    .map(({ name }) => element("a", [name], { href: links.fileUrl(page.name, name) }))
    .filter(({ attributes }) => !used.has(attributes.href))
    .map((link) => element("li", [link]));
  return items.length > 0 && page.live ? [element("h2", ["Attachments"]), element(isGroup ? "ol" : "ul", items)] : [];
}

/** Notes on `#acl` lines that the engine ignored. Their author may believe that the page is restricted. */
function ignoredAcls(instructions: readonly Instruction[], body: string): string[] {
  const misspelt = instructions.filter(({ verb }) => /^acl./.test(verb)).map(({ line }) => line);
  const late = /^\s*#acl\s.*/i.exec(body)?.[0].trim();
  return [...misspelt, ...(late ? [late] : [])].map(
    (line) => `MoinMoin did not read ${quote(line)} as an ACL, so it is kept as text.`,
  );
}
