import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Explainer } from "../../dist/acl/explain.js";
import { admits } from "../../dist/acl/guard.js";
import { guardReader } from "../../dist/acl/guard-table.js";
import { Membership } from "../../dist/acl/membership.js";
import { RIGHTS } from "../../dist/acl/rights.js";
import { unpackUser } from "../../dist/format/manifest.js";
import { originReader } from "../../dist/format/origin-table.js";
import { loadWiki } from "../../dist/index.js";
import { NO_HISTORY } from "../../dist/model/git-history.js";
import { explain } from "../../dist/policy/explain.js";
import { matrixOf } from "../../dist/policy/matrix.js";
import { AssetPacker } from "../../dist/publish/asset-packer.js";
import { BatchCache } from "../../dist/publish/batch/cache.js";
import { renderSite, storeSite } from "../../dist/publish/pipeline.js";
import { folderSource } from "../../dist/system/folder-source.js";
import { writeFiles } from "../support/files.js";

const USERS = ["Ann", "Bob", "Cy"];
const GROUPS = ["OneGroup", "TwoGroup"];
const NAMES = [...USERS, ...GROUPS];
const PAGES = ["A", "A/B", "A/B/C", "A/Gap/D", "E"];

const pick = (...values) => fc.constantFrom(...values);
const some = (values, minLength = 0) =>
  fc.shuffledSubarray(values, { minLength, maxLength: Math.min(3, values.length) });
const joined = (values, separator, minLength) => some(values, minLength).map((list) => list.join(separator));
const partly = (keys, value) => fc.record(Object.fromEntries(keys.map((key) => [key, value])), { requiredKeys: [] });
const maybe = (value) => fc.option(value, { nil: undefined, freq: 3 });
const json = JSON.stringify;

const nativeGroups = fc.record({
  "_groups/OneGroup.yml": fc
    .record({ members: some([...USERS, "signed-in"]), emails: some(["*@a.example"]) })
    .map(json),
  "_groups/TwoGroup.yml": fc
    .record({ members: some([...USERS, "OneGroup"]), except: fc.subarray(USERS, { maxLength: 1 }) })
    .map(json),
});
const groupPages = (folder, members, write) =>
  fc.record(Object.fromEntries(GROUPS.map((name) => [`${folder}${name}.md`, some([...NAMES, ...members]).map(write)])));

const nativeNames = [...NAMES, "everyone", "signed-in", "anonymous", "trusted", "owner"];
const nativeAcl = fc
  .tuple(
    partly(["write", "comment", "admin"], some([...nativeNames, "inherit"])),
    some([...nativeNames, "inherit"]),
    maybe(partly(["read", "write"], some(nativeNames))),
  )
  .map(([rest, read, deny]) => ({ read, ...rest, deny }));
const moinAcl = (...more) =>
  fc
    .array(
      fc.oneof(
        fc
          .tuple(
            pick("", "", "+", "-"),
            joined([...NAMES, "All", "Known", "Trusted"], ",", 1),
            joined(["read", "write", "delete", "revert", "admin"], ","),
          )
          .map(([sign, names, rights]) => `${sign}${names}:${rights}`),
        pick("Known:read", ...more),
      ),
      { minLength: 1, maxLength: 3 },
    )
    .map((entries) => entries.join(" "));
const twikiLists = (scope) =>
  partly(
    ["VIEW", "CHANGE", "RENAME"].flatMap((mode) => [`ALLOW${scope}${mode}`, `DENY${scope}${mode}`]),
    joined([...NAMES, "TWikiGuest"], ", "),
  );
const wackoList = joined(
  [...NAMES, "*", "$"].flatMap((item) => [item, `!${item}`]),
  "\n",
);
const yakibikiAcl = fc.record({
  policy: pick("positive", "negative"),
  entries: fc.array(
    fc.record({
      who: pick("guest", "logged-in", "user:Ann", "user:Bob", "group:OneGroup", "group:TwoGroup"),
      level: pick("none", "read", "edit"),
    }),
    { maxLength: 4 },
  ),
});

const dialects = {
  native: {
    settings: fc.record({ acl: maybe(nativeAcl), paths: maybe(fc.record({ "A/**": nativeAcl })) }),
    acl: maybe(fc.oneof(nativeAcl, pick("public", "internal", "draft"))),
    files: [nativeGroups, partly(["A/B/_acl.yml"], nativeAcl.map(json))],
  },
  moin: {
    settings: fc.record({
      moin: fc.record({
        acl_rights_before: maybe(moinAcl()),
        acl_rights_default: maybe(moinAcl()),
        acl_rights_after: maybe(moinAcl()),
        acl_hierarchic: fc.boolean(),
      }),
    }),
    acl: maybe(moinAcl("Default")),
    files: [groupPages("", ["Known"], (names) => names.map((name) => ` * ${name}\n`).join(""))],
  },
  twiki: {
    settings: fc.record({ twiki: fc.record({ SuperAdminGroup: pick("TWikiAdminGroup", "TwoGroup") }) }),
    acl: maybe(twikiLists("TOPIC")),
    files: [
      groupPages("Main/", ["TWikiGuest"], (names) => `   * Set GROUP = ${names}`),
      partly(["A/_acl.yml", "A/B/_acl.yml"], twikiLists("WEB").map(json)),
    ],
  },
  wacko: {
    settings: fc.record({ wacko: partly(["default_read_acl", "default_write_acl"], wackoList) }),
    acl: maybe(partly(["read", "write", "comment", "create", "upload"], wackoList)),
    files: [nativeGroups, partly(["_groups/Admins.yml"], pick("members: [Cy]"))],
  },
  yakibiki: {
    settings: fc.record({
      yakibiki: fc.record({
        acls: fc.record({ X: yakibikiAcl, Y: yakibikiAcl }),
        roles: partly(["Cy"], some(["system", "new", "acl"])),
      }),
    }),
    acl: maybe(pick("X", "Y")),
    files: [nativeGroups],
  },
};

