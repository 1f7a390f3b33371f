import { bareUrl } from "../markdown/address.js";
import { quote, type Report } from "./diagnostic.js";
import { flagOf, listOf, textOf, type Word } from "./fields.js";
import type { Field } from "./yaml.js";

export const APPEARANCE_KEYS = ["language", "logo", "colour", "color", "properties", "old_urls"] as const;

/** The settings that change how a wiki looks, and nobody's access. */
export type Appearance = {
  readonly language: string;
  readonly logo: Word | null;
  readonly colour: string | null;
  /** Whether a page shows its front matter, as Obsidian does. Undefined follows the style of links. */
  readonly properties: boolean | undefined;
  /** In the form of `bareUrl`, in lower case. */
  readonly oldUrls: readonly string[];
};

type Fields = Readonly<Partial<Record<(typeof APPEARANCE_KEYS)[number], Field>>>;

export function readAppearance(fields: Fields, report: Report): Appearance {
  const matching = (field: Field | undefined, form: RegExp, example: string): Word[] =>
    listOf(field, report).filter(({ text, at }) => {
      if (form.test(text)) return true;
      const cause = `${quote(field?.key ?? "")} cannot be ${quote(text)}`;
      report.error(at, "unknown-value", cause, `write it like \`${field?.key}: ${example}\``);
      return false;
    });
  const logo = textOf(fields.logo, report);
  return {
    language: matching(fields.language, /^[a-z]{2,3}(-[a-z]{4})?(-[a-z]{2}|-\d{3})?$/i, "es")[0]?.text ?? "en",
    logo: fields.logo && logo !== undefined ? { text: logo, at: fields.logo.at } : null,
    colour: matching(fields.colour ?? fields.color, /^#([\da-f]{3}){1,2}$/i, '"#8250df"')[0]?.text ?? null,
    properties: flagOf(fields.properties, report),
    oldUrls: matching(fields.old_urls, /^https?:\/\/[^\s/]+\S*$/i, "[https://github.com/acme/app/wiki]").map(
      ({ text }) => bareUrl(text).toLowerCase(),
    ),
  };
}
