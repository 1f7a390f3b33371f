import { admits } from "../acl/guard.js";
import { folderOf } from "../acl/names.js";
import { defaultTitle, pageUrl } from "../markdown/url.js";
import type { Page } from "../wiki/page.js";
import { VIEWS, type ViewName } from "./manifest.js";
import { slot } from "./segments.js";
import type { Site } from "./site.js";

/** One rendering of a template. Layouts never see a page's text, only a slot for it, so none can leak a passage. */
export type View = { readonly key: string; readonly template: string; readonly data: () => object };

const SLOTS = [
  "content",
  "outline",
  "properties",
  "tags",
  "account",
  "sidebar",
  "footer",
  "title",
  "message",
  "next",
  "username",
  "name",
  "sign_in_url",
];

const TEMPLATES: Readonly<Record<ViewName, string>> = {
  login: "login",
  logout: "logout",
  message: "message",
  list: "list",
  "signed-in": "account",
  "signed-out": "account",
};

export function pageKey({ name }: Page): string {
  return `/${name}`;
}

export function listViews({ wiki, theme, pages }: Site): View[] {
  const { title, basePath, links } = wiki.settings;
  const shared = {
    site: { title, base: basePath, theme: `${basePath}/${theme.folder}` },
    strings: theme.strings,
    slot: Object.fromEntries(SLOTS.map((name) => [name, slot(name)])),
  };
  const anonymous = wiki.rules.directory.principalsOf(null);
  const describe = (page: Page): object => ({
    title: page.title.replaceAll("\0", ""),
    name: page.name,
    url: pageUrl(basePath, page.name),
    folders: folderOf(page.name)
      .split("/")
      .filter(Boolean)
      .map((folder) => defaultTitle(folder, links)),
    public: admits(wiki.rules.guard(page.name, "read"), anonymous),
  });
  return [
    ...VIEWS.map((view) => ({ key: view, template: TEMPLATES[view], data: () => ({ ...shared, view }) })),
    ...pages
      .filter(({ page }) => page.role === "page")
      .map(({ page }) => ({
        key: pageKey(page),
        template: "page",
        data: () => ({ ...shared, view: "page", page: describe(page) }),
      })),
  ];
}
