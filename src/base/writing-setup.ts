// What the edit form tells its script, as JSON in the attribute `data-editor`.

import type { LinkStyle } from "./url.js";

/** The keys of the theme's strings that the script shows. */
export const WRITING_STRINGS = [
  "cancel",
  "line",
  "only_for",
  "callout_note",
  "callout_tip",
  "callout_important",
  "callout_warning",
  "callout_caution",
  "callout_kind",
  "page_settings",
  "page_settings_hint",
  "writing_placeholder",
  "writing_keys",
  "unsaved_back",
  "unsaved_files",
  "file_lost",
  "unsaved_discard",
  "task_done",
  "tools",
  "tool_undo",
  "tool_redo",
  "tool_heading",
  "tool_subheading",
  "tool_bold",
  "tool_italic",
  "tool_strike",
  "tool_list",
  "tool_numbers",
  "tool_tasks",
  "tool_link",
  "tool_picture",
  "tool_attach",
  "tool_table",
  "tool_callout",
  "tool_quote",
  "tool_code",
  "tool_restrict",
  "tool_source",
  "link_target",
  "link_text",
  "link_pages",
  "link_insert",
  "link_remove",
  "table_tools",
  "table_cell",
  "table_row_above",
  "table_row_below",
  "table_column_before",
  "table_column_after",
  "table_delete_row",
  "table_delete_column",
  "table_delete",
  "restrict_who",
  "restrict_me",
  "restrict_others",
  "restrict_others_hint",
  "restrict_hint",
  "restrict_not_you",
  "restrict_not_yours",
  "restrict_final",
  "restrict_not_offered",
  "restrict_choose",
  "restrict_apply",
  "restrict_remove",
  "pictures_not_pasted",
  "may_not_upload",
] as const;

export type WritingString = (typeof WRITING_STRINGS)[number];

export type WritingSetup = {
  readonly strings: Readonly<Record<WritingString, string>>;
  readonly links: LinkStyle;
  readonly basePath: string;
  /** The route that suggests pages. */
  readonly linksUrl: string;
  /** Null for a new page, whose name is in the form. */
  readonly page: string | null;
  /** The front matter that the text starts with, if any. The script keeps it apart. */
  readonly frontMatter: string;
  /** Null for someone who is not a listed user. */
  readonly user: string | null;
  /** The groups that this person may know of. */
  readonly groups: readonly { readonly name: string; readonly isOwn: boolean }[];
  /** False if the page is one that this person neither owns nor administers, so a new section would be refused. */
  readonly mayRestrict: boolean;
  /** Whether this person is known to have `admin` on the page, which lifting a saved section needs. */
  readonly mayLift: boolean;
  /** An admin reads every section. */
  readonly isSiteAdmin: boolean;
  /** The HTML elements that a page may hold. */
  readonly elements: readonly string[];
  /** The site's tool reads a tag with a capital letter as a component. */
  readonly hasComponents: boolean;
};

/** One answer of the route that suggests pages. `link` is Markdown, and `address` is for a link with other words. */
export type SuggestedPage = {
  readonly title: string;
  readonly name: string;
  readonly link: string;
  readonly address: string;
};
