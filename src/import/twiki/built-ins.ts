import { element } from "../markup-tree.js";
import { PUB_URL, SCRIPT_URL, type TwikiContext, topicName } from "./context.js";

export type VariableParameters = { readonly first: string; readonly named: ReadonlyMap<string, string> };

/** Gives TWiki markup, or undefined to leave the call as source. */
type BuiltIn = (parameters: VariableParameters, context: TwikiContext, asSource: () => string) => string | undefined;

const COLOURS =
  "AQUA BLACK BLUE BROWN GRAY GREEN LIME MAROON NAVY OLIVE ORANGE PINK PURPLE RED SILVER TEAL WHITE YELLOW";
/** These are dropped: the new page has its own table of contents and colours, and is included whole or by heading. */
const SILENT = `${COLOURS} ENDCOLOR NOTOC STARTINCLUDE STOPINCLUDE STARTSECTION ENDSECTION SCRIPTSUFFIX`.split(" ");

const FIXED = {
  ...Object.fromEntries(SILENT.map((name) => [name, ""])),
  ...{ BR: "<br />", VBAR: "&#124;", CARET: "&#94;", BULLET: "•", NOP: "<nop>" },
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
  ...["WEB", "BASEWEB", "INCLUDINGWEB"].map((name): [string, BuiltIn] => [name, (_, { web }) => web]),
  ...["TOPIC", "BASETOPIC", "INCLUDINGTOPIC"].map((name): [string, BuiltIn] => [name, (_, { topic }) => topic]),
  ["SCRIPTURL", script],
  ["SCRIPTURLPATH", script],
  ["ATTACHURL", attachments],
  ["ATTACHURLPATH", attachments],
  ["ICONURL", iconUrl],
  ["ICONURLPATH", iconUrl],
  ["ICON", (parameters, context) => iconUrl(parameters, context)?.replace(/.+/, '<img src="$&" alt="" />')],
  ["TOC", ({ first }, { topic }) => (first === "" || first === topic ? "" : undefined)],
  ["SPACEOUT", ({ first }) => first.replace(/(?<=[\p{Ll}\d])(?=\p{Lu})/gu, " ")],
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

function include(
  { first, named }: VariableParameters,
  context: TwikiContext,
  asSource: () => string,
): string | undefined {
  const { links, stash } = context;
  const name = topicName(first, context);
  const page = first === "" || stash.hasNode(first) ? undefined : links.find(name);
  if (!page) return undefined;
  const section = named.get("section");
  const heading = section === undefined ? "" : sectionHeading(page.text(), section);
  const isPlain = [...named.keys()].every((key) => ["section", "warn"].includes(key));
  const included = isPlain && heading !== undefined ? links.include(name, heading) : null;
  return stash.node(included ?? element("span", [...stash.restoreNodes(asSource()), " ", links.page(name, [first])]));
}

/** The heading that a named section starts with, if it starts with one. */
function sectionHeading(text: string, section: string): string | undefined {
  const starts = text.matchAll(/%STARTSECTION\{\s*(?:name=)?"([^"]*)"\s*\}%\s*---+\++(?:!!)?([^\n%<[]+)$/gm);
  return [...starts].find(([, name]) => name === section)?.[2]?.trim();
}
