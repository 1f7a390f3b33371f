// The wildcards of Hugo and of Python's fnmatch. picomatch reads both otherwise: to it, `**.md` stays in one folder.
// A page can hold such a pattern, so matching follows every way through it at once, and never backtracks.

/** One character, any run of those that pass, or a choice. */
type Step = { readonly accepts: (character: string) => boolean; readonly repeats?: true } | Step[][];

/** To Hugo `*` stops at `/`, `**` does not, `{a,b}` is a choice and case is ignored. To fnmatch `/` is like any character. */
export type WildcardStyle = "hugo" | "fnmatch";

const TOKENS = { hugo: /\*\*+|\[[^\]]{1,200}\]|\\?./gsu, fnmatch: /\*+|\[!?.[^\]]{0,200}\]|./gsu };
const MAX_NESTING = 20;

export function wildcardMatcher(pattern: string, style: WildcardStyle): (text: string) => boolean {
  const fold = (text: string): string => (style === "hugo" ? text.toLowerCase() : text);
  const steps = stepsOf(fold(pattern).match(TOKENS[style]) ?? [], style);
  return (text) => {
    const characters = [...fold(text)];
    return advance(steps, characters, new Set([0])).has(characters.length);
  };
}

function stepsOf(tokens: readonly string[], style: WildcardStyle): Step[] {
  const top: Step[] = [];
  const open: Step[][][] = [];
  for (const token of tokens) {
    const choices = open.at(-1);
    const steps = choices?.at(-1) ?? top;
    if (token === "{" && style === "hugo" && open.length < MAX_NESTING) {
      const choice: Step[][] = [[]];
      steps.push(choice);
      open.push(choice);
    } else if (token === "," && choices) choices.push([]);
    else if (token === "}" && choices) open.pop();
    else steps.push(stepOf(token, style));
  }
  return top;
}

function stepOf(token: string, style: WildcardStyle): Step {
  const inName = (character: string): boolean => style === "fnmatch" || character !== "/";
  if (token.startsWith("*")) return { accepts: token === "*" ? inName : () => true, repeats: true };
  if (token === "?") return { accepts: inName };
  const [, negation, members] = /^\[(!?)(.+)\]$/s.exec(token) ?? [];
  if (members === undefined) {
    const literal = [...token].at(-1);
    return { accepts: (character) => character === literal };
  }
  const ranges = Array.from(members.matchAll(/(.)(?:-(.))?/gsu), ([, from = "", to = from]) => ({ from, to }));
  return {
    accepts: (character) => ranges.some(({ from, to }) => from <= character && character <= to) !== (negation === "!"),
  };
}

/** The positions in the text at which the steps can end, given those at which they can start. */
function advance(
  steps: readonly Step[],
  characters: readonly string[],
  starts: ReadonlySet<number>,
): ReadonlySet<number> {
  let positions = starts;
  for (const step of steps) {
    const from = positions;
    if (from.size === 0) break;
    if (Array.isArray(step)) {
      positions = new Set(step.flatMap((choice) => [...advance(choice, characters, from)]));
      continue;
    }
    const reached = new Set(step.repeats ? from : []);
    // A set's iterator also visits what is added meanwhile, which makes the repeat.
    for (const position of step.repeats ? reached : from) {
      const character = characters[position];
      if (character !== undefined && step.accepts(character)) reached.add(position + 1);
    }
    positions = reached;
  }
  return positions;
}
