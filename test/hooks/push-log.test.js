// Where no hook runs, a refused push stays in the branch. Those that follow it are each still judged as their own pusher.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { withPerson } from "../../dist/format/commit-trailer.js";
import { reviewPushLog } from "../../dist/hooks/push-log.js";
import { WikiRepository } from "../../dist/system/git/wiki-repository.js";
import { page } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";

const [HOME, PAY, ACL, USERS, CI] = ["w/Home.md", "w/hr/Pay.md", "w/hr/_acl.yml", "w/_users.yml", ".gitlab-ci.yml"];
const WIKI = {
  "w/gatefold.yml": "admins: [root]\nacl: {read: everyone, write: signed-in}\n",
  [USERS]: "root: {}\nana: {}\nben: {}\neve: {}\neditor: {}\n",
  [HOME]: "Hello.",
  [ACL]: "read: [ana]",
  [PAY]: "Pay.",
  [CI]: "{}",
};
const folder = repository(WIKI);
const first = git(folder, ["rev-parse", "HEAD"]);

const undo = (path) => ({ [path]: WIKI[path] });
const BENS = ["ben", { [PAY]: "Most." }];
const TYPO = ["root", { "w/New.md": page("acl: [annna]") }];
const MENDED = ["root", { "w/New.md": page("acl: [ana]") }];
const RENAMING = ["ben", { [USERS]: WIKI[USERS].replace("ben: {}", "ben: {name: Ben}") }];
const DISMISSAL = ["root", { [USERS]: WIKI[USERS].replace("eve: {}", "eve: {disabled: true}") }];

/** Each case is its pushes, and whose stay refused. A push is a pusher, files, and for the editor a person. */
const CASES = {
  "an admin's undoing publishes no other refused push": [
    [BENS, ["eve", { [ACL]: "read: everyone" }], ["root", undo(PAY)]],
    ["eve"],
  ],
  "nor does an admin's mending of their own typo": [[TYPO, ["eve", { [PAY]: "Eve's." }], MENDED], ["eve"]],
  "nor one that changed the file with the typo": [[TYPO, ["eve", { "w/New.md": "Eve's." }], MENDED], ["root"]],
  "a refused grant gives no right meanwhile": [
    [
      ["ben", { [ACL]: "read: [eve]" }],
      ["eve", { [PAY]: "Eve's." }],
      ["root", undo(ACL)],
    ],
    ["eve"],
  ],
  "a dismissal counts at once": [[BENS, DISMISSAL, ["eve", { [HOME]: "Eve's." }], ["root", undo(PAY)]], ["eve"]],
  "undoing a refused push lets out a dismissal that followed it": [[BENS, DISMISSAL, ["ben", undo(PAY)]], []],
  "but does not undo the dismissal": [[BENS, DISMISSAL, ["ben", { ...undo(PAY), ...undo(USERS) }]], ["ben"]],
  "nor does putting back a file that a dismissal has changed since": [
    [RENAMING, DISMISSAL, ["ben", undo(USERS)]],
    ["ben"],
  ],
  "unless its author does that": [[RENAMING, DISMISSAL, ["root", undo(USERS)]], []],
  "a site admin may put back a file that others have changed since": [
    [BENS, ["ana", { [PAY]: "More." }], ["root", undo(PAY)]],
    [],
  ],
  "half an undoing is not enough": [
    [
      ["ben", { [PAY]: "Most.", [CI]: "" }],
      ["root", undo(PAY)],
    ],
    ["ben"],
  ],
  "its pusher may mend it, after others' pushes too": [[TYPO, ["ana", { [PAY]: "More." }], MENDED], []],
  "but not take back an admin's change while doing so": [
    [
      ["ana", { [HOME]: page("acls: x") }],
      ["root", { [CI]: "a: b" }],
      ["ana", { [HOME]: "Hi.", ...undo(CI) }],
    ],
    ["ana"],
  ],
  "saves in the browser that followed a refused one go out when it is undone": [
    [
      ["editor", { [PAY]: "Most." }, "ben"],
      ["editor", { [HOME]: "Hi." }, "ben"],
      ["root", undo(PAY)],
    ],
    [],
  ],
  "an admin's save in the browser does not publish a refused one": [
    [
      ["editor", { [PAY]: "Most." }, "ben"],
      ["editor", { [PAY]: "Most. Really." }, "root"],
    ],
    ["editor"],
  ],
};

for (const [name, [pushes, expected]] of Object.entries(CASES)) {
  test(name, async () => {
    git(folder, ["reset", "-q", "--hard", first]);
    const log = [];
    for (const [by, files, person] of pushes) {
      const message = person && withPerson("Edit", { name: person, emails: [], trusted: false });
      log.unshift({ before: log[0]?.after ?? first, after: commit(folder, files, { message }), pusher: { name: by } });
    }
    const wiki = new WikiRepository({ folder }, "w/");
    const violations = await reviewPushLog(wiki, first, log[0].after, log, { editor: "editor" });
    assert.equal([...new Set(violations.map(({ cause }) => / by (\w+),/.exec(cause)[1]))], expected);
  });
}

test.run();
