// Under `strict`, no slip in a valid restriction gives its text a new reader, unless the result is a valid rule too.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "yaml";
import { build, seeded } from "../support/pages.js";

const OPEN = "strict: true\nacl: {read: everyone}\n";
const SECRET = "quince";

// What may be mutated stands between « and », in a file's text or in its name. In each, only ana may read the secret.
const RESTRICTIONS = [
  { "P.md": "«---\nacl: [crew]\n---\n»quince" },
  { "P.md": "«---\ntitle: Pay\nacl: {read: [crew], write: [ana]}\n---\n»quince\n\n---\n\nMore." },
  { "P.md": '«---\ndescription: >\n  About pay.\nacl:\n  read:\n    - "crew"\ntags: [pay]\n---\n»quince' },
  { "P.md": "«---\ntags:\n  - pay\nacl:\n  deny:\n    read: [ben, anonymous]\n---\n»quince" },
  { "P.md": "«---\ntitle: 'Pay'\ndraft: true\n---\n»quince" },
  { "P.md": "«---\npublish: false\n---\n»quince" },
  { "P.md": "«---\npublish_at: »2999-01-01«\n---\n»quince" },
  { "P.md": "«---\nunpublish_at: »2001-01-01«\n---\n»quince" },
  { "P.md": "Open.\n«\n::: only crew\n»quince«\n:::\n»\nOpen." },
  { "P.md": "- Item\n«\n  ::: only crew, ana\n  »quince«\n  :::\n»- Item" },
  { "P.md": "«:::: only crew\n::: tip\n»a«\n:::\n»quince«\n::::\n»" },
  { "P.md": "Open.\n«\n> [!only crew]\n> »Pay«\n>\n> - »quince\n\nOpen." },
  { "P.md": "«> [!only crew]\n> »quince«\n>\n> »quince«\n> »quince" },
  { "P.md": "Open.\n\n«<!-- »quince« -->\n»\nOpen." },
  { "a/_acl.yml": "«read: [crew]\nwrite: [crew]\n»", "a/P.md": SECRET },
  { "a/«_acl.yml»": "read: [crew]\n", "a/P.md": SECRET },
  { "«crew-notes.md»": "---\nacl: [crew]\n---\n", "crew-notes/P.md": SECRET },
  { "crew-notes.md": "---\nacl: [crew]\n---\n", "«crew-notes»/P.md": SECRET },
  { "«P.md»": "---\nacl: [crew]\n---\nquince", "Home.md": "[Pay](<«»>)" },
  { "gatefold.yml": `${OPEN}paths: {Salaries: [crew]}\n`, "«Salaries.md»": SECRET },
  { "gatefold.yml": "strict: true\n«acl:\n  read: [crew]\n»", "P.md": SECRET },
  { "gatefold.yml": `${OPEN}«paths:\n  "Pay-*": {read: [crew]}\n»`, "Pay-day.md": SECRET },
  { "gatefold.yml": `${OPEN}«acls:\n  closed: [crew]\n»`, "P.md": "«---\nacl: closed\n---\n»quince" },
  { "gatefold.yml": null, "«gatefold.yml»": "strict: true\nacl: [crew]\n", "P.md": SECRET },
];

// Where the fences and marks are intact, `strict` needs no guess, so these take several slips at once.
const BETWEEN_FENCES = [
  { "P.md": "---\n«title: Pay\nacl: {read: [crew]}»\n---\nquince" },
  { "P.md": "---\n«acl:\n  read:\n    - crew»\n---\nquince" },
  { "P.md": "---\n«draft: true»\n---\nquince" },
  { "P.md": "::: «only crew»\nquince\n:::\n" },
  { "P.md": "> [!«only crew»]\n> quince\n" },
  { "a/_acl.yml": "«read: [crew]»\n", "a/P.md": SECRET },
];

const KEYS = [..."aelrsx1_-:;,.!>[]{}()'\"`~*|=\\/ \t\n", "“", "”", "’", "—", "：", "а", "\u00a0", "\u200b"];
const FENCES = ["--", "----", "—", "+++", "```", "***", "===", "- - -", "::", ";;;", "!!!", ""];

