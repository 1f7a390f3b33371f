// Each case of the engines' own tables, written out as the engine stores it, and imported.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse } from "yaml";
import { TABLES } from "../support/conformance.js";
import { imported, moinFiles, twikiFiles } from "../support/old-wikis.js";

const [MOIN, TWIKI] = TABLES;

function pagesOf(files, ruleLines) {
  const entries = Object.entries(files).filter(([path]) => path.endsWith(".md"));
  return Object.fromEntries(
    entries.map(([path, text]) => {
      const [, yaml, body = text] = /^---\n(.*?)\n---\n(.*)$/s.exec(text) ?? [];
      return [path.slice(0, -".md".length), yaml ? ruleLines(parse(yaml).acl, body) : body];
    }),
  );
}

function asMoin(files, users) {
  const python = (value) => (typeof value === "boolean" ? (value ? "True" : "False") : JSON.stringify(value));
  const settings = Object.entries(parse(files["gatefold.yml"]).moin).map(
    ([key, value]) => `    ${key} = ${python(value)}\n`,
  );
  const pages = pagesOf(files, (acl, body) => `#acl ${acl}\n${body}`);
  return {
    ...moinFiles(pages, users),
    "wikiconfig.py": `class Config(multiconfig.DefaultConfig):\n${settings.join("")}`,
  };
}

function asTwiki(files, users) {
  const setLines = (rules) =>
    Object.entries(rules)
      .map(([name, value]) => `   * Set ${name} = ${value}\n`)
      .join("");
  const hidden = (rules) =>
    Object.entries(rules).map(([name, value]) => `%META:PREFERENCE{name="${name}" type="Set" value="${value}"}%\n`);
  const topics = pagesOf(files, (acl, body) => body + hidden(acl).join(""));
  for (const [path, text] of Object.entries(files).filter(([path]) => path.endsWith("_acl.yml"))) {
    const name = path.replace("_acl.yml", "WebPreferences");
    topics[name] = `${topics[name] ?? ""}\n${setLines(parse(text))}`;
  }
  const { SuperAdminGroup, ...roots } = parse(files["gatefold.yml"]).twiki;
  return {
    ...twikiFiles({ ...topics, "Main/TWikiPreferences": setLines(roots) }, users),
    "lib/LocalSite.cfg": `$TWiki::cfg{SuperAdminGroup} = '${SuperAdminGroup}';\n`,
  };
}

const TWIKI_4 = { "lib/TWiki.pm": "$RELEASE = 'TWiki-4.2.3';\n" };
const usersOf = (files) => Object.keys(parse(files["_users.yml"]));

function* decisions({ wiki }, { rights }, { expect, trusted = [] }) {
  for (const [page, byUser] of Object.entries(expect)) {
    for (const [user, expected] of Object.entries(byUser)) {
      const held = wiki.rights(page, user === "" ? null : { name: user, trusted: trusted.includes(user) });
      for (const right of rights) {
        const what = `${right} on ${page}, as ${user || "anonymous"}`;
        yield { what, held: held.includes(right), expected: expected.split(" ").includes(right) };
      }
    }
  }
}

let compared = 0;

for (const [table, layOut] of [
  [MOIN, asMoin],
  [TWIKI, (files, users) => ({ ...asTwiki(files, users), ...TWIKI_4 })],
]) {
  for (const each of table.cases) {
    test(`${table.dialect}: ${each.name}`, async () => {
      const result = await imported(table.dialect, layOut(each.files, usersOf(each.files)), { history: false });
      assert.equal(result.errors, []);
      for (const { what, held, expected } of decisions(result, table, each)) {
        assert.is(held, expected, what);
        compared++;
      }
    });
  }
}

test("where the release is not known, an empty DENYTOPIC is reported and only ever takes rights away", async () => {
  const hasEmptyDeny = ({ files }) => Object.values(files).some((text) => /DENYTOPIC\w+( *= *$|: "")/m.test(text));
  let narrowed = 0;
  for (const each of TWIKI.cases.filter(hasEmptyDeny)) {
    const result = await imported("twiki", asTwiki(each.files, usersOf(each.files)), { history: false });
    for (const { what, held, expected } of decisions(result, TWIKI, each)) {
      if (held === expected) continue;
      assert.not(held, `${each.name}: ${what}`);
      assert.match(result.about("access").join(), "An empty DENYTOPIC");
      narrowed++;
    }
  }
  assert.ok(narrowed > 0);
});

test("every decision was compared", () => assert.is(compared, 29_185));

test.run();
