import { baseName, folderOf, withoutPageExtension } from "../../base/paths.js";
import type { Field } from "../../model/yaml.js";
import { itemsOf, plainText, settingAt } from "../common/settings-file.js";
import { addressOf } from "../common/site-paths.js";
import { DATED_NAME, type SitePlace } from "./collections.js";

const STYLES: Readonly<Record<string, string>> = {
  date: "/:categories/:year/:month/:day/:title:output_ext",
  pretty: "/:categories/:year/:month/:day/:title/",
  ordinal: "/:categories/:year/:y_day/:title:output_ext",
  none: "/:categories/:title:output_ext",
};

/** `style` is the site's `permalink`, which is for posts. Other pages take only its ending. */
export function addressesOf(place: SitePlace, fields: readonly Field[], isIndex: boolean, style = "date"): string[] {
  const { collection } = place;
  const ofPosts = STYLES[style] ?? style;
  const ending = ofPosts.endsWith("/") ? "/" : /(:output_ext|\.html)$/.test(ofPosts) ? ".html" : "";
  const ofPage = isIndex ? "/:path/" : `/:path/:basename${ending}`;
  const ofDocument = collection?.name === "posts" ? ofPosts : `/:collection/:path${ending}`;
  const pattern =
    plainText(settingAt(fields, "permalink")) ?? (collection ? (collection.permalink ?? ofDocument) : ofPage);
  const values = placeholdersOf(place, fields);
  const filled = pattern.replace(
    /:([a-z_]+)/g,
    (whole, name: string) => values.get(name) ?? values.get(name.replace(/_$/, ""))?.concat("_") ?? whole,
  );
  const address = addressOf(filled);
  // Hosts serve a/b.html as /a/b too.
  const bare = address.replace(/(\/index)?\.html$/, (_, index) => (index ? "/" : ""));
  return [...new Set([filled.endsWith("/") && address !== "/" ? `${address}/` : address, bare])];
}

/** A collection's other files follow its `permalink` too, with no name or title, and keep their extension. */
export function addressOfFile({ collection, path }: SitePlace): string | undefined {
  if (!collection?.permalink?.includes(":path")) return undefined;
  const extension = /\.[^./]*$/.exec(path)?.[0] ?? "";
  const values = new Map(
    Object.entries({ collection: collection.name, path: path.slice(0, path.length - extension.length) }),
  );
  return (
    addressOf(collection.permalink.replace(/:([a-z_]+)/g, (_, name: string) => values.get(name) ?? "")) + extension
  );
}

function placeholdersOf(
  { collection, path, categories, date }: SitePlace,
  fields: readonly Field[],
): Map<string, string> {
  const name = withoutPageExtension(baseName(path));
  const slug = plainText(settingAt(fields, "slug")) ?? name.replace(DATED_NAME, "");
  const [year = "", month = "", day = ""] = plainText(settingAt(fields, "date") ?? date)?.split(/\D/) ?? [];
  const written = ["category", "categories"].flatMap((key) => {
    const value = settingAt(fields, key)?.value;
    return key === "categories" && value?.kind === "text"
      ? value.text.split(/\s+/)
      : itemsOf(value).map((item) => plainText({ value: item }) ?? "");
  });
  const all = [...new Set([...categories, ...written].map((each) => each.toLowerCase()))];
  const dayOfYear =
    (Date.UTC(Number(year), Number(month) - 1, Number(day)) - Date.UTC(Number(year), 0, 0)) / 86_400_000;
  return new Map(
    Object.entries({
      collection: collection?.name ?? "",
      path: collection ? withoutPageExtension(path) : folderOf(path),
      basename: name,
      name: slugOf(name).toLowerCase(),
      title: slug.replace(/[^\p{L}\p{M}\p{N}._~!$&'()+,;=@]+/gu, "-").replace(/^-|-$/g, ""),
      slug: slugOf(slug).toLowerCase(),
      categories: all.join("/"),
      slugified_categories: all.map(slugOf).join("/"),
      output_ext: ".html",
      year,
      short_year: year.slice(2),
      month,
      i_month: String(Number(month)),
      day,
      i_day: String(Number(day)),
      y_day: String(dayOfYear).padStart(3, "0"),
    }),
  );
}

function slugOf(text: string): string {
  return text.replace(/[^\p{L}\p{M}\p{N}]+/gu, "-").replace(/^-|-$/g, "");
}