function wikis(dialect) {
  const { settings, acl, files } = dialects[dialect];
  const front = fc.record({ acl, owner: maybe(pick(...USERS)), draft: pick(false, false, false, false, true) });
  const pages = fc.record(
    Object.fromEntries(PAGES.map((name) => [`${name}.md`, front.map((each) => `---\n${json(each)}\n---\nText.\n`)])),
  );
  return fc.tuple(settings, fc.subarray(["Ann"]), pages, ...files).map(([own, admins, ...parts]) =>
    Object.assign(
      {
        "gatefold.yml": json({ dialect, lenient: true, admins, ...own }),
        "_users.yml": "Ann: {}\nBob: {emails: [bob@a.example]}\nCy: {}",
      },
      ...parts,
    ),
  );
}

/** Layouts have no bearing on rules, and are left empty. */
function siteOf(folder) {
  const input = { source: folderSource(folder), history: async () => NO_HISTORY };
  return renderSite(input, new BatchCache("a key"), { layOut: async () => ({ get: () => "" }) });
}

/** The manifest as the worker reads it. */
function manifestOf(site) {
  const assets = new Map();
  const packer = new AssetPacker("a key", (key, _length, bytes) => assets.set(key, Buffer.concat([...bytes()])));
  const manifest = JSON.parse(json(storeSite(site, packer)));
  const named = (numbers) => numbers.map((number) => manifest.principals[number]);
  const membership = new Membership(
    manifest.groups.map(([name, members, except]) => ({ name, members: named(members), except: named(except) })),
  );
  const guardAt = guardReader(manifest);
  const [[, asset, offset, length]] = manifest.origins;
  const stored = JSON.parse(assets.get(manifest.assets[asset]).subarray(offset, offset + length));
  const indexOf = (name) => manifest.pages.findIndex(([each]) => each === name);
  return {
    rights(name, visitor) {
      const principals = membership.principalsOf(
        visitor && {
          ...manifest.users.map(unpackUser).find((user) => user.name === visitor.name),
          trusted: visitor.trusted,
        },
      );
      const policy = manifest.policies[manifest.pages[indexOf(name)][1]];
      return RIGHTS.filter((_, position) => admits(guardAt(policy[position]), principals));
    },
    storedGuard: (name, right) =>
      originReader(stored, ({ at, text }) => ({ at, text }))(stored.pages[indexOf(name)][0][RIGHTS.indexOf(right)]),
  };
}

const VISITORS = [null, ...USERS.map((name) => ({ name, trusted: false })), { name: "Bob", trusted: true }];

for (const dialect of Object.keys(dialects)) {
  test(`${dialect}: the manifest, explain, matrix and wiki.rights never disagree`, async () => {
    const answers = { true: 0, false: 0 };
    const property = fc.asyncProperty(wikis(dialect), async (files) => {
      const folder = writeFiles(files);
      const [library, site] = [await loadWiki(folder), await siteOf(folder)];
      const [manifest, matrix] = [manifestOf(site), matrixOf(site.wiki)];
      const { directory } = site.wiki.rules;
      for (const [name, visitor] of PAGES.flatMap((page) => VISITORS.map((each) => [page, each]))) {
        const granted = library.rights(name, visitor);
        const effective = granted.includes("read") ? granted : [];
        assert.equal(manifest.rights(name, visitor), granted);
        if (!visitor?.trusted) {
          const row = matrix.audiences.find(({ id }) => id === (visitor ? `user:${visitor.name}` : "anonymous"));
          assert.equal(
            matrix.rights(
              row,
              matrix.targets.find((target) => target.name === name),
            ),
            effective,
          );
        }
        const own = directory.ownPrincipals(visitor ? { by: "name", name: visitor.name } : { by: "nothing" });
        const explainer = new Explainer(directory.graph, visitor?.trusted ? [...own, "trusted"] : own, Date.now());
        for (const right of RIGHTS) {
          const { allowed, checks } = await explain(site.wiki, name, right, {
            as: visitor?.name ?? "anonymous",
            trusted: visitor?.trusted,
          });
          assert.equal([allowed, checks[0].allowed], [effective.includes(right), granted.includes(right)]);
          assert.ok(
            checks[0].reasons.every((reason) => reason.allowed === checks[0].allowed && reason.rule.text !== ""),
          );
          assert.is(json(explainer.explain(manifest.storedGuard(name, right)).reasons), json(checks[0].reasons));
          answers[allowed]++;
        }
      }
    });
    await fc.assert(property, { seed: 11, numRuns: 30 });
    assert.ok(answers.true > 1000 && answers.false > 1000, json(answers));
  });
}

test.run();