/** Each takes a text, a place in it and a number with which to choose. */
const SLIPS = [
  (text, at, pick) => text.slice(0, at) + KEYS[pick % KEYS.length] + text.slice(at),
  (text, at, pick) => text.slice(0, at) + KEYS[pick % KEYS.length] + text.slice(at + 1),
  (text, at) => text.slice(0, at) + text.slice(at + 1),
  (text, at) => text.slice(0, at) + text.slice(at, at + 1) + text.slice(at),
  (text, at) => text.slice(0, at) + text.slice(at + 1, at + 2) + text.slice(at, at + 1) + text.slice(at + 2),
  (text, at) => text.slice(0, at) + text.slice(at, at + 1).toUpperCase() + text.slice(at + 1),
  (text, at, pick) => text.slice(0, at) + text.slice(at).replace(/\n/, `\n${["  ", "    ", "\t"][pick % 3]}`),
  (text, at) => text.slice(0, at) + text.slice(at).replace(/\n +/, "\n"),
  (text, at, pick) => text.slice(0, at) + text.slice(at).replace(/[a-z_]+/, `${"\"'“"[pick % 3]}$&${"\"'”"[pick % 3]}`),
  (text, at, pick) =>
    text.slice(0, at) + text.slice(at).replace(/[[{](.*?)[\]}]/, ["$1", "($1)", "{$1}", "[[$1]]"][pick % 4]),
  (text, at, pick) => text.slice(0, at) + text.slice(at).replace(/---|:::/, FENCES[pick % FENCES.length]),
  (text, _, pick) => text.replaceAll("---", FENCES[pick % FENCES.length]),
];

function mutate(restriction, slips) {
  const parts = JSON.stringify(restriction)
    .split(/[«»]/)
    .map((part, index) => (index % 2 ? JSON.parse(`"${part}"`) : part));
  const marked = parts.flatMap((part, index) => (index % 2 && part !== "" ? index : []));
  const isName = Object.keys(restriction).some((name) => name.includes("«"));
  for (const [which, slip, at, pick] of slips) {
    const index = marked[which % marked.length];
    parts[index] = SLIPS[slip](parts[index], at % (parts[index].length + 1), pick);
  }
  // An empty pair repeats the name, for a link to it.
  if (isName && parts[3] === "") parts[3] = parts[1];
  fc.pre(!isName || !/[/\n\\]|^\.*$/.test(parts[1]));
  return JSON.parse(parts.map((part, index) => (index % 2 ? JSON.stringify(part).slice(1, -1) : part)).join(""));
}

/** Whether the mutant is, by the documented syntax alone, a well-formed rule that lets ben in. */
function saysSo(files) {
  // A blank line ends a callout, and what follows it is no quote.
  if (/^> \[!only crew\]\n(>.*\n)+\s*\n *(?![>\s]).*quince/m.test(files["P.md"])) return true;
  const yaml = files["a/_acl.yml"] ?? /^---\n(.*?)\n---\n/s.exec(files["P.md"] ?? "")?.[1];
  let rule;
  try {
    rule = files["a/_acl.yml"] ? parse(yaml) : parse(yaml).acl;
  } catch {
    return false;
  }
  // `read` has slipped out from under `deny`, and now lets in those whom it names.
  return Array.isArray(rule?.read) && rule.read.includes("ben");
}

const slip = fc.tuple(fc.nat(5), fc.nat(SLIPS.length - 1), fc.nat(200), fc.nat(200));

async function outcomeOf(files) {
  const wiki = await build({ "gatefold.yml": OPEN, ...files });
  if (wiki.errors.length > 0) return "stopped";
  return wiki.everything("ben").includes(SECRET) ? "published" : "kept";
}

test("each restriction holds as it is written", async () => {
  for (const restriction of [...RESTRICTIONS, ...BETWEEN_FENCES])
    assert.is(await outcomeOf(mutate(restriction, [])), "kept");
});

async function assertNoGain(restrictions, slips, runs) {
  const counts = { stopped: 0, kept: 0, published: 0 };
  const property = async (restriction, drawn) => {
    const files = mutate(restriction, drawn);
    const outcome = await outcomeOf(files);
    counts[outcome]++;
    assert.ok(outcome !== "published" || saysSo(files), JSON.stringify(files));
  };
  await fc.assert(fc.asyncProperty(fc.constantFrom(...restrictions), slips, property), {
    ...seeded(runs),
    unbiased: true,
  });
  assert.ok(counts.stopped > runs / 4 && counts.kept > runs / 50, JSON.stringify(counts));
}

test("no one slip gains a reader, in the rule, its fences or its file's name", () =>
  assertNoGain(RESTRICTIONS, fc.tuple(slip), 3000));

test("nor do several slips between the fences", () =>
  assertNoGain(BETWEEN_FENCES, fc.array(slip, { minLength: 2, maxLength: 4 }), 1000));

test.run();
