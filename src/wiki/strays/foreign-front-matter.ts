// Front matter that Gatefold shows as text: in TOML or JSON, or with a slip in its fences.

import { quote, Report } from "../../base/diagnostic.js";
import { placeInBody } from "../../dialects/common/lines.js";
import { isRestriction, type Page } from "../../model/page.js";
import { parseToml } from "../../model/toml.js";
import { type Field, foldKey, parseYaml } from "../../model/yaml.js";
import { straysInKeys } from "./keys.js";
import type { BodyStray, StrayContext } from "./stray.js";

const CODE = "misplaced-front-matter";
const MAX_CHARACTERS = 20_000;

export function foreignFrontMatter(page: Page, context: StrayContext): BodyStray[] {
  const start = page.body.slice(0, MAX_CHARACTERS);
  const indexOf = (key: string): number => start.slice(0, Math.max(0, start.indexOf(key))).split("\n").length - 1;
  const fix = "write it as `key: value` lines, between two `---` lines at the very top of the file";
  const strays = foreignFields(start, page).flatMap((field): BodyStray[] => {
    const index = indexOf(field.key);
    if (!isRestriction(field) || context.ownKeys.has(foldKey(field.key))) {
      return straysInKeys([field], { ...context, strict: null }).map((stray) => ({ ...stray, index }));
    }
    const cause = `${quote(field.key)} has no effect here, since only YAML between \`---\` lines is front matter`;
    return [{ kind: "near-miss", index, code: CODE, cause, fix }];
  });
  if (strays.length > 0 || !context.strict || page.bodyLine > 1 || !resemblesFrontMatter(start)) return strays;
  const cause = "this looks like front matter, but is not read as that";
  return [{ kind: "unlisted", index: 0, code: CODE, cause, fix: `${fix}; if it is text, put a heading above it` }];
}

function foreignFields(start: string, page: Page): readonly Field[] {
  const toml = /^\s*\+\+\+\w*[ \t]*\n(.*?)\n\+\+\+/s.exec(start)?.[1];
  const json = /^\s*(?:;;;\s*)?(\{\s*["'\w][^\n]*\}|\{\s*["'\w].*?\n\})[ \t]*(?:\n|$)/s.exec(start)?.[1];
  const bareJson = /^\s*;;;\n(\s*".*?)\n;;;/s.exec(start)?.[1];
  const text = toml ?? json ?? (bareJson && `{${bareJson}}`);
  // If it does not parse, its lines are still checked one by one.
  const value = text && (toml === undefined ? parseYaml : parseToml)(text, placeInBody(page, 0), new Report());
  return value && value.kind === "map" ? value.fields : [];
}

/** Whether a page starts with lines of keys or between fences, whatever the keys and the fences are. */
function resemblesFrontMatter(start: string): boolean {
  const lines = (start.trimStart().split(/\n\s*\n/)[0] ?? "").split("\n");
  const isFence = (line: string): boolean => line.length < 8 && /[-+*=:;!].?[-+*=:;!]|^[–—]|^[`~]{3}$/.test(line);
  const isKey = (line: string): boolean => /^[^\p{Lu}#>*<[(|]?\p{Ll}\S{0,30}(?:\s?[:=](?![/:\d])|：)/u.test(line);
  const [first = "", second = ""] = lines;
  if (first.startsWith("<!--")) return false;
  if (/^(```|~~~)/.test(first))
    return first.length === 3 && (/^-|^[\w-]+:(?!\/)/.test(second) || lines.some((line) => /^--/.test(line)));
  // With no fence at all, a sentence or an address after the colon makes it a line of text.
  const isSetting = isKey(first) && !/:\/\/|:(\s+\p{L}+){2}/u.test(first);
  return isSetting || (isFence(first) && lines.slice(1).some((line) => isKey(line) || isFence(line)));
}
