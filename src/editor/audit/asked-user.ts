import { foldTypedName } from "../../base/names.js";
import type { User } from "../../model/people.js";
import { displayNameOf } from "../access/words.js";
import type { EditContext } from "../edit-context.js";

/** The listed user, disabled or not, whom a filter means: by user name, by address, or as they are shown. */
export function askedUser(context: EditContext, typed: string): User | undefined {
  const { directory } = context.wiki.rules;
  const exact = directory.user(typed) ?? directory.accountOf({ by: "email", email: typed });
  if (exact) return exact;
  const folded = foldTypedName(typed);
  const [only, another] = directory.users.filter(({ name, displayName }) =>
    [displayName, displayNameOf(context, name)].some((shown) => foldTypedName(shown) === folded),
  );
  return another ? undefined : only;
}
