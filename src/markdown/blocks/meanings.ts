// What each tool's marks mean, as one of a few things of Gatefold's own.
import type { GeneratorName } from "../../base/generator-names.js";
import { type Html, html } from "../../base/html.js";
import { type Arguments, argumentsOf, firstOf, unquote } from "./arguments.js";
import { PLAIN_BOXES } from "./kinds.js";
import type { Mark } from "./marks.js";

/** Without a `title` it is named after its kind. With "" it has none. */
export type Box = { readonly is: "box"; readonly kind: string; readonly title?: string; readonly fold?: Fold };
type Fold = "open" | "closed";

export type Meaning =
  | Box
  /** `key` finds its label in the set. */
  | {
      readonly is: "tab";
      readonly label?: string;
      readonly key?: string;
      readonly isFirstShown?: boolean;
      readonly startsSet?: boolean;
    }
  /** `labels` are by key, or by position. In a group of code, each fence is a tab. */
  | { readonly is: "tabs"; readonly labels?: ReadonlyMap<string, string>; readonly ofCode?: true }
  | { readonly is: "element"; readonly tag: string; readonly className?: string; readonly caption?: string }
  /** Its body is code, and `info` is what a fence would say of it. */
  | { readonly is: "code"; readonly info: string }
  /** The opener and the closer become raw HTML, which is sanitised like the author's own. */
  | { readonly is: "html"; readonly open: Html; readonly close?: Html; readonly isBlock?: true }
  | { readonly is: "contents" }
  /** It only lays its content out. */
  | { readonly is: "plain" };

type Vocabulary = Readonly<Record<string, (given: Arguments) => Meaning | undefined>>;

const YOUTUBE = "https://www.youtube.com/embed/";
const PLAIN: Meaning = { is: "plain" };
const named = (
  names: string | Iterable<string>,
  read: (given: Arguments, name: string) => Meaning | undefined,
): Vocabulary =>
  Object.fromEntries(
    Array.from(typeof names === "string" ? names.split(" ") : names, (name) => [name, (given) => read(given, name)]),
  );
const plain = (names: string): Vocabulary => named(names, () => PLAIN);
const isSet = (given: Arguments, name: string): boolean =>
  given.bare.includes(name) || given.named.get(name) === "true";

function box(given: Arguments, kind = firstOf(given, "type", "style", "color", "context", "kind")): Box {
  const [first = "", second] = given.bare;
  const isKind = PLAIN_BOXES.has(first.toLowerCase());
  const title = firstOf(given, "title", "header", "label") ?? (isKind ? second : undefined);
  return { is: "box", kind: kind ?? (isKind ? first : "note"), title };
}

function details(given: Arguments): Box {
  const title = firstOf(given, "summary", "title") ?? given.bare.find((word) => word !== "open");
  return { is: "box", kind: "details", title, fold: isSet(given, "open") ? "open" : "closed" };
}

function tab(given: Arguments): Meaning {
  const key = firstOf(given, "value");
  const label = firstOf(given, "label", "title", "header", "name", "tabname") ?? (key ? undefined : given.bare[0]);
  return { is: "tab", label, key, isFirstShown: isSet(given, "default") || isSet(given, "selected") };
}

/** Docusaurus lists `values={[{label: "Mac", value: "mac"}]}`, and Hugo's Hextra `items="Mac,Linux"`. */
function tabs(given: Arguments): Meaning {
  const items = firstOf(given, "items")?.split(",") ?? [];
  const values = Array.from(given.named.get("values")?.matchAll(/\{([^{}]*)\}/g) ?? [], ([, fields = ""]) => {
    const field = (name: string): string => new RegExp(`\\b${name}["']?:\\s*(["'])(.*?)\\1`).exec(fields)?.[2] ?? "";
    return [field("value"), field("label")] as const;
  });
  return { is: "tabs", labels: new Map([...items.map((item, index) => [String(index), item] as const), ...values]) };
}

function attributes(values: Readonly<Record<string, string | undefined>>): Html {
  return html`${Object.entries(values).map(([name, value]) => value !== undefined && html` ${name}="${value}"`)}`;
}

function picture(given: Arguments): Html {
  const [src, alt, width, height] = [["src", "img", "sources"], ["alt"], ["width"], ["height"]].map((names) =>
    firstOf(given, ...names),
  );
  return html`<img${attributes({ src: src ?? given.bare[0], alt, width, height })}>`;
}

function figure(given: Arguments): Meaning {
  const [href, title] = [firstOf(given, "link"), firstOf(given, "title")];
  const words = [firstOf(given, "caption"), firstOf(given, "attr")].filter(Boolean).join(" ");
  const caption = (title || words) && html`<figcaption>${title && html`<b>${title}</b> `}${words}</figcaption>`;
  const shown = href ? html`<a href="${href}">${picture(given)}</a>` : picture(given);
  return { is: "html", open: html`<figure>${shown}${caption}</figure>`, isBlock: true };
}

