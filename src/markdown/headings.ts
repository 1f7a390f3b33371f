// Gives headings their anchors.
import type GithubSlugger from "github-slugger";
import { slug } from "github-slugger";
import type { MarkdownIt, Token } from "markdown-it";
import type { GeneratorName } from "../base/generator-names.js";
import { required } from "../base/invariant.js";
import type { AnchoredLines, Heading } from "./document.js";
import type { HeadingAttributes } from "./syntax/attributes.js";
import { fillContents } from "./syntax/contents.js";
import { plainText } from "./writer.js";

const unaccented = (text: string): string => text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "");
const dashed = (text: string, signs: RegExp): string => text.split(signs).filter(Boolean).join("-");

/** The tools that do not spell an anchor as GitHub does, and what they put before the number of a repeat. */
const SPELLINGS: Partial<Record<GeneratorName, { spell(text: string): string; beforeNumber?: string }>> = {
  mkdocs: {
    spell: (text) =>
      unaccented(text)
        .replace(/[^\w\s-]/g, "")
        .trim()
        .replace(/[\s-]+/g, "-"),
    beforeNumber: "_",
  },
  vitepress: {
    spell: (text) => dashed(unaccented(text), /[\s~`!@#$%^&*()\-_+=[\]{}|\\;:"'“”‘’<>,.?/]/).replace(/^\d/, "_$&"),
  },
  gitbook: {
    spell: (text) =>
      dashed(unaccented(text).replaceAll("&", " and ").replace(/['’]/g, ""), /[^\w.]/).replace(/^\d/, "id-$&"),
  },
  "azure-devops": { spell: (text) => text.replace(/\s/g, "-") },
};

type Context = {
  readonly markdown: MarkdownIt;
  readonly generator: GeneratorName | null;
  readonly slugger: GithubSlugger;
  readonly lineCount: number;
  /** False for text that is shown on other pages. */
  readonly setsIds: boolean;
};

type Found = {
  readonly token: Token;
  readonly inline: Token | undefined;
  readonly own: HeadingAttributes;
  readonly heading: Heading;
};

/**
 * Each heading gets the id that its author gave it, or else GitHub's, and the lines of its part of the text. It also
 * gets further anchors, as `aliases`, so that links which were written for another tool or an earlier version land on it.
 */
export function anchorHeadings(
  tokens: readonly Token[],
  context: Context,
): { headings: Heading[]; aliases: AnchoredLines[] } {
  const found = findHeadings(tokens, context);
  const headings = found.map(({ heading }) => heading);
  const aliases = aliasesOf(found, context);
  if (context.setsIds) {
    for (const { token, heading } of found) if (heading.id !== "") token.attrSet("id", heading.id);
    fillContents(
      tokens,
      found.flatMap(({ own, heading }) => (own.isUnlisted || heading.id === "" ? [] : heading)),
    );
  }
  return { headings, aliases };
}

function findHeadings(tokens: readonly Token[], { slugger, lineCount }: Context): Found[] {
  const opened = tokens.flatMap((token, index) =>
    token.type === "heading_open"
      ? { token, inline: withoutBadges(tokens[index + 1]), own: (token.meta ?? {}) as HeadingAttributes }
      : [],
  );
  // Ids that were asked for come first, so that no automatic one takes their place.
  const given = opened.map(({ own: { id } }) => (id !== undefined && take(slugger, id) ? id : undefined));
  const unfinished: { level: number; to: number }[] = [];
  return opened.map((each, index) => {
    const { token, inline } = each;
    const level = Number(token.tag.slice(1));
    const heading = {
      id: given[index] ?? slugger.slug(plainText(inline, true)),
      level,
      text: plainText(inline).trim(),
      from: required(token.map, "a heading's lines")[0],
      to: lineCount,
    };
    for (let last = unfinished.at(-1); last && last.level >= level; last = unfinished.at(-1)) {
      last.to = heading.from;
      unfinished.pop();
    }
    unfinished.push(heading);
    return { ...each, heading };
  });
}

function aliasesOf(found: readonly Found[], { markdown, generator, slugger, setsIds }: Context): AnchoredLines[] {
  const spelling = generator && SPELLINGS[generator];
  const repeats = new Map<string, number>();
  const toolAnchor = (text: string): string => {
    const id = spelling?.spell(text.toLowerCase()) ?? "";
    const count = repeats.get(id) ?? 0;
    repeats.set(id, count + 1);
    return count === 0 ? id : `${id}${spelling?.beforeNumber ?? "-"}${count}`;
  };
  return found.flatMap(({ token, own: { id, typed }, heading: { text, from, to } }) => {
    const wanted = [
      id === undefined ? spelling && toolAnchor(text) : slug(text),
      typed && slug(plainText(markdown.parseInline(typed, {})[0], true)),
    ];
    const ids = wanted.flatMap((each) => (each && take(slugger, each) ? each : []));
    if (setsIds && ids.length > 0) token.meta = { ...token.meta, aliases: ids };
    return ids.map((alias) => ({ id: alias, from, to }));
  });
}

/** False if the id is in use. */
function take({ occurrences }: GithubSlugger, id: string): boolean {
  if (Object.hasOwn(occurrences, id)) return false;
  occurrences[id] = 0;
  return true;
}

/** A badge is no part of a heading's name. */
function withoutBadges(inline: Token | undefined): Token | undefined {
  const start = inline?.children?.findIndex(({ content }) => content === '<span class="inline-badge">') ?? -1;
  if (!inline?.children || start <= 0) return inline;
  const children = inline.children.slice(0, start);
  const last = children.pop();
  return Object.assign(Object.create(inline), {
    children: [...children, { ...last, content: last?.content.trimEnd() }],
  });
}
