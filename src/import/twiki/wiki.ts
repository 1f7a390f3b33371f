import { basename } from "node:path";
import { memoize } from "../../base/collections.js";
import { CommandError, quote } from "../../base/diagnostic.js";
import { baseName, folderOf, foldersAbove } from "../../base/paths.js";
import { MODES, type Mode } from "../../dialects/twiki/compile.js";
import { ROOT_SETTINGS } from "../../dialects/twiki/set-lines.js";
import { ACL_FILE, SETTINGS_FILE } from "../../model/file-roles.js";
import { findConfig } from "../config-file.js";
import type { OldPage, OldWiki, ReadOptions } from "../model.js";
import { SourceEntry } from "../source-folder.js";
import { yamlText } from "../yaml-text.js";
import { AccessTranslator, denyGuest, GUEST, itemsOf } from "./access.js";
import { anchorsOfHeading } from "./anchors.js";
import { readTwikiConfig } from "./config.js";
import { splitMeta } from "./meta.js";
import { type Preferences, settingsOf } from "./settings.js";
import { TopicStore } from "./store.js";
import { convertTopic, type TwikiSite } from "./topic.js";
import { readTwikiUsers } from "./users.js";

const SCRIPT_FOR: Readonly<Record<Mode, RegExp>> = {
  VIEW: /\bview\b/,
  CHANGE: /\b(edit|save)\b/,
  RENAME: /\brename\b/,
};

const OPEN_TOP_FOLDER =
  "TWiki had no pages outside its webs, so no rule limits who may add one to the top folder. ALLOWWEBCHANGE in this " +
  "file would, and would also hold in each web that sets none.";

