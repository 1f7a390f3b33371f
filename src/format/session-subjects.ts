import { foldName } from "../base/names.js";

export type Marks = {
  readonly name: string | null;
  /** Folded. */
  readonly emails: readonly string[];
  readonly logins: Iterable<readonly [provider: string, id: string]>;
};

/** All that someone's sessions are filed under, so that any one of them finds the sessions to end. */
export function subjectsOf({ name, emails, logins }: Marks): string[] {
  return [
    ...(name === null ? [] : [`user ${foldName(name)}`]),
    ...emails.map((email) => `email ${email}`),
    ...Array.from(logins, ([provider, id]) => `login ${provider} ${id}`),
  ];
}