function link(href: string | undefined, text = href): Meaning {
  return href === undefined ? PLAIN : { is: "html", open: html`<a href="${href}">${text}</a>` };
}

function linkAround(given: Arguments): Meaning {
  const href = firstOf(given, "to", "href", "relref", "url", "link");
  return { is: "html", open: html`<a${attributes({ href })}>`, close: html`</a>` };
}

/** The sanitiser makes it a player if `embeds` allows that, and a link if not. */
function frame(src: string | undefined, given: Arguments): Meaning {
  return { is: "html", open: html`<iframe${attributes({ src, title: firstOf(given, "title", "caption") })}></iframe>` };
}

const player = (start: string) => (given: Arguments) =>
  frame(start + (firstOf(given, "id") ?? given.bare[0] ?? ""), given);

function badge(given: Arguments): Meaning {
  const text = [firstOf(given, "text", "title", "content"), firstOf(given, "value")].filter(Boolean).join(" ");
  return { is: "html", open: html`<span class="inline-badge">${text}`, close: html`</span>` };
}

/** Its title and subtitle, above its content. */
function card(given: Arguments): Meaning {
  if (isSet(given, "code")) return { is: "code", info: firstOf(given, "lang") ?? "" };
  const [href, src] = [firstOf(given, "link", "url", "href", "to"), firstOf(given, "image")];
  const title = [firstOf(given, "header"), firstOf(given, "title", "text")].filter(Boolean).join(" ");
  const name = href ? html`<a href="${href}">${title || href}</a>` : title && html`<b>${title}</b>`;
  const parts = [src && html`<img src="${src}">`, name, firstOf(given, "subtitle", "description")].filter(Boolean);
  return parts.length > 0 ? { is: "html", open: html`${parts.map((part) => html`${part} `)}` } : PLAIN;
}

/** GitBook keeps what matters of an API's method, parameter or response in the arguments. */
const apiPart =
  (...names: readonly string[]) =>
  (given: Arguments): Meaning => {
    const code = names.flatMap((name) => firstOf(given, name) ?? []).join(" ");
    return code ? { is: "html", open: html`<code>${code}</code> ${firstOf(given, "summary", "description")}` } : PLAIN;
  };

function folderInTree(given: Arguments): Meaning {
  return { is: "html", open: html`<ul><li>${firstOf(given, "name")}`, close: html`</li></ul>`, isBlock: true };
}

const image = (given: Arguments): Meaning => ({ is: "html", open: picture(given) });

const highlight = ({ bare: [language = "", ...options] }: Arguments): Meaning => ({
  is: "code",
  info: [language, ...options].join(" "),
});

