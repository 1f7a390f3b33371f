// Pins a release: `node test/release/record.js CHECKOUT`, where CHECKOUT is built and has no changes.
import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { Document, visit } from "yaml";
import { visitor } from "../support/editor.js";
import { git } from "../support/git.js";
import { common } from "./support/compare.js";
import { CORPORA, formatReaders, survey } from "./support/readers.js";
import { FOLDER, readYaml } from "./support/releases.js";
import { Session, titleOf } from "./support/session.js";
import { store } from "./support/store.js";
import { usagesOf } from "./support/usage.js";

const PLANS = ["commands", "exports", "server"];

if (process.argv.length !== 3) throw new Error("name the release's checkout");
const checkout = resolve(process.argv[2]);
if (git(checkout, ["status", "--porcelain"]) !== "") throw new Error(`${checkout} has uncommitted changes`);
const release = git(checkout, ["rev-parse", "HEAD"]).slice(0, 7);
const output = (...path) => join(FOLDER, release, ...path);

function writeYaml(name, value) {
  const document = new Document(value, { aliasDuplicateObjects: false });
  document.commentBefore = ` Recorded from ${release} by record.js. Do not edit.`;
  const compact = (_, node, parents) => {
    node.flow = parents.length > 2 && JSON.stringify(node).length < 100 && !JSON.stringify(node).includes("\\n");
  };
  visit(document, { Map: compact, Seq: compact });
  writeFileSync(output(`${name}.yml`), document.toString({ lineWidth: 120, flowCollectionPadding: false }));
}

async function usagesFrom(commands) {
  if (commands.length === 0) return [];
  const usages = await usagesOf(checkout, commands);
  const below = usages.flatMap(({ name, subcommands }) => subcommands.map((each) => `${name} ${each}`));
  return [...usages, ...(await usagesFrom(below))];
}

/** Returns the steps with what each gave, and with each `fill` made into the whole form that the release offers. */
async function performAll(steps) {
  const session = new Session(checkout).unpack(output("stored.tar.gz"));
  const performed = [];
  try {
    for (const { fill, ...step } of steps) {
      if (fill) {
        const { fields } = await visitor(session.server, step.as).open(session.expand(step.path));
        step.form = { ...fields, ...fill };
      }
      const status = step.run ? 0 : step.form ? 303 : step.path ? 200 : undefined;
      const { gives, problems } = await session.perform({ ...step, gives: { status, ...step.gives } });
      if (problems.length > 0) throw new Error(`${titleOf(step)}: ${problems.join("\n")}`);
      performed.push({ step, gives: JSON.parse(JSON.stringify(gives)) });
    }
  } finally {
    await session.close();
  }
  return performed;
}

async function recordPlan(plan) {
  // A second run shows which values are random, or hold the time or a temporary path.
  const first = await performAll(readYaml("plans", `${plan}.yml`));
  const second = await performAll(first.map(({ step }) => step));
  const steps = first.map(({ step, gives }, index) => ({ ...step, gives: common(gives, second[index].gives) }));
  writeYaml(plan, steps);
}

async function recordReaders(wiki) {
  const { readers } = await survey(checkout, release, wiki);
  writeFileSync(output("readers", `${wiki}.txt`), formatReaders(readers));
}

rmSync(output(), { recursive: true, force: true });
mkdirSync(output("readers"), { recursive: true });
cpSync(join(checkout, "content"), output("demo"), { recursive: true });
await Promise.all([
  store(checkout, output("stored.tar.gz")).then(() => Promise.all(PLANS.map(recordPlan))),
  ...["demo", ...CORPORA].map(recordReaders),
]);
// Last, because the tests take a folder with this file for a whole recording.
writeYaml("usage", await usagesFrom(["gatefold"]));
console.log(`Pinned ${release} in ${output()}`);
