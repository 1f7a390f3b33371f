import { baseName, folderOf } from "../../base/paths.js";
import { urlOf } from "../../base/url.js";
import { PUB_URL, SCRIPT_URL, type TwikiContext, type VariableParameters } from "./context.js";
import { include } from "./includes.js";

/** Gives TWiki markup, or undefined to leave the call as source. */
type BuiltIn = (parameters: VariableParameters, context: TwikiContext, asSource: () => string) => string | undefined;

const COLOURS =
  "AQUA BLACK BLUE BROWN GRAY GREEN LIME MAROON NAVY OLIVE ORANGE PINK PURPLE RED SILVER TEAL WHITE YELLOW";
/** These are dropped: the new page has its own table of contents and colours, and includes.ts reads the marks of its parts. */
const SILENT =
  `${COLOURS} ${COLOURS.replace(/\w+/g, "$&BG")} ENDBG ENDCOLOR NOTOC STARTINCLUDE STOPINCLUDE STARTSECTION ENDSECTION STOPSECTION SCRIPTSUFFIX`.split(
    " ",
  );

const FIXED = {
  ...Object.fromEntries(SILENT.map((name) => [name, ""])),
  ...{ BR: "<br />", VBAR: "&#124;", CARET: "&#94;", BULLET: "•" },
  ...{
    BB: "<br />•",
    BB2: "<br />&nbsp;&nbsp;•",
    BB3: "<br />&nbsp;&nbsp;&nbsp;•",
    BB4: "<br />&nbsp;&nbsp;&nbsp;&nbsp;•",
  },
  ...{ H: "ℹ️", I: "💡", M: "➡️", N: "🆕", P: "✏️", Q: "❓", S: "⭐", T: "💡", U: "🔄", X: "⚠️", Y: "✔️" },
  ...{ PUBURL: PUB_URL, PUBURLPATH: PUB_URL },
};

const script: BuiltIn = ({ first }) => (first ? `${SCRIPT_URL}/${first}` : SCRIPT_URL);
const attachments: BuiltIn = (_, { web, topic }) => `${PUB_URL}/${web}/${topic}`;

export const BUILT_INS: ReadonlyMap<string, BuiltIn> = new Map<string, BuiltIn>([
  ...Object.entries(FIXED).map(([name, text]): [string, BuiltIn] => [name, () => text]),
  ["WEB", (_, { web }) => web],
  ["TOPIC", (_, { topic }) => topic],
  ...["BASE", "INCLUDING"].flatMap((prefix): [string, BuiltIn][] => [
    [`${prefix}WEB`, (_, { links }) => folderOf(links.oldName)],
    [`${prefix}TOPIC`, (_, { links }) => baseName(links.oldName)],
  ]),
  ["SPACEDTOPIC", (_, { topic }) => spaceOut(topic).replaceAll(" ", "%20*")],
  ["ENCODE", encode],
  ["URLENCODE", encode],
  ["INTURLENCODE", ({ first }) => first],
  ["NOP", ({ first }) => first || "<nop>"],
  ["VAR", ({ first, named }, { variable }) => (named.size === 0 ? variable(first) : undefined)],
  ["SCRIPTURL", script],
  ["SCRIPTURLPATH", script],
  ["ATTACHURL", attachments],
  ["ATTACHURLPATH", attachments],
  ["ICONURL", iconUrl],
  ["ICONURLPATH", iconUrl],
  ["ICON", (parameters, context) => iconUrl(parameters, context)?.replace(/.+/, '<img src="$&" alt="" />')],
  ["TOC", ({ first }, { topic }) => (first === "" || first === topic ? "" : undefined)],
  ["SPACEOUT", ({ first }) => spaceOut(first)],
  ["FORMFIELD", ({ first, named }, { fieldOf }) => (named.size === 0 ? fieldOf(first) : undefined)],
  ["MAKETEXT", makeText],
  ["IF", condition],
  ["INCLUDE", include],
  ["TWISTY", ({ named }) => `<details><summary>${named.get("link") ?? named.get("showlink") ?? "More"}</summary>`],
  ["ENDTWISTY", () => "</details>"],
]);

function iconUrl({ first }: VariableParameters, { links }: TwikiContext): string | undefined {
  const paths = ["TWiki/TWikiDocGraphics", "System/DocumentGraphics"].flatMap((page) =>
    [`${first}.gif`, `${first}.png`].filter((name) => links.hasFile(page, name)).map((name) => `${page}/${name}`),
  );
  return paths[0] && `${PUB_URL}/${paths[0]}`;
}

function spaceOut(wikiWord: string): string {
  return wikiWord.replace(/(?<=[\p{Ll}\d])(?=\p{Lu})/gu, " ");
}

function encode({ first, named }: VariableParameters, { stash }: TwikiContext): string | undefined {
  const type = named.get("type") ?? "url";
  if (stash.hasNode(first)) return undefined;
  if (type === "url") return urlOf("", first).slice(1);
  if (!/^(entity|entities|html|safe)$/.test(type)) return undefined;
  return first.replace(/[%[\]@_*=|<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function makeText({ first, named }: VariableParameters): string {
  const values = named.get("args")?.split(",") ?? [];
  return (first || (named.get("string") ?? ""))
    .replace(/\[_(\d+)\]/g, (_, number: string) => values[Number(number) - 1]?.trim() ?? "")
    .replace(/~([[\]])|&(?=[A-Za-z](?!\w*;))/g, "$1");
}

/** Only a comparison of two fixed texts, or a preference that is set. The rest depend on who asks, and how. */
function condition({ first, named }: VariableParameters, { stash, variable }: TwikiContext): string | undefined {
  const [, left, operator, right] = /^\s*'([^']*)'\s*(!?=)\s*'([^']*)'\s*$/.exec(first) ?? [];
  const isSet = variable(/^\s*defined\s+'?(\w+)'?\s*$/.exec(first)?.[1] ?? "") !== undefined;
  if (stash.hasNode(first) || (!operator && !isSet)) return undefined;
  const text = named.get(isSet || (left === right) === (operator === "=") ? "then" : "else") ?? "";
  return /\$(perce?nt|dollar|quot|n\b)/.test(text) ? undefined : text;
}
