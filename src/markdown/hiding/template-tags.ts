// The `{% tags %}` of Liquid and Jinja, which GitBook has borrowed.
import { endOfMatch, type HiddenKind, type HiddenSpan, type Hider, spanIn } from "./hider.js";

type Language = {
  /** Tags that hide all up to their `end` tag. */
  readonly blocks: Readonly<Record<string, HiddenKind>>;
  /** Tags that show nothing, and have no `end` tag. */
  readonly statements: readonly string[];
  readonly runsInCode: boolean;
};

/** `name` is in lower case, and `rest` is what follows it. `to` is undefined if it lacks its last marks. */
type Tag = { readonly name: string; readonly rest: string; readonly from: number; readonly to: number | undefined };

/** A block that awaits its `end` tag: the tag that opens it, and then the one that starts each later branch. */
type Block = { readonly kind: HiddenKind; readonly branches: [Tag, ...Tag[]] };

/** `{{ "{%" }}` only prints the marks. `{#id .class}` is a list of attributes, and `${#list}` is the shell's. */
const OPENER =
  /\{\{-?\s*(?:"[^"\n]*"|'[^'\n]*')\s*-?\}\}|\{%[-+~]?\s*(#|\w+)|(?<![${])(\{#)(?![\w-][^{}#\n]{0,200}\})/g;
const END_OF_RAW = /\{%[-+]?\s*endraw\s*[-+]?%\}/g;

const BRANCHES = ["else", "elsif", "elif", "when"];

export const liquidTags = hiderFor({
  blocks: {
    comment: "comment",
    doc: "comment",
    if: "condition",
    unless: "condition",
    case: "condition",
    capture: "program",
    for: "program",
    tablerow: "program",
  },
  statements: ["#", "assign", "liquid"],
  runsInCode: true,
});

export const gitBookConditions = hiderFor({ blocks: { if: "condition" }, statements: [], runsInCode: false });

export function jinjaTags(runsInCode: boolean): Hider {
  return hiderFor({
    blocks: { if: "condition", for: "program", macro: "program", call: "program", set: "program" },
    statements: ["{#", "set", "do"],
    runsInCode,
  });
}

function hiderFor(language: Language): Hider {
  const names = [...Object.keys(language.blocks), ...language.statements.filter((name) => name !== "{#")];
  const hasJinjaComments = language.statements.includes("{#");
  return {
    mark: new RegExp(String.raw`\{%[-+~]?\s*(?:${names.join("|")})${hasJinjaComments ? "|\\{#" : ""}`, "i"),
    find: ({ source, prose }) => spansOf(language.runsInCode ? source : prose(), language, hasJinjaComments),
  };
}

function spansOf(source: string, { blocks, statements }: Language, hasJinjaComments: boolean): HiddenSpan[] {
  const spans: HiddenSpan[] = [];
  const open: Block[] = [];
  for (const tag of tagsIn(source, hasJinjaComments)) {
    const { name, rest, from, to } = tag;
    const inner = open.at(-1);
    const kind = Object.hasOwn(blocks, name) ? blocks[name] : undefined;
    if (inner && name === `end${inner.branches[0].name}`) {
      open.pop();
      spans.push(...hiddenPartsOf(source, inner, tag));
    } else if (inner?.kind === "comment" && kind !== "comment") {
      // Other tags need not pair up inside a comment.
    } else if (statements.includes(name) && (!kind || /^[^|]*=/.test(rest))) {
      spans.push(spanIn(source, "comment", from, to));
    } else if (kind) open.push({ kind, branches: [tag] });
    else if (BRANCHES.includes(name)) inner?.branches.push(tag);
  }
  const [unclosed] = open;
  return unclosed ? [...spans, spanIn(source, unclosed.kind, unclosed.branches[0].from, undefined)] : spans;
}

/** All of the block, unless `true` and `false` alone say which branch is shown. */
function hiddenPartsOf(source: string, { kind, branches }: Block, end: Tag): HiddenSpan[] {
  const [{ from }] = branches;
  const index = branches.findIndex((branch) => isTaken(branch) !== false);
  const taken = branches[index];
  if (!taken) return [spanIn(source, "comment", from, end.to)];
  if (!isTaken(taken)) return [spanIn(source, kind, from, end.to)];
  return [
    spanIn(source, "comment", from, taken.to),
    spanIn(source, "comment", (branches[index + 1] ?? end).from, end.to),
  ];
}

function isTaken({ name, rest }: Tag): boolean | undefined {
  if (name === "else") return rest === "" ? true : undefined;
  if (!/^(if|elsif|elif|unless)$/.test(name) || !/^(true|false)$/.test(rest)) return undefined;
  return (rest === "true") !== (name === "unless");
}

/** Those outside `{% raw %}`. A comment of Jinja's is a tag called `{#`. */
function* tagsIn(source: string, hasJinjaComments: boolean): Generator<Tag> {
  const scanner = new RegExp(OPENER);
  let mayHaveRaw = true;
  for (let found = scanner.exec(source); found; found = scanner.exec(source)) {
    const name = (found[1] ?? found[2])?.toLowerCase();
    if (name === undefined || (name === "{#" && !hasJinjaComments)) continue;
    const start = scanner.lastIndex;
    // A tag that lacks its `%}` must not swallow the next one, which may be the start of a comment.
    const end = endOfMatch(source, name === "{#" ? /#\}/g : /%\}|\{%(?!\})/g, start);
    const to = end !== undefined && source[end - 1] === "}" ? end : undefined;
    const rest = to === undefined ? "" : source.slice(start, to - 2).replace(/[-+~]$/, "");
    yield { name, rest: rest.trim(), from: found.index, to };
    if (end === undefined) return;
    scanner.lastIndex = to ?? start;
    if (name !== "raw" || !mayHaveRaw) continue;
    const endOfRaw = endOfMatch(source, END_OF_RAW, scanner.lastIndex);
    if (endOfRaw === undefined) mayHaveRaw = false;
    else scanner.lastIndex = endOfRaw;
  }
}
