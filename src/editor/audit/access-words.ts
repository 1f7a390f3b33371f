import { filePath } from "../../base/paths.js";
import type { StringKey } from "../../format/strings.js";
import { partsOfLabel } from "../../policy/access-review/holders.js";
import type { ReviewWords } from "../../policy/access-review/words.js";
import { scopeText } from "../access/words.js";
import type { EditContext } from "../edit-context.js";

/** No user or group can have one of these names. */
const SPECIAL_HOLDERS: ReadonlyMap<string, StringKey> = new Map([
  ["everyone", "party_everyone"],
  ["signed-in", "party_signed_in"],
  ["trusted", "review_cell_trusted"],
  ["owner", "review_cell_owner"],
]);

/** The cells of the access review, in the wiki's language. */
export function reviewWordsIn(context: EditContext): ReviewWords {
  const { say, wiki } = context;
  const nobody = say("review_cell_nobody");
  return {
    nobody,
    count: (number, noun) => say(`review_cell_${noun}${number === 1 ? "" : "s"}`, { count: String(number) }),
    someOf(all, max) {
      const names = all.slice(0, max).join(", ");
      return all.length > max ? say("review_cell_and_more", { names, count: String(all.length - max) }) : names;
    },
    holder(label) {
      const { name, until } = partsOfLabel(label);
      const special = SPECIAL_HOLDERS.get(name);
      const who = special ? say(special) : name;
      return until ? `${who} (${say("when_until", { until })})` : who;
    },
    butNot: (who, names) => say("review_cell_but_not", { who, names }),
    admins: (names) => say("review_cell_admins", { names: names || nobody }),
    provider: (name) => say("review_cell_provider", { name }),
    letsIn: (names) => say("review_cell_lets_in", { names }),
    section: (names) => say("review_cell_section", { names }),
    inFolder: (number, folder) => say("review_cell_in_folder", { count: String(number), folder }),
    share: ({ id, kind, target }) => say(`review_cell_share_${kind}`, { id, target }),
    until: (until) => say("when_until", { until }),
    by: (name) => say("review_by", { name }),
    changing: ({ what }) =>
      what === "account" || what === "publication"
        ? say(`review_cell_${what}`)
        : scopeText(context, wiki.paths.inWiki(filePath(what))),
    change: ({ change, date }) => say(`review_cell_${change}`, { date }),
    unaffected: (name) => say("review_cell_unaffected", { name }),
    notSeen: (number, date) => say("review_cell_not_seen", { count: String(number), date }),
  };
}