/** Names are in lower case. Hugo's come from its own shortcodes and from the themes Book, Docsy, Hextra and Relearn. */
const TAGS: Partial<Record<GeneratorName, Vocabulary>> = {
  docusaurus: {
    tabs,
    tabitem: tab,
    details,
    admonition: (given) => box(given),
    link: linkAround,
    codeblock: (given) => ({
      is: "element",
      tag: "figure",
      className: "titled-code",
      caption: firstOf(given, "title"),
    }),
    tocinline: () => ({ is: "contents" }),
    reactplayer: (given) => frame(firstOf(given, "url", "src"), given),
    liteyoutubeembed: player(YOUTUBE),
    ...named("themedimage image", image),
    ...plain("doccardlist fragment"),
  },
  vitepress: { badge, ...plain("clientonly content") },
  gitbook: {
    tabs,
    tab,
    hint: (given) => ({ ...box(given), title: "" }),
    code: (given) => ({ is: "element", tag: "figure", className: "titled-code", caption: firstOf(given, "title") }),
    stepper: () => ({ is: "element", tag: "ol", className: "steps" }),
    step: () => ({ is: "element", tag: "li" }),
    embed: (given) => frame(firstOf(given, "url"), given),
    file: (given) =>
      link(firstOf(given, "src"), firstOf(given, "caption") ?? firstOf(given, "src")?.replace(/.*\//, "")),
    "page-ref": (given) => link(firstOf(given, "page")),
    update: (given) => ({ is: "box", kind: "note", title: firstOf(given, "date") ?? "" }),
    "code-tabs": tabs,
    "code-tabs-item": tab,
    ...named("swagger api-method", apiPart("method", "baseurl", "host", "path")),
    ...named("swagger-parameter api-method-parameter", apiPart("name", "type")),
    ...named("swagger-response api-method-response-example", apiPart("status", "httpcode")),
    ...plain("content-ref columns column updates raw swagger-description"),
    ...plain("api-method-summary api-method-description api-method-spec api-method-request api-method-response"),
    ...plain("api-method-headers api-method-path-parameters api-method-query-parameters api-method-body-parameters"),
    ...plain("api-method-form-data-parameters api-method-response-example-description"),
  },
  jekyll: { highlight },
  mdbook: { tabs, tab },
  hugo: {
    figure,
    highlight,
    badge,
    // Docsy disables a tab to put a caption before the others.
    tab: (given) => (isSet(given, "disabled") ? PLAIN : tab(given)),
    button: linkAround,
    youtube: player(YOUTUBE),
    vimeo: player("https://player.vimeo.com/video/"),
    ...named("tweet x", (given) =>
      link(`https://x.com/${firstOf(given, "user") ?? "i"}/status/${firstOf(given, "id") ?? given.bare[0]}`),
    ),
    toc: () => ({ is: "contents" }),
    mermaid: () => ({ is: "code", info: "mermaid" }),
    ...named("katex math", () => ({ is: "code", info: "math" })),
    ...named("tabs tabpane", tabs),
    ...named("details expand", details),
    ...named("hint alert callout pageinfo", (given) => ({ ...box(given), title: box(given).title ?? "" })),
    ...named("notice admonition", (given) => box(given)),
    ...named("note tip info warning caution important", box),
    ...named("img image", image),
    ...named("card blocks/feature hextra/feature-card hextra/hero-button", card),
    "filetree/folder": folderInTree,
    "filetree/file": (given) => ({
      is: "html",
      open: html`<ul><li>${firstOf(given, "name")}</li></ul>`,
      isBlock: true,
    }),
    ...plain("columns steps cards cardpane section children icon filetree/container"),
    ...plain("blocks/cover blocks/lead blocks/section blocks/link-down"),
    ...plain("hextra/feature-grid hextra/hero-badge hextra/hero-headline hextra/hero-subtitle"),
  },
};

/** Undefined for a block that neither Gatefold nor the tool knows. */
export function meaningOf(mark: Mark, generator: GeneratorName | null): Meaning | undefined {
  const name = mark.name.toLowerCase();
  switch (mark.form) {
    case "indented":
      return meaningOfIndented(mark);
    case "colons":
    case "slashes":
      return meaningOfFenced(name, mark.rest, generator);
    case "equals":
      return { is: "tab", label: mark.rest };
    case "attributes":
      return PLAIN;
    default: {
      const vocabulary = (generator && TAGS[generator]) ?? {};
      return Object.hasOwn(vocabulary, name) ? vocabulary[name]?.(argumentsOf(mark.rest)) : undefined;
    }
  }
}

/** `!!! kind "Title"`, `??? kind`, `=== "Label"` */
function meaningOfIndented({ sign = "", name, rest }: Mark): Meaning {
  const words = rest.replace(/^(?::\s*)?(?:(?:inline|end|annotate)(?:\s+|$))*/, "");
  const title = words === "" ? undefined : (/^(?:[\w-]+ )*"(.*)"$/s.exec(words)?.[1] ?? unquote(words));
  if (sign.startsWith("="))
    return { is: "tab", label: title, isFirstShown: sign.includes("+"), startsSet: sign.includes("!") };
  const fold = sign === "!!!" ? undefined : sign.endsWith("+") ? "open" : "closed";
  return { is: "box", kind: name || "note", title, fold };
}

/** `:::kind[Title]{open}`, `::: kind Title`, `/// kind | Title` */
function meaningOfFenced(name: string, rest: string, generator: GeneratorName | null): Meaning | undefined {
  const [, words = "", options = ""] = /^\|? ?(.*?)(?:\{([^{}]{0,500})\})?$/s.exec(rest) ?? [];
  const given = argumentsOf(options);
  const title = words.trim().replace(/^\[(.*)\]$/s, "$1") || firstOf(given, "title");
  if (name === "details") return { is: "box", kind: name, title, fold: isSet(given, "open") ? "open" : "closed" };
  if (PLAIN_BOXES.has(name)) return { is: "box", kind: name, title };
  if (name === "code-group") return { is: "tabs", ofCode: true };
  if (name === "mermaid") return { is: "code", info: name };
  switch (`${generator} ${name}`) {
    case "mkdocs tab":
      return { is: "tab", label: title };
    case "vitepress tabs":
      return { is: "tabs" };
    case "mkdocs admonition":
      return { is: "box", kind: "note", title };
    case "mkdocs caption":
    case "mkdocs html":
    case "vitepress raw":
    case "vitepress v-pre":
    case "azure-devops video":
      return PLAIN;
    default:
      return undefined;
  }
}
