import { admits } from "../acl/guard.js";
import { pageUrl, urlOf } from "../markdown/url.js";
import type { Page } from "../wiki/page.js";
import { textsUnder } from "../wiki/properties.js";
import { VIEWS, type ViewName } from "./manifest.js";
import { slot } from "./segments.js";
import type { ListedPage, Site } from "./site.js";

/** One rendering of a template. Layouts never see a page's text, only a slot for it, so none can leak a passage. */
export type View = { readonly key: string; readonly template: string; readonly data: () => object };

const RIGHT_TO_LEFT = /^(ar|ckb|dv|fa|he|ps|sd|ug|ur|yi)\b/i;

const SLOTS = [
  "content",
  "outline",
  "properties",
  "tags",
  "edited",
  "breadcrumbs",
  "backlinks",
  "actions",
  "query",
  "search_module",
  "account",
  "sidebar",
  "footer",
  "title",
  "message",
  "next",
  "next_query",
  "username",
  "name",
  "sign_in_url",
];

const TEMPLATES: Readonly<Record<ViewName, string>> = {
  login: "login",
  logout: "logout",
  password: "password",
  invite: "password",
  message: "message",
  list: "list",
  search: "search",
  "signed-in": "account",
  "signed-out": "account",
};

export function pageKey({ name }: Page): string {
  return `/${name}`;
}

export function listViews({ wiki, theme, listed }: Site): View[] {
  const { title, origin, basePath, language } = wiki.settings;
  const shared = {
    site: {
      title,
      language,
      direction: RIGHT_TO_LEFT.test(language) ? "rtl" : "ltr",
      origin,
      base: basePath,
      passwords: wiki.signIn.passwords,
      providers: wiki.signIn.providers.map(({ id, label }) => ({ id, label })),
      theme: `${basePath}/${theme.folder}`,
      logo: urlOf(basePath, `${theme.folder}/${theme.logo}`),
    },
    strings: theme.strings,
    slot: Object.fromEntries(SLOTS.map((name) => [name, slot(name)])),
  };
  const anonymous = wiki.rules.directory.principalsOf(null);
  const describe = ({ page, summary }: ListedPage): object => ({
    title: page.title.replaceAll("\0", ""),
    name: page.name,
    language: textsUnder(page, "lang").find(({ text }) => /^[a-z]{2,3}(-\w{2,8})*$/i.test(text))?.text,
    url: pageUrl(basePath, page.name),
    summary: summary.replaceAll("\0", ""),
    public: admits(wiki.rules.guard(page.name, "read"), anonymous),
  });
  return [
    ...VIEWS.map((view) => ({ key: view, template: TEMPLATES[view], data: () => ({ ...shared, view }) })),
    ...listed.map((each) => ({
      key: pageKey(each.page),
      template: "page",
      data: () => ({ ...shared, view: "page", page: describe(each) }),
    })),
  ];
}
