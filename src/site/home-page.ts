// A home page of VitePress keeps its text in front matter, under `hero` and `features`.
import { fieldsOf } from "../generators/common/settings-file.js";
import type { Lines } from "../markdown/lines.js";
import type { Page } from "../model/page.js";
import type { Field, Value } from "../model/yaml.js";

/** That text as Markdown, with the lines of the file that it comes from. Undefined for any other page. */
export function homeTextOf({ own }: Page): Lines | undefined {
  if (textAt(own, "layout") !== "home") return undefined;
  const [hero, features] = [valueAt(own, "hero"), itemsOf(valueAt(own, "features"))];
  const parts = [
    ...(hero ? heroBlocks(fieldsOf(hero)).map((text) => ({ text, at: hero.at })) : []),
    ...features.flatMap((feature) => featureBlocks(fieldsOf(feature)).map((text) => ({ text, at: feature.at }))),
  ].filter(({ text }) => text !== "");
  return { text: parts.flatMap(({ text }) => [text, ""]), numbers: parts.flatMap(({ at }) => [at.line, at.line]) };
}

function heroBlocks(hero: readonly Field[]): string[] {
  const [name, text] = [textAt(hero, "name"), textAt(hero, "text")];
  const image = fieldsOf(valueAt(hero, "image"));
  const picture = textAt(hero, "image") || textAt(image, "src") || textAt(image, "light");
  const actions = itemsOf(valueAt(hero, "actions"))
    .map(fieldsOf)
    .map((action) => linked(textAt(action, "text"), action));
  return [
    name && `# ${name}`,
    picture && `![${textAt(image, "alt")}](<${picture}>){width=160}`,
    text && `**${text}**`,
    textAt(hero, "tagline"),
    actions.filter(Boolean).join(" · "),
  ];
}

function featureBlocks(feature: readonly Field[]): string[] {
  // An icon is an emoji, a picture or SVG. Only the first kind is text.
  const icon = textAt(feature, "icon").replace(/^<.*/, "");
  const title = `${icon} ${linked(textAt(feature, "title"), feature)}`.trim();
  return [title && `## ${title}`, textAt(feature, "details")];
}

function linked(text: string, fields: readonly Field[]): string {
  const link = textAt(fields, "link");
  return text && link ? `[${text}](<${link}>)` : text;
}

function valueAt(fields: readonly Field[], name: string): Value | undefined {
  return fields.find(({ key }) => key === name)?.value;
}

/** On one line. */
function textAt(fields: readonly Field[], name: string): string {
  const value = valueAt(fields, name);
  return value?.kind === "text" ? value.text.replace(/\s+/g, " ").trim() : "";
}

function itemsOf(value: Value | undefined): readonly Value[] {
  return value?.kind === "list" ? value.items : [];
}
