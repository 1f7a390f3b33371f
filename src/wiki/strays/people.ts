import type { Principal } from "../../acl/membership.js";
import { groupBy, lazy } from "../../base/collections.js";
import { withinEdits } from "../../base/suggest.js";
import type { Rules } from "../../model/rules.js";
import { wordsIn } from "./words.js";

/** What the search for strays asks about a wiki's users and groups. A *spelling* is a name's words, run together. */
export type People = {
  /** Whether a word is a user, a group or a word such as `everyone`, as a rule would have to write it. */
  isPrincipal(word: string): boolean;
  /** By the spelling of a name, a full name or an address. */
  find(spelling: string): Principal | undefined;
  /** By a name with one slip in it, such as `hrr` for `hr`. */
  findNear(spelling: string): Principal | undefined;
};

const MAX_WORDS_IN_NAME = 4;

export const spellingOf = (text: string): string => wordsIn(text).join("");

/** Two words that are one slip apart have one of these in common. */
const shortenings = (word: string): string[] => [
  word,
  ...Array.from(word, (_, at) => word.slice(0, at) + word.slice(at + 1)),
];

export function peopleOf(rules: Rules): People {
  const { users, groups } = rules.directory;
  const names = lazy((): [string, Principal][] => [
    ...users.map(({ name }): [string, Principal] => [spellingOf(name), `user:${name}`]),
    ...groups.map(({ name }): [string, Principal] => [spellingOf(name), `group:${name}`]),
  ]);
  const exact = lazy(() => {
    const others = users.flatMap(({ name, displayName, emails }) =>
      [displayName, ...emails].map((text): [string, Principal] => [spellingOf(text), `user:${name}`]),
    );
    return new Map([...others, ...names()]);
  });
  const near = lazy(() =>
    groupBy(
      names().flatMap(([name, who]) => shortenings(name).map((key) => ({ key, name, who }))),
      ({ key }) => key,
    ),
  );
  return {
    isPrincipal: (word) => rules.isPrincipal(word),
    find: (spelling) => exact().get(spelling),
    findNear(spelling) {
      const candidates = spelling.length < 3 ? [] : shortenings(spelling).flatMap((key) => near().get(key) ?? []);
      return candidates.find(({ name }) => withinEdits(spelling, name, 1))?.who;
    },
  };
}

/** For where users and groups are not known: it knows nobody, and records each question that it is asked. */
export function recordingPeople(asked: Set<string>): People {
  const record =
    (question: keyof People) =>
    (word: string): undefined =>
      void asked.add(`${question} ${word}`);
  return {
    isPrincipal: (word) => record("isPrincipal")(word) ?? false,
    find: record("find"),
    findNear: record("findNear"),
  };
}

/** Whether `people` would have answered yes to a question that was recorded. */
export function knows(people: People, recorded: string): boolean {
  const space = recorded.indexOf(" ");
  return Boolean(people[recorded.slice(0, space) as keyof People](recorded.slice(space + 1)));
}

/** Takes the names out of some words, the longest first. A word that `mayBeMisspelt` counts if it is near a name. */
export function takeNames(
  words: readonly string[],
  people: People,
  mayBeMisspelt: (word: string) => boolean = () => false,
): { named: Principal[]; rest: string[] } {
  const [named, rest]: [Principal[], string[]] = [[], []];
  const nameAt = (from: number, word: string): [Principal | undefined, length: number] => {
    for (let length = Math.min(MAX_WORDS_IN_NAME, words.length - from); length > 0; length--) {
      const who = people.find(words.slice(from, from + length).join(""));
      if (who) return [who, length];
    }
    return [mayBeMisspelt(word) ? people.findNear(word) : undefined, 1];
  };
  let next = 0;
  for (const [index, word] of words.entries()) {
    if (index < next) continue;
    const [who, length] = nameAt(index, word);
    if (who) named.push(who);
    else rest.push(word);
    next = index + length;
  }
  return { named, rest };
}
