import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { not } from "../acl/guard.js";
import { lazy } from "../base/collections.js";
import { quote, type Report, startOf } from "../base/diagnostic.js";
import { required } from "../base/invariant.js";
import { foldName } from "../base/names.js";
import type { FilePath } from "../base/paths.js";
import { didYouMean } from "../base/suggest.js";
import type { RouteIn } from "../format/routes.js";
import { LIMITS } from "../model/limits.js";
import { readText } from "../model/text.js";
import type { Theme } from "../site/theme.js";
import { digestOfBytes } from "../system/digest.js";
import { packageFile } from "../system/package-files.js";
import type { WikiOutline } from "../wiki/wiki.js";
import { readStrings, STRINGS_FILE } from "./theme-strings.js";

/** Where scripts/compile.js puts the bundles of src/browser/ that belong to the theme, and its fonts. */
const SCRIPTS = "dist/browser/theme";
const LIBRARY_STYLES = ["dist/browser/temml.css", "dist/browser/icons.css"];
const PICTURE = /\.(svg|png|jpe?g|gif|webp|avif|ico)$/i;
const STATIC_FILE = /\.(css|js|svg|png|jpe?g|gif|webp|avif|ico|woff2?)$/i;

const builtIn = (name: string): Buffer => readFileSync(packageFile(`templates/${name}`));
const builtInNames = (folder: string): string[] => readdirSync(packageFile(`templates/${folder}`)).sort();

/** Read once, since `dev` and `serve` build again and again, and the diagram script alone is megabytes. */
const builtInTheme = lazy((): Pick<Theme, "templates" | "files"> => {
  const templates: Record<string, string> = {};
  const styles = [
    ...LIBRARY_STYLES.map((path) => readFileSync(packageFile(path))),
    ...builtInNames("css").map((name) => builtIn(`css/${name}`)),
  ];
  const files = new Map<string, Uint8Array>([["style.css", Buffer.concat(styles)]]);
  for (const name of readdirSync(packageFile(SCRIPTS)).sort())
    files.set(name, readFileSync(packageFile(`${SCRIPTS}/${name}`)));
  for (const name of builtInNames("")) {
    if (name.endsWith(".liquid")) templates[name] = builtIn(name).toString();
    else if (STATIC_FILE.test(name)) files.set(name, builtIn(name));
  }
  return { templates, files };
});

const builtInDigests = lazy(
  () => new Map([...builtInTheme().files.values()].map((bytes) => [bytes, digestOfBytes(bytes)])),
);

/** Lays the wiki's `_theme/`, colour and logo over the built-in theme. */
export function readTheme(wiki: WikiOutline, report: Report): Theme {
  const { source, listing, settings } = wiki;
  const templates: Record<string, string> = Object.assign(Object.create(null), builtInTheme().templates);
  const files = new Map(builtInTheme().files);

  let customCss = "";
  for (const file of listing.theme.filter((path) => !STRINGS_FILE.test(path))) {
    const name = file.slice("_theme/".length).normalize("NFC");
    const text = (): string => readText(source, file, LIMITS.pageBytes, report) ?? "";
    const known = [...Object.keys(templates), ...files.keys(), "custom.css", "strings.yml"];
    const spelling = known.find((each) => each === foldName(name)) ?? name;
    if (spelling === "custom.css") customCss = text();
    else if (spelling.endsWith(".liquid")) templates[spelling] = text();
    else if (STATIC_FILE.test(name))
      files.set(spelling, /\.(css|js)$/i.test(name) ? Buffer.from(text()) : source.read(file));
    else {
      const cause = `${quote(name)} is no template, style, script, font or picture`;
      report.warn(startOf(file), "unused-theme-file", cause, didYouMean(name, known, "move it out of _theme/"));
    }
  }
  const colour = settings.colour ? `:root {\n  --brand: ${settings.colour};\n}\n` : "";
  const styles = Buffer.concat([required(files.get("style.css"), "the style sheet"), Buffer.from(colour + customCss)]);
  files.set("style.css", styles);

  const logo = findLogo(wiki, report);
  const name = logo ? `logo${logo.slice(logo.lastIndexOf(".")).toLowerCase()}` : "icon.svg";
  if (logo) files.set(name, source.read(logo));
  return {
    templates,
    hasOwnTemplates: listing.theme.some((file) => /\.liquid$/i.test(file)),
    hasPopovers: styles.includes("--has-popovers"),
    files,
    folder: folderFor(files),
    logo: name,
    strings: readStrings(wiki, report),
  };
}

/** Named by a hash of the files, so that browsers may cache them for good. */
function folderFor(files: Theme["files"]): string {
  const hash = createHash("sha256");
  for (const [name, bytes] of files) hash.update(`${name}\0${builtInDigests().get(bytes) ?? digestOfBytes(bytes)}\0`);
  const route: RouteIn<"theme"> = "-/theme/*";
  return route.replace("*", hash.digest("hex").slice(0, 12));
}

function findLogo({ settings: { logo }, listing, rules }: WikiOutline, report: Report): FilePath | undefined {
  if (!logo) return undefined;
  const pictures = [...listing.theme, ...listing.attachment].filter((path) => PICTURE.test(path));
  const wanted = foldName(logo.text.replace(/^\.?\//, ""));
  const path = pictures.find((each) => [wanted, `_theme/${wanted}`].includes(foldName(each)));
  if (path === undefined) {
    const fix = didYouMean(logo.text, pictures, "give the path of a picture in the wiki, such as _theme/logo.svg");
    report.error(logo.at, "bad-logo", `there is no picture called ${quote(logo.text)}`, fix);
  } else if (
    listing.attachment.includes(path) &&
    !report.failed &&
    rules.directory.findVisitor(not(rules.filePlace(path)))
  ) {
    const cause = `the logo is shown to everyone, but the rules of its place restrict ${quote(path)}`;
    report.error(logo.at, "bad-logo", cause, "move it to _theme/");
  }
  return path;
}
