import { test } from "uvu";
import * as assert from "uvu/assert";
import { claimPrincipal, Membership } from "../../dist/acl/membership.js";
import { brief, diagnose } from "../support/wiki.js";

const corp = (more = "", allow = 'allow: ["*@example.com"]') =>
  `providers:\n  corp:\n    type: oidc\n    issuer: https://id.example.com\n    client_id: wiki\n    ${allow}\n${more}`;
const github = "providers:\n  hub: {type: github, client_id: x, allow: [crew]}\n";
const issuer = (url) => corp().replace("https://id.example.com", url);
const ENTRA = "https://login.microsoftonline.com";

const cases = [
  ["a whole provider is accepted", corp(), "claims: {Corp: {groups: [people-ops]}}", []],
  ["http is accepted on loopback", issuer("http://127.0.0.1:9"), "", []],
  ["http is refused elsewhere", issuer("http://127.0.0.1.example.com"), "", ["gatefold.yml:4 error bad-url"]],
  ["`allow` is required", corp("", ""), "", ["gatefold.yml:2 error missing-key"]],
  ["`everyone` may be allowed by name", corp("", "allow: everyone"), "", []],
  ["`signed-in` cannot be allowed", corp("", "allow: signed-in"), "", ["gatefold.yml:6 error allows-anyone"]],
  [
    "nor a group that holds it",
    corp("", "allow: [hr]"),
    "members: [signed-in]",
    ["gatefold.yml:6 error allows-anyone"],
  ],
  ["a free mail domain warns", corp("", 'allow: "*@gmail.com"'), "", ["gatefold.yml:6 warning open-domain"]],
  ["a secret is an error", corp("    client_secret: quince\n"), "", ["gatefold.yml:7 error secret-in-settings"]],
  ["a key of another type is an error", corp("    audience: x\n"), "", ["gatefold.yml:7 error unknown-key"]],
  ["Entra needs one tenant", issuer(`${ENTRA}/common/v2.0`), "", ["gatefold.yml:4 error any-tenant"]],
  ["a claim needs its provider", corp(), "claims: {crop: {groups: [a]}}", ["_groups/hr.yml:1 error unknown-provider"]],
  ["a name is no claim", corp(), "claims: {corp: {preferred_username: ana}}", ["_groups/hr.yml:1 error unsafe-claim"]],
  ["GitHub's ids are accepted", github, "claims: {hub: {orgs: [7], teams: [7/hr]}}", []],
  ["GitHub's names warn", github, "claims: {hub: {teams: [acme/hr]}}", ["_groups/hr.yml:1 warning name-not-id"]],
  ["a team needs its organisation", github, "claims: {hub: {teams: [hr]}}", ["_groups/hr.yml:1 error unknown-claim"]],
  ["a lifetime needs a unit", "sign_in: {session: 7}", "", ["gatefold.yml:1 error bad-duration"]],
  ["months are not minutes", "audit: {keep: 6M}", "", ["gatefold.yml:1 error bad-duration"]],
];

for (const [name, settings, group, expected] of cases) {
  test(name, async () => {
    const found = await diagnose({ "gatefold.yml": settings, "_groups/hr.yml": group, "Home.md": "Hello" });
    assert.equal(found.map(brief), expected);
    assert.not.match(JSON.stringify(found), "quince");
  });
}

test("a claim counts only from its own provider, under its own name", () => {
  const membership = new Membership([{ name: "hr", members: [claimPrincipal("corp", "a", "b=c")], except: [] }]);
  const isMember = (...claim) =>
    membership
      .principalsOf({ name: null, emails: [], trusted: false, claims: [claimPrincipal(...claim)] })
      .has("group:hr");
  const tries = [
    ["corp", "a", "b=c"],
    ["other", "a", "b=c"],
    ["corp", "a=b", "c"],
    ["corp", "a", "B=C"],
  ];
  assert.equal(
    tries.map((claim) => isMember(...claim)),
    [true, false, false, false],
  );
});

test.run();
