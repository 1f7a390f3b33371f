import { type Guard, not } from "../acl/guard.js";
import { whileOpen } from "../acl/timed.js";
import { Timeline } from "../acl/timeline.js";
import { ANONYMOUS } from "../acl/user-directory.js";
import { memoize } from "../base/collections.js";
import { isAlways } from "../base/time-window.js";
import { pageUrl, urlOf } from "../base/url.js";
import { VIEWS, type ViewName } from "../format/manifest.js";
import { textsUnder } from "../model/properties.js";
import type { WikiModel } from "../wiki/wiki.js";
import type { ListedPage } from "./link-wiki.js";
import { type SlotContents, slot } from "./segments.js";
import { escapeOutput, type Theme } from "./theme.js";

/** One rendering of a template. A page's body is only a slot to it, so no template can leak a section. */
export type LayoutRequest = { readonly key: string; readonly template: string; readonly data: object };

/** Rendered templates, by the key of their request. */
export type Layouts = Pick<ReadonlyMap<string, string>, "get">;

const RIGHT_TO_LEFT = /^(ar|ckb|dv|fa|he|ps|sd|ug|ur|yi)\b/i;

const SLOTS = [
  "content",
  "audience",
  "outline",
  "properties",
  "tags",
  "edited",
  "breadcrumbs",
  "backlinks",
  "comments",
  "actions",
  "list_actions",
  "query",
  "search_module",
  "account",
  "account_details",
  "sidebar",
  "neighbours",
  "children",
  "footer",
  "title",
  "message",
  "outcome",
  "next",
  "next_query",
  "username",
  "name",
  "sign_in_url",
  "manage",
  "request_form",
];

/** The template that renders each view. */
const TEMPLATES: Readonly<Record<ViewName, string>> = {
  login: "login",
  logout: "logout",
  password: "password",
  invite: "password",
  forgot: "forgot",
  consent: "consent",
  message: "message",
  list: "list",
  search: "search",
  editor: "editor",
  "signed-in": "account",
  "signed-out": "account",
};

/** What a page's layout may differ by. */
type PageData = {
  title: string;
  /** Stands above the text. It differs from the title if the page starts with another heading. */
  heading: string;
  name: string;
  url: string;
  summary: string;
  language: string | undefined;
  public: boolean;
};

/** The built-in templates print these and never branch on them, so pages can share a layout with a slot for each. */
const PRINTED = ["title", "heading", "name", "url", "summary"] as const;

/** Which layout a page has, and what its slots for the `PRINTED` values hold. `when` is null if it has no other. */
type PageLayout = {
  readonly key: string;
  readonly data: PageData;
  readonly contents: SlotContents;
  readonly when: Guard | null;
};

/**
 * With the built-in templates most pages share one layout. A wiki's own templates are rendered for each page. A page
 * that is public only at some times has two.
 */
export function pageLayouts(wiki: WikiModel, theme: Theme): (page: ListedPage) => PageLayout[] {
  const anonymous = new Timeline(wiki.rules.directory, ANONYMOUS);
  const variantsOf = memoize((readers: Guard): [isPublic: boolean, when: Guard | null][] => {
    const windows = anonymous.whenAdmitted(readers);
    if (windows.every(isAlways)) return [[windows.length > 0, null]];
    const whilePublic = whileOpen(windows);
    return [
      [true, whilePublic],
      [false, not(whilePublic)],
    ];
  });
  const layoutOf = ({ page, passage, summary }: ListedPage, isPublic: boolean): Omit<PageLayout, "when"> => {
    const data: PageData = {
      title: page.title.replaceAll("\0", ""),
      heading: (passage.rendered.title?.text ?? page.title).replaceAll("\0", ""),
      name: page.name,
      url: pageUrl(wiki.settings.basePath, page.name),
      summary: summary.replaceAll("\0", ""),
      language: textsUnder(page, "lang").find(({ text }) => /^[a-z]{2,3}(-\w{2,8})*$/i.test(text))?.text,
      public: isPublic,
    };
    if (theme.hasOwnTemplates) return { key: `${isPublic} /${page.name}`, data, contents: {} };
    const contents: Record<string, string[]> = {};
    for (const name of PRINTED) {
      contents[`page_${name}`] = [escapeOutput(data[name])];
      data[name] = slot(`page_${name}`);
    }
    return { key: `page ${data.public} ${data.language}`, data, contents };
  };
  return (page) => variantsOf(page.passage.readers).map(([isPublic, when]) => ({ ...layoutOf(page, isPublic), when }));
}

/** Every layout that a site needs. */
export function layoutRequests(wiki: WikiModel, theme: Theme, listed: readonly ListedPage[]): LayoutRequest[] {
  const { title, origin, basePath, language, layout } = wiki.settings;
  const shared = {
    site: {
      title,
      language,
      direction: RIGHT_TO_LEFT.test(language) ? "rtl" : "ltr",
      layout,
      popovers: theme.hasPopovers,
      origin,
      base: basePath,
      passwords: wiki.signIn.passwords,
      mail: wiki.settings.mail !== null,
      providers: wiki.signIn.providers.map(({ id, label }) => ({ id, label })),
      theme: `${basePath}/${theme.folder}`,
      logo: urlOf(basePath, `${theme.folder}/${theme.logo}`),
    },
    strings: theme.strings,
    slot: Object.fromEntries(SLOTS.map((name) => [name, slot(name)])),
  };
  const pages = new Map(listed.flatMap(pageLayouts(wiki, theme)).map(({ key, data }) => [key, data]));
  return [
    ...VIEWS.map((view) => ({ key: view, template: TEMPLATES[view], data: { ...shared, view } })),
    ...Array.from(pages, ([key, page]) => ({ key, template: "page", data: { ...shared, view: "page", page } })),
  ];
}
