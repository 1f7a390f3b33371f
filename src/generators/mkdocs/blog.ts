// Material's blog.

import type { Report } from "../../base/diagnostic.js";
import { baseName, type FilePath, inFolder, normalisePath, withoutPageExtension } from "../../base/paths.js";
import { booleanOf, flagOf } from "../../model/fields.js";
import type { SortKey } from "../../model/menu.js";
import type { Field } from "../../model/yaml.js";
import { itemsOf, literalList, literalSetting, plainText, settingAt } from "../common/settings-file.js";
import { named } from "./plugins.js";

/** `folder` and `posts` start at the pages' folder. */
export type Blog = {
  readonly folder: string;
  readonly posts: string;
  readonly holdsBackFuture: boolean;
  readonly options: Field;
};

export function readBlogs(plugins: readonly Field[], report: Report): Blog[] {
  return named(plugins, "blog").map((options) => {
    const textOf = (key: string): string | undefined => literalList(settingAt(options, key), report)[0]?.text;
    const folder = textOf("blog_dir") ?? "blog";
    const posts = (textOf("post_dir") ?? "{blog}/posts").replaceAll("{blog}", folder);
    const holdsBackFuture = flagOf(literalSetting(settingAt(options, "draft_if_future_date"), report), report) ?? false;
    return { folder: normalisePath(folder) ?? "", posts: normalisePath(posts) ?? "", holdsBackFuture, options };
  });
}

export function indexOf({ folder }: Blog): string {
  return inFolder(folder, "index.md");
}

export type Post = { readonly servedAs: string; readonly order: SortKey; readonly publishAt?: Field };

/** `servedAs` is the file at whose address Material serves the post. */
export function postOf(
  { folder, holdsBackFuture, options }: Blog,
  file: FilePath,
  fields: readonly Field[],
  title: string,
): Post {
  const date = settingAt(fields, "date", "created") ?? settingAt(fields, "date");
  const [day = "", yyyy = "", MM = "", dd = ""] = /^(\d{4})-(\d\d)-(\d\d)/.exec(plainText(date) ?? "") ?? [];
  const option = (key: string, otherwise: string): string => plainText(settingAt(options, key)) ?? otherwise;
  const slugOf = (text: string): string =>
    text
      .normalize("NFC")
      .trim()
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", option("post_slugify_separator", "-"));
  const dateParts: Record<string, string> = {
    yyyy,
    yy: yyyy.slice(2),
    MM,
    M: String(Number(MM)),
    dd,
    d: String(Number(dd)),
  };
  const categories = itemsOf(settingAt(fields, "categories")?.value).slice(
    0,
    Number(option("post_url_max_categories", "1")),
  );
  const parts: Record<string, string> = {
    "{date}": option("post_url_date_format", "yyyy/MM/dd").replace(/y+|M+|d+/g, (token) => dateParts[token] ?? token),
    "{slug}": plainText(settingAt(fields, "slug")) ?? slugOf(title),
    "{file}": withoutPageExtension(baseName(file)),
    "{categories}": categories.map((value) => slugOf(plainText({ value }) ?? "")).join("/"),
  };
  const path = option("post_url_format", "{date}/{slug}").replace(/\{\w+\}/g, (token) => parts[token] ?? token);
  const [draft, pin] = ["draft", "pin"]
    .map((key) => settingAt(fields, key))
    .map((field) => field && booleanOf(field.value));
  return {
    servedAs: `${normalisePath(`${folder}/${path}`) ?? ""}.md`,
    order: [pin ? 0 : 1, -(Date.parse(day) || 0)],
    // `draft: false` publishes a post whatever its date.
    ...(holdsBackFuture && date && draft === undefined && { publishAt: date }),
  };
}
