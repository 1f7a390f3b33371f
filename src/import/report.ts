import { printable } from "../base/diagnostic.js";
import { filePath } from "../base/paths.js";
import type { ImportNote, NoteTopic } from "./model.js";

/** A dotfile is never published, whatever links to it. */
export const REPORT_FILE = filePath(".import-report.md");
export const INVITE_COMMAND = "gatefold user invite --all";

const MAX_EXCERPT_LENGTH = 120;

/** In the order in which they need attention. */
const PARTS: Readonly<Record<NoteTopic, readonly [heading: string, advice: string]>> = {
  closed: [
    "Closed to all but admins",
    "The site's rules could not all be read. Settle each point, then remove `admins_only` from gatefold.yml. " +
      "To look around first, list yourself under `admins` there. " +
      "Or import again with `--config FILE`, which also opens the old revisions to their readers.",
  ],
  damaged: ["Damaged", "Remove `draft: true` from a page once you have checked its rules."],
  access: ["Access", "Where a rule has more than one meaning, the stricter was taken."],
  users: ["Users", "Accounts that could not be kept as they were."],
  renamed: ["Renamed or left out", "These names clashed with another, or mean something else to Gatefold."],
  unconverted: ["Not converted", "Each is shown as source, on this line of the new page."],
  check: [
    "What `gatefold check` reports",
    "If gatefold.yml says `lenient: true`, mend the rules listed here and then remove it, so that a slip in a rule " +
      "stops the build.",
  ],
};

export function writeReport(notes: readonly ImportNote[], toInvite: ReadonlyMap<string, string>): string {
  const sections = Object.entries(PARTS).flatMap(([topic, [heading, advice]]) => {
    const own = notes.filter((note) => note.topic === topic).sort(byPlace);
    const invitations = topic === "users" && toInvite.size > 0 ? [invitationSection(toInvite)] : [];
    return [...(own.length > 0 ? [section(heading, advice, own.map(describe))] : []), ...invitations];
  });
  const opening = "# Import report\n\nThis file is not published. Delete it when you are done with it.\n";
  return [opening, ...sections].join("\n");
}

function invitationSection(toInvite: ReadonlyMap<string, string>): string {
  const advice = `These people have no bcrypt password to keep. \`${INVITE_COMMAND}\` makes a link for each.`;
  const people = Array.from(toInvite, ([name, email]) => plain(email ? `${name} (${email})` : name));
  return section("Who needs an invitation", advice, people);
}

function section(heading: string, advice: string, items: readonly string[]): string {
  return `## ${heading} (${items.length})\n\n${advice}\n\n${items.map((item) => `- ${item}\n`).join("")}`;
}

function byPlace(a: ImportNote, b: ImportNote): number {
  return a.file === b.file ? (a.line ?? 0) - (b.line ?? 0) : a.file < b.file ? -1 : 1;
}

function describe({ topic, file, line, text }: ImportNote): string {
  const place = plain(line === undefined ? file : `${file}:${line}`);
  if (topic !== "unconverted") return `${place}: ${plain(text)}`;
  const flat = printable(text.replace(/\s+/g, " ")).replaceAll("`", "'");
  return `${place}: \`${flat.length > MAX_EXCERPT_LENGTH ? `${flat.slice(0, MAX_EXCERPT_LENGTH)}…` : flat}\``;
}

function plain(text: string): string {
  return printable(text).replace(/[<[]/g, "\\$&");
}
