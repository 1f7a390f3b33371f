// What a refused change would have done, as values. A violation's `cause` says the same in English, for someone who pushes.

import type { Right } from "../../acl/rights.js";
import type { Witness } from "../../acl/visitor-search.js";
import { quote } from "../../base/diagnostic.js";

/** Without a time if the message is not to say from when. */
export type Someone = Omit<Witness, "time"> & { readonly time?: number };

/** One difference in who holds a right. */
export type Effect =
  | { readonly change: "gains" | "loses"; readonly who: Someone; readonly right: Right }
  | { readonly change: "group"; readonly group: string; readonly right: Right };

/** The browser words each under `attempt_KIND`, in templates/strings/. */
export type AttemptKind =
  | "edit"
  | "create"
  | "move"
  | "delete"
  | "restore"
  | "restore_by_old_rules"
  | "restore_wider"
  | "access"
  | "access_of"
  | "widen_own"
  | "own_access"
  | "folder_rules"
  | "group"
  | "restrict"
  | "show_section"
  | "show_text"
  | "include"
  | "add_file"
  | "change_file"
  | "show_file"
  | "free_file"
  | "awaited_file"
  | "shared_name";

/** It holds nothing that the violation's `cause` does not say, so it is secret only if that is. */
export type Attempt = {
  readonly kind: AttemptKind;
  /** Of a page or a file. */
  readonly name?: string;
  readonly who?: Someone;
  readonly effect?: Effect;
};

/** Such as "bob gains `write`". */
export function describeEffect(effect: Effect): string {
  return effect.change === "group"
    ? `the group ${quote(effect.group)} gains or loses a say in \`${effect.right}\``
    : `${effect.who.description} ${effect.change} \`${effect.right}\``;
}
