import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { admits } from "../../dist/acl/guard.js";
import { RIGHTS } from "../../dist/acl/rights.js";
import { readInMemory } from "../support/access.js";
import { page } from "../support/files.js";
import { principalsOf } from "../support/principals.js";

const NOISE = [
  " ",
  "  ",
  "\t",
  "\n",
  "\r",
  ",",
  ":",
  "\u00a0",
  "\u200b",
  "é",
  "😀",
  "\\",
  '"',
  "__proto__",
  "constructor",
  "Eve",
];
const soup = (...words) =>
  fc
    .array(fc.oneof({ weight: 5, arbitrary: fc.constantFrom(...words) }, fc.constantFrom(...NOISE)), { maxLength: 6 })
    .map((parts) => parts.join(""));

// No text can name Zed, and none holds the dialect's way of admitting all. So Zed and anonymous must never read P.
const dialects = {
  native: {
    text: soup("Ann", "Bob", ", ", "inherit", "owner", "nobody", "[", "]", "{", "}", "read: ", "deny: "),
    settings: "acl: {read: nobody}",
    files: (text) => ({ "P.md": page(`acl: {read: [Ann${text}]}`) }),
  },
  moin: {
    text: soup("Ann:read ", "Bob:read,write ", "Ann", "+", "-", "Default ", "All: ", "-All:read ", "read", "\n#acl "),
    settings: 'moin: {acl_rights_default: "Bob:read"}',
    files: (text) => ({ "P.md": `#acl ${text}` }),
  },
  twiki: {
    text: soup(
      ", Bob",
      " Main.Bob",
      "Main.",
      "%MAINWEB%.",
      "=",
      "\n   Bob",
      "\n   * Set DENYTOPICVIEW = Bob",
      "\n\t* Set ALLOWTOPICVIEW = ",
    ),
    settings: "",
    files: (text) => ({ "_acl.yml": "ALLOWWEBVIEW: Bob", "P.md": `   * Set ALLOWTOPICVIEW = Ann${text}` }),
  },
  wacko: {
    text: soup("Ann\n", "bob\n", "!", "!*\n", "!$\n", "Admins\n"),
    settings: "",
    files: (text) => ({ "P.md": page(`acl: {read: ${JSON.stringify(text)}}`) }),
  },
  yakibiki: {
    text: soup("user:Ann", "user:", "group:", "Bob", "USER: bob", "logged", "guests"),
    settings: "",
    files: (text, lenient) => ({
      "gatefold.yml": `dialect: yakibiki\nlenient: ${lenient}\nyakibiki: {acls: {A: {policy: positive, entries: [{who: ${JSON.stringify(text)}, level: edit}]}}}`,
      "P.md": page("acl: A"),
    }),
  },
};

function read(dialect, text, lenient) {
  const { settings, files } = dialects[dialect];
  return readInMemory({
    "gatefold.yml": `dialect: ${dialect}\nlenient: ${lenient}\n${settings}`,
    "_users.yml": "Ann: {}\nBob: {}\nZed: {}",
    ...files(text, lenient),
  });
}

const holds = ({ rules }, name, right) => admits(rules.guard("P", right), principalsOf(rules, name));
const table = (wiki) => [null, "Ann", "Bob", "Zed"].map((name) => RIGHTS.filter((right) => holds(wiki, name, right)));

for (const [dialect, { text }] of Object.entries(dialects)) {
  test(`${dialect}: no garbled rule crashes, admits a stranger, or means more under lenient`, () => {
    const outcomes = { accepted: 0, refused: 0 };
    const property = fc.property(text, (written) => {
      const [strict, lenient] = [read(dialect, written, false), read(dialect, written, true)];
      outcomes[strict.failed ? "refused" : "accepted"]++;
      for (const { file, line, cause, fix } of strict.diagnostics) assert.ok(file && line > 0 && cause && fix);
      if (strict.failed) assert.ok(lenient.diagnostics.length > 0, "lenient must at least warn");
      else assert.equal(table(lenient.wiki), table(strict.wiki));
      if (!lenient.failed) assert.not(holds(lenient.wiki, null, "read") || holds(lenient.wiki, "Zed", "read"));
    });
    fc.assert(property, { seed: 7, numRuns: 400 });
    assert.ok(outcomes.accepted > 10 && outcomes.refused > 10, JSON.stringify(outcomes));
  });

  // Work that grew with the square of these would outlast the runner's limit for the file.
  test(`${dialect}: very long runs of one thing are read`, () => {
    for (const unit of [" ", "a", "-", ",", "!", "\t"]) {
      const { wiki, failed } = read(dialect, `${unit.repeat(100_000)}x`, true);
      assert.not(!failed && holds(wiki, "Zed", "read"), JSON.stringify(unit));
    }
  });
}

test.run();
