import type { Principal } from "../../acl/membership.js";
import { lazy, memoize } from "../../base/collections.js";
import { withinEdits } from "../../base/suggest.js";
import type { Rules } from "../../model/rules.js";
import { wordsIn } from "./words.js";

/** A user or a group that some words name. `isExact` is false for a near miss, such as `hrr` for `hr`. */
export type Named = { readonly name: string; readonly who: Principal; readonly isExact: boolean };

/** The two questions that the search for strays asks about a wiki's users and groups. */
export type People = {
  /** Whether a word is a user, a group or a word such as `everyone`, as a rule would have to spell it. */
  isPrincipal(word: string): boolean;
  /** `joined` is the result of `wordsIn`, joined with nothing between. */
  find(joined: string): Named | undefined;
};

const MAX_WORDS_IN_NAME = 4;

export function peopleOf(rules: Rules): People {
  const { users, groups } = rules.directory;
  const bySpelling = lazy(() => {
    const entry = (spelling: string, name: string, who: Principal): [string, Named] => [
      wordsIn(spelling).join(""),
      { name, who, isExact: true },
    ];
    return new Map([
      ...users.flatMap(({ name, displayName, emails }) =>
        [displayName, ...emails, name].map((spelling) => entry(spelling, name, `user:${name}`)),
      ),
      ...groups.map(({ name }) => entry(name, name, `group:${name}`)),
    ]);
  });
  const nearest = (joined: string): Named | undefined => {
    if (joined.length < 3) return undefined;
    for (const [spelling, named] of bySpelling()) {
      if (withinEdits(joined, spelling, spelling.length > 8 ? 2 : 1)) return { ...named, isExact: false };
    }
    return undefined;
  };
  return {
    isPrincipal: (word) => rules.isPrincipal(word),
    find: memoize((joined: string) => bySpelling().get(joined) ?? nearest(joined)),
  };
}

/** For where users and groups are not known: it knows nobody, and records each word that it is asked about. */
export function recordingPeople(asked: Set<string>): People {
  return {
    isPrincipal(word) {
      asked.add(word);
      return false;
    },
    find: (joined) => void asked.add(joined),
  };
}

/** Whether `people` would have answered yes to either question about a word that was recorded. */
export function knows(people: People, word: string): boolean {
  return people.isPrincipal(word) || people.find(word) !== undefined;
}

/** Takes the names out of some words. Those that `mayBeMisspelt` count if they are near a name. */
export function takeNames(
  words: readonly string[],
  people: People,
  mayBeMisspelt: (word: string) => boolean,
): { named: Named[]; rest: string[] } {
  const named: Named[] = [];
  const rest: string[] = [];
  for (let from = 0; from < words.length; ) {
    let [length, found] = [Math.min(MAX_WORDS_IN_NAME, words.length - from), undefined as Named | undefined];
    for (; length > 0; length--) {
      const joined = words.slice(from, from + length).join("");
      found = people.find(joined);
      if (found?.isExact || (found && length === 1 && mayBeMisspelt(joined))) break;
    }
    if (found && length > 0) named.push(found);
    else rest.push(...words.slice(from, from + 1));
    from += Math.max(length, 1);
  }
  return { named, rest };
}
