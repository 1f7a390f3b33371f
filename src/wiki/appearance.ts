import { quote, type Report } from "../base/diagnostic.js";
import { bareUrl } from "../markdown/address.js";
import { choiceOf, flagOf, listOf, textOf, type Word } from "../model/fields.js";
import type { APPEARANCE_KEYS, Appearance } from "../model/settings.js";
import type { Field } from "../model/yaml.js";

type Fields = Readonly<Partial<Record<(typeof APPEARANCE_KEYS)[number], Field>>>;

export function readAppearance(fields: Fields, hasGenerator: boolean, report: Report): Appearance {
  const matching = (field: Field | undefined, form: RegExp, example: string): Word[] => {
    if (!field) return [];
    return listOf(field, report).filter(({ text, at }) => {
      if (form.test(text)) return true;
      const cause = `${quote(field.key)} cannot be ${quote(text)}`;
      report.error(at, "unknown-value", cause, `write it like \`${field.key}: ${example}\``);
      return false;
    });
  };
  const logo = textOf(fields.logo, report);
  return {
    language: matching(fields.language, /^[a-z]{2,3}(-[a-z]{4})?(-[a-z]{2}|-\d{3})?$/i, "es")[0]?.text ?? "en",
    logo: fields.logo && logo !== undefined ? { text: logo, at: fields.logo.at } : null,
    colour: matching(fields.colour ?? fields.color, /^#([\da-f]{3}){1,2}$/i, '"#8250df"')[0]?.text ?? null,
    properties: flagOf(fields.properties, report),
    oldUrls: matching(fields.old_urls, /^https?:\/\/[^\s/]+\S*$/i, "[https://github.com/acme/app/wiki]").map(
      ({ text }) => bareUrl(text).toLowerCase(),
    ),
    titles: choiceOf(fields.titles, ["heading", "file"], report) ?? (hasGenerator ? "heading" : "file"),
    layout: choiceOf(fields.layout, ["docs", "wiki"], report) ?? (hasGenerator ? "docs" : "wiki"),
    embeds: matching(fields.embeds, /^[a-z\d-]+(\.[a-z\d-]+)+$/i, "[www.youtube.com]").map(({ text }) =>
      text.toLowerCase(),
    ),
  };
}
