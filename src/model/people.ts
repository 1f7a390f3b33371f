import type { Claim, Group, Principal } from "../acl/membership.js";
import type { Place } from "../base/diagnostic.js";
import { isOpenAt, type TimeWindow } from "../base/time-window.js";
import { describeWindow } from "../base/when.js";
import type { Ticket } from "../format/auth-manifest.js";
import type { TimedWord } from "./time-fields.js";

export type User = {
  readonly name: string;
  readonly at: Place;
  readonly displayName: string;
  readonly passwordHash: string | null;
  /** Lets the user choose a password, once. */
  readonly invite: Ticket | null;
  /** Folded. */
  readonly emails: readonly string[];
  /** Stable ids, by the folded name of a provider or git host. */
  readonly logins: ReadonlyMap<string, string>;
  readonly disabled: boolean;
  /** From `from` and `until`. Outside it, they are as if disabled. */
  readonly window: TimeWindow;
};

/** Like "disabled" or "a user only until 2027-01-31". Null if they can sign in at that time. */
export function whyNotEnabled({ disabled, window }: User, time: number, zone: string): string | null {
  if (disabled) return "disabled";
  return isOpenAt(window, time) ? null : `a user only ${describeWindow(window, zone)}`;
}

/** A provider's claim that makes someone a member, as a group's file writes it. */
export type WrittenClaim = {
  readonly who: Claim;
  /** Folded. */
  readonly provider: string;
  readonly name: string;
  readonly value: string;
  readonly at: Place;
};

export type WikiGroup = Group & {
  readonly at: Place;
  /** Who may edit the group's file, besides the site's admins. */
  readonly owners: readonly Principal[];
  /** The names in its lists that have dates, as they were written. */
  readonly timedEntries: readonly TimedWord[];
  /** The claims among its members, as they were written. */
  readonly claims?: readonly WrittenClaim[];
};
