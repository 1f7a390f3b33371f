import { type Place, type Report, startOf } from "../../base/diagnostic.js";
import { baseName, type FilePath, filePath, inFolder } from "../../base/paths.js";
import { flagOf } from "../../model/fields.js";
import type { Field } from "../../model/yaml.js";
import { fieldsOf, itemsOf, literalSetting, pathSetting, plainText, settingAt } from "../common/settings-file.js";
import { pathWithin } from "../common/site-paths.js";

export type Collection = {
  readonly name: string;
  readonly path: FilePath;
  /** Its folder in the wiki, which is its name without the underscore. */
  readonly at: FilePath;
  readonly declaredAt: Place;
  readonly hasOutput: boolean;
  readonly showsFuture: boolean;
  readonly permalink: string | undefined;
};

/** Where a file lies in the site. */
export type SitePlace = {
  readonly collection: Collection | undefined;
  /** From its collection's folder, or else from the site's. */
  readonly path: string;
  /** The folders above a `_posts` folder, which Jekyll takes for categories. */
  readonly categories: readonly string[];
  /** The day that starts its name, in a collection. */
  readonly date: Field | undefined;
};

export const DATED_NAME = /^(\d{2,4})-(\d\d?)-(\d\d?)-/;

export class Collections {
  readonly all: readonly Collection[];
  /** The folder that holds their folders. */
  readonly folder: FilePath;

  constructor(
    settings: Field,
    readonly source: FilePath,
    report: Report,
  ) {
    this.folder = pathSetting(settingAt(settings, "collections_dir"), source, report) ?? source;
    const written = literalSetting(settingAt(settings, "collections"), report)?.value;
    const listed =
      written?.kind === "map"
        ? fieldsOf(written)
        : itemsOf(written).map((value) => ({ key: plainText({ value }) ?? "", at: value.at, value }));
    const posts: Field[] = listed.some(({ key }) => key === "posts")
      ? []
      : [{ key: "posts", at: settings.at, value: { kind: "empty", at: settings.at } }];
    this.all = [...listed, ...posts].map((field) => {
      const name = field.key.replace(/[^\w.-]/g, "");
      return {
        name,
        path: inFolder(this.folder, `_${name}`),
        at: filePath(name.replace(/^[._]+/, "") || "collection"),
        declaredAt: field.at,
        hasOutput: name === "posts" || flagOf(settingAt(field, "output"), report) === true,
        showsFuture: flagOf(settingAt(field, "future"), report) === true,
        permalink: plainText(settingAt(field, "permalink")),
      };
    });
  }

  placeOf(file: FilePath): SitePlace {
    const own = this.all.find(({ path }) => pathWithin(path, file) !== undefined);
    const inSite = pathWithin(own?.path ?? this.source, file) ?? file;
    const [above = "", ...below] = own ? [] : inSite.split("/_posts/");
    const collection = own ?? (below.length > 0 ? this.all.find(({ name }) => name === "posts") : undefined);
    const [, year, month = "", day = ""] = (collection && DATED_NAME.exec(baseName(file))) ?? [];
    const [at, text] = [startOf(file), `${year?.padStart(4, "20")}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`];
    return {
      collection,
      path: below.length > 0 ? below.join("/_posts/") : inSite,
      categories: below.length > 0 ? above.split("/") : [],
      date: year === undefined ? undefined : { key: "date", at, value: { kind: "text", at, text } },
    };
  }
}