export function readTwiki(source: string, { config: named, oldUrls, notes, progress }: ReadOptions): OldWiki {
  const top = SourceEntry.open(source);
  const data = top.engineFolder("data");
  if (!data)
    throw new CommandError(`${quote(source)} holds no data/ folder`, "name the folder that holds data/ and pub/");
  const file = findConfig(named, source, ["lib/LocalSite.cfg", "LocalSite.cfg"]);
  const note = (text: string, file = SETTINGS_FILE): void => void notes.push({ topic: "access", file, text });
  if (file) note(`The site's settings were read from ${basename(file.path)}.`);
  const { values: config, ...engine } = readTwikiConfig(file, notes);
  const charset = config.get("Store.Encoding") || config.get("Site.CharSet");
  if (charset && !top.useCharset(charset))
    notes.push({
      topic: "damaged",
      file: "LocalSite.cfg",
      text: `${quote(charset)} is not known; ISO-8859-1 was used.`,
    });

  const store = new TopicStore(notes, progress);
  store.readWeb("", data, top.engineFolder("pub"));
  const pages = new Map(store.pages.map((page) => [page.name, page]));
  const { users, logins } = readTwikiUsers(
    store.pages,
    data.child(".htpasswd")?.text() ?? "",
    config.get("UsersTopicName"),
  );
  const userNames = new Set(users.map(({ name }) => name));
  const nameOf = (login: string): string => (userNames.has(login) ? login : (logins.get(login) ?? login));
  store.authorOf = (id) => nameOf(userNames.has(id) || logins.has(id) ? id : loginFromId(id));

  const isFoswiki =
    engine.isFoswiki || (pages.has("System/DefaultPreferences") && !pages.has("TWiki/TWikiPreferences"));
  const superGroup =
    config.get("SuperAdminGroup")?.replace(/^Main\./, "") ?? (isFoswiki ? "AdminGroup" : "TWikiAdminGroup");
  const isGroupName = (name: string): boolean => name.endsWith("Group") || name === superGroup;
  const isGroupPage = (name: string): boolean => folderOf(name) === "Main" && isGroupName(baseName(name));
  const read = memoize((page: OldPage): Preferences => settingsOf(splitMeta(page.text())));
  const settingsIn = (name: string): Preferences => {
    const page = pages.get(name);
    return page ? read(page) : new Map();
  };
  const guests = [config.get("DefaultUserWikiName"), config.get("DefaultUserLogin"), "WikiGuest"];
  const nameFor = (item: string): string =>
    guests.includes(item) && item !== "guest" && !userNames.has(item) ? GUEST : item === "guest" ? item : nameOf(item);
  const membersOf = (name: string): string[] =>
    isGroupName(name) ? itemsOf(settingsIn(`Main/${name}`).get("GROUP") ?? "") : [];

  const system = config.get("SystemWebName") ?? (isFoswiki ? "System" : "TWiki");
  const localPreferences = isFoswiki ? "Main/SitePreferences" : "Main/TWikiPreferences";
  const ownPreferences = new Map([
    ...settingsIn(`${system}/${isFoswiki ? "DefaultPreferences" : "TWikiPreferences"}`),
    ...settingsIn(localPreferences),
  ]);
  const sitePreferences = new Map([...fixedVariables(config, system, isFoswiki), ...ownPreferences]);
  const preferencesTopic = config.get("WebPrefsTopicName") ?? "WebPreferences";
  const site: TwikiSite = {
    superGroup,
    isFoswiki,
    emptyDenyOpens: isFoswiki
      ? config.get("AccessControlACL.EnableDeprecatedEmptyDeny") === "1"
      : /\$RELEASE\s*=\s*['"]TWiki-4\./.test(top.child("lib")?.child("TWiki.pm")?.text() ?? ""),
    signInFor: modesBehindSignIn(config, isFoswiki),
    nameFor,
    holdsGuest(name) {
      const reached = new Set([name]);
      for (const each of reached) for (const member of membersOf(each)) reached.add(nameFor(member));
      return reached.has(GUEST) || reached.has("guest");
    },
    hasMembers: (name) => membersOf(name).length > 0,
    interwiki: interwikiMap(pages.get(`${system}/InterWikis`)?.text() ?? ""),
    preferencesTopic,
    isGroupPage,
    limitsViewing: (web) =>
      foldersAbove(`${web}/`).some((each) => {
        const name = `${each}/${preferencesTopic}`;
        const isDamaged = pages.get(name)?.damage !== undefined || pages.get(name)?.text().includes("\0");
        return isDamaged || ["ALLOWWEBVIEW", "DENYWEBVIEW"].some((key) => settingsIn(name).get(key));
      }),
    preference: (web, name) =>
      foldersAbove(`${web}/`)
        .map((each) => settingsIn(`${each}/${preferencesTopic}`).get(name))
        .find((value) => value !== undefined) ?? sitePreferences.get(name),
  };

  const access = new AccessTranslator(site);
  const { FINALPREFERENCES: _, ...siteWide } = access.web(sitePreferences, true);
  if (Object.keys(siteWide).length > 0)
    note("The site's preferences set rules for webs. They hold where a web sets none.", ACL_FILE);
  for (const mode of site.signInFor) denyGuest(siteWide, `DENYWEB${mode}`);
  if (site.signInFor.length > 0)
    note(`AuthScripts made guests sign in, so they are denied: ${site.signInFor.join(", ")}.`, ACL_FILE);
  const roots = ROOT_SETTINGS.map((name) => [
    name,
    access.list(sitePreferences.get(name) ?? "").join(", ") || undefined,
  ]);
  for (const text of access.notes) note(text, ACL_FILE);
  if (!siteWide.ALLOWWEBCHANGE) note(OPEN_TOP_FOLDER, ACL_FILE);

  return {
    dialect: "twiki",
    pages: store.pages,
    users,
    settings: {
      title: /^[^%<\n]+$/.exec(ownPreferences.get("WIKITOOLNAME") ?? "")?.[0] ?? "Wiki",
      admins: pages.has(`Main/${superGroup}`) ? [superGroup] : undefined,
      old_urls: [...new Set([...oldUrls, ...oldAddresses(config, oldUrls)])],
      twiki: { SuperAdminGroup: superGroup, ...Object.fromEntries(roots) },
    },
    ruleFiles: Object.keys(siteWide).length > 0 ? { [ACL_FILE]: yamlText(siteWide) } : {},
    frontPage: `Main/${config.get("HomeTopicName") ?? "WebHome"}`,
    isGroupPage,
    isReserved: (name) => isGroupName(name) || name === GUEST || name === "guest",
    anchorsOfHeading,
    convert: (page, text, links, damaged) => convertTopic(page, text, links, site, damaged),
  };
}

/** Since 4.2, an author is recorded with each odd character of the login name as `_` and its code. */
function loginFromId(id: string): string {
  if (id.startsWith("BaseUserMapping_")) return id.endsWith("_333") ? "AdminUser" : "";
  return id.replace(/_([2-7][\da-f])/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

function modesBehindSignIn(config: ReadonlyMap<string, string>, isFoswiki: boolean): Mode[] {
  const manager = config.get("LoginManager") ?? (isFoswiki || config.has("AuthScripts") ? "the default" : "none");
  const scripts = manager === "none" ? "" : (config.get("AuthScripts") ?? "edit,rename,save");
  return MODES.filter((mode) => SCRIPT_FOR[mode].test(scripts));
}

function fixedVariables(config: ReadonlyMap<string, string>, system: string, isFoswiki: boolean): [string, string][] {
  const engine = isFoswiki ? "Foswiki" : "TWiki";
  const values = {
    WIKITOOLNAME: engine,
    WIKIWEBMASTER: config.get("WebMasterEmail"),
    WIKIWEBMASTERNAME: config.get("WebMasterName") ?? `${engine} Administrator`,
    HTTP_HOST: config.get("DefaultUrlHost")?.replace(/^https?:\/\/|\/$/g, ""),
    SCRIPTNAME: "view",
    SEP: "&#124;",
    TWIKIPREFSTOPIC: "TWikiPreferences",
    SYSTEMWEB: system,
    TWIKIWEB: system,
    USERSWEB: "Main",
    MAINWEB: "Main",
    TRASHWEB: "Trash",
    SANDBOXWEB: "Sandbox",
    HOMETOPIC: config.get("HomeTopicName") ?? "WebHome",
    NOTIFYTOPIC: "WebNotify",
    STATISTICSTOPIC: "WebStatistics",
    WEBPREFSTOPIC: config.get("WebPrefsTopicName") ?? "WebPreferences",
    WIKIPREFSTOPIC: isFoswiki ? "DefaultPreferences" : "TWikiPreferences",
    WIKIUSERSTOPIC: isFoswiki ? "WikiUsers" : "TWikiUsers",
    LOCALSITEPREFS: isFoswiki ? "Main.SitePreferences" : "Main.TWikiPreferences",
  };
  return Object.entries(values).flatMap(([name, value]): [string, string][] =>
    value === undefined ? [] : [[name, value]],
  );
}

function interwikiMap(text: string): Map<string, string> {
  const rows = text.matchAll(/^\| *(\p{Lu}[\p{L}\d]+) *\| *(https?:[^\s|]+) *\|/gmu);
  return new Map(Array.from(rows, ([, name = "", url = ""]) => [name, url]));
}

/** Where pages and files were served. Only the paths matter for redirects, so an unknown host gets a stand-in. */
function oldAddresses(config: ReadonlyMap<string, string>, given: readonly string[]): string[] {
  const known = config.get("DefaultUrlHost") ?? given[0] ?? "";
  const host = /^https?:\/\/[^\s/]+/.exec(known)?.[0] ?? "https://old-wiki.invalid";
  const scripts = config.get("ScriptUrlPath") ?? "/twiki/bin";
  const views = ["view", "viewauth", "viewfile"].map((name) => `${scripts}/${name}${config.get("ScriptSuffix") ?? ""}`);
  const paths = [...views, config.get("ScriptUrlPaths.view"), config.get("PubUrlPath") ?? "/twiki/pub"];
  return paths.flatMap((path) => (path !== undefined && /^\/\S+$/.test(path) ? [host + path] : []));
}
