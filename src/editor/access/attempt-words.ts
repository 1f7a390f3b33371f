// What a change would do, and to whom, in the wiki's language.

import { detailsOf, type SignInIdentity } from "../../acl/user-directory.js";
import { fromNowOn } from "../../base/time-window.js";
import type { Say, StringKey } from "../../format/strings.js";
import type { AttemptKind, Effect, Someone } from "../../policy/review/attempt.js";
import type { Violation } from "../../policy/review/violation.js";
import type { EditContext } from "../edit-context.js";
import type { FormProblem } from "../errors.js";
import { isHiddenGroup } from "./known.js";
import { whenText } from "./words.js";

/** Where there is more to suggest than asking a site admin. */
const FIXES: Readonly<Partial<Record<AttemptKind, StringKey>>> = {
  widen_own: "fix_only_narrow",
  restrict: "fix_restrict",
  show_text: "fix_link_instead",
  include: "fix_include",
  show_file: "fix_remove_link",
  free_file: "fix_keep_file",
  awaited_file: "fix_other_name",
  shared_name: "fix_other_name",
};

/** A violation that a right would remove. Its own words are for someone who has pushed a commit, and knows the rules. */
export function missingRightProblem(context: EditContext, { attempt }: Violation): FormProblem {
  const { say } = context;
  const { kind, name, who, effect } = attempt ?? {};
  const doing = say(`attempt_${kind ?? "other"}`, { name: name ?? "", who: who ? someoneText(context, who) : "" });
  const cause = [say("not_allowed_to", { doing }), effect ? effectText(context, effect, name) : []].flat().join(" ");
  return { cause, fix: say((kind && FIXES[kind]) ?? "fix_missing_right") };
}

/** A sentence, such as "It would let bob edit this page." */
export function effectText(context: EditContext, effect: Effect, name = context.say("would_this_page")): string {
  const { say } = context;
  const who = effect.change === "group" ? groupText(context, effect.group) : someoneText(context, effect.who);
  return say(`would_${effect.change}`, { who, verb: say(`verb_${effect.right}`), name });
}

export function someoneText(context: EditContext, { person, facts, time }: Someone): string {
  const { say } = context;
  if (!person) return say("someone_perhaps");
  const { addresses, claims, shares } = detailsOf(person, facts);
  const details = [
    ...addresses.map((name) => say("someone_address", { name })),
    ...claims.map((name) => say("someone_claim", { name })),
    ...shares.map((name) => say("someone_share", { name })),
  ];
  const name = personText(say, person, details.length > 0);
  const who = facts.includes("trusted") ? say("access_trusted", { who: name }) : name;
  // The review read the clock later than the request did, so its "now" is after `actor.time`.
  if (time !== undefined && time > Date.now()) details.push(whenText(context, [fromNowOn(time)]));
  return details.length === 0 ? who : say("party_members", { who, names: details.join(", ") });
}

function groupText(context: EditContext, name: string): string {
  return isHiddenGroup(context, name) ? context.say("someone") : context.say("party_group", { name });
}

function personText(say: Say, person: SignInIdentity, hasDetails: boolean): string {
  if (person.by === "name") return person.name;
  if (person.by === "login") return say("party_login", { name: `${person.provider}:${person.id}` });
  if (hasDetails) return say("someone");
  return say(person.by === "nothing" ? "party_anonymous" : "party_signed_in");
}
