import type { GeneratorName } from "../base/generator-names.js";
import type { FilePath } from "../base/paths.js";
import type { EditingSettings } from "../format/editing-manifest.js";
import type { MailSettings } from "../format/mail.js";
import type { MarkupSettings } from "../markdown/hiding/index.js";
import { type Dialect, ENGINES } from "./dialect.js";
import type { Word } from "./fields.js";
import type { Glob } from "./glob.js";
import type { Mount } from "./mount.js";
import type { Field } from "./yaml.js";

export const APPEARANCE_KEYS = [
  "language",
  "logo",
  "colour",
  "color",
  "properties",
  "old_urls",
  "titles",
  "layout",
  "embeds",
] as const;

export const SETTING_KEYS = [
  "title",
  "url",
  "timezone",
  "admins",
  "acl",
  "acls",
  "paths",
  "ignore",
  "publish",
  "refuse",
  "links",
  "written_for",
  "site",
  "own_keys",
  "strict",
  ...APPEARANCE_KEYS,
  "dialect",
  "lenient",
  "admins_only",
  ...ENGINES,
  "mounts",
  "providers",
  "sign_in",
  "audit",
  "editing",
  "mail",
  "mcp",
] as const;

export type SettingKey = (typeof SETTING_KEYS)[number];

export type Settings = Appearance & {
  readonly title: string;
  /** From `url`: "https://example.com", or null if it is not set. */
  readonly origin: string | null;
  /** From `url`: "/wiki", percent-encoded, or "". */
  readonly basePath: string;
  /** The zone of every date that names none. */
  readonly timezone: string;
  /** `chosen`: a page's rule opens no page below it, and a page that nobody may read is not built. */
  readonly publish: "all" | "chosen";
  readonly mounts: readonly Mount[];
  readonly refuse: "hide" | "explain";
  readonly links: "github" | "obsidian";
  /** From `written_for`. */
  readonly generator: GeneratorName | null;
  /** From the generator's own settings. */
  readonly markup: MarkupSettings;
  /** From `site`: the folder of the generator's settings. Null after an error. */
  readonly siteFolder: FilePath | null;
  readonly dialect: Dialect;
  /** Turns into warnings the faults in rules that the dialect's engine would accept in silence. */
  readonly lenient: boolean;
  /** Null if editing in the browser is off. */
  readonly editing: EditingSettings | null;
  /** Null if the wiki sends no mail. */
  readonly mail: MailSettings | null;
  /** Whether assistants may connect at `/-/mcp`. */
  readonly mcp: boolean;
  readonly ignore: readonly Glob[];
  /** Front matter keys that look like restrictions but are the author's own, folded. */
  readonly ownKeys: ReadonlySet<string>;
  /** Null unless the build accepts only the keys and blocks that it knows, and these. They are folded. */
  readonly strict: { readonly keys: ReadonlySet<string>; readonly blocks: ReadonlySet<string> } | null;
  /** The settings as written, for those that cannot be read until users and groups are known. */
  readonly fields: Readonly<Partial<Record<SettingKey, Field>>>;
};

export type SiteAddress = Pick<Settings, "origin" | "basePath">;

/** The settings that change how a wiki looks, and nobody's access. */
export type Appearance = {
  readonly language: string;
  readonly logo: Word | null;
  readonly colour: string | null;
  /** Whether a page shows its front matter, as Obsidian does. Undefined follows the style of links. */
  readonly properties: boolean | undefined;
  /** In the form of `bareUrl`, in lower case. */
  readonly oldUrls: readonly string[];
  /** Where a page with no `title` gets one. */
  readonly titles: "heading" | "file";
  readonly layout: "docs" | "wiki";
  /** The hosts whose players may be framed, in lower case. */
  readonly embeds: readonly string[];
};
