import { foldName } from "../base/names.js";

/** What someone can be recognised by. */
type Identifiers = {
  readonly name: string | null;
  /** Folded. */
  readonly emails: readonly string[];
  readonly logins: Iterable<readonly [provider: string, id: string]>;
};

/** The keys under which someone's sessions are stored. Any one of them finds the sessions to end. */
export function subjectsOf({ name, emails, logins }: Identifiers): string[] {
  return [
    ...(name === null ? [] : [subjectOfName(name)]),
    ...emails.map((email) => `email ${email}`),
    ...Array.from(logins, ([provider, id]) => `login ${provider} ${id}`),
  ];
}

export function subjectOfName(name: string): string {
  return `user ${foldName(name)}`;
}
