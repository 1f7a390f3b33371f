import { MODE_OF, splitTwikiList, TOPIC_SETTINGS } from "../../acl/twiki.js";
import { WACKO_RIGHTS } from "../../acl/wacko.js";
import { Refusal } from "../../wiki/diagnostic.js";
import { aclLines } from "../../wiki/moin/header.js";
import type { Settings } from "../../wiki/settings.js";
import { setLines, WEB_KEYS } from "../../wiki/twiki/set-lines.js";
import { native } from "./native.js";
import type { RuleFile } from "./rule-file.js";
import { type Address, type Editing, type Slot, splitAt, wholeSlot, yamlSlot } from "./slot.js";

function wholeOnly(what: string): Editing["check"] {
  return ({ right, deny, folder }) => {
    if (right || deny || folder) throw new Refusal(`a page's ACL is ${what}`, "leave out --right, --deny and --folder");
  };
}

function needsRight({ right }: Address, rights: readonly string[]): void {
  if (right && rights.includes(right)) return;
  throw new Refusal(`this dialect keeps a list for each of: ${rights.join(", ")}`, "name one with --right");
}

const moin: Editing = {
  folds: false,
  split: (value) => [value.trim()],
  check: wholeOnly("one string in MoinMoin"),
  slot(file) {
    const found = aclLines(file.lines.join("\n"));
    if (found.length === 0) return wholeSlot(file, ["acl"]);
    const write = (text: string | null): void => {
      for (const [position, { index }] of found.entries()) file.replaceLine(index, position === 0 ? text : null);
    };
    return {
      items: [found.map(({ acl }) => acl.trim()).join(" ")],
      set: ([acl]) => write(`#acl ${acl}`),
      unset: () => write(null),
    };
  },
};

const twiki: Editing = {
  folds: false,
  split: splitTwikiList,
  check: (address) => needsRight(address, ["read", "write", "rename"]),
  slot(file, { right = "read", deny, folder }) {
    const name = `${deny ? "DENY" : "ALLOW"}${folder ? "WEB" : "TOPIC"}${MODE_OF[right]}`;
    const isYaml = folder && /\.ya?ml$/i.test(file.path);
    const slot =
      setLineSlot(file, name, folder ? WEB_KEYS : TOPIC_SETTINGS) ??
      yamlSlot(file, isYaml ? [name] : ["acl", name], splitTwikiList, ", ");
    return {
      ...slot,
      set(items) {
        // An empty DENYTOPIC admits everyone, and an empty ALLOW is no setting at all.
        if (items.length > 0) slot.set(items);
        else if (deny) slot.unset();
        else
          throw new Refusal(`an empty ${name} in ${file.path} would restrict nothing`, "name someone, or use --unset");
      },
    };
  },
};

/** Null unless the topic keeps this kind of setting in Set lines. */
function setLineSlot(file: RuleFile, name: string, kindred: readonly string[]): Slot | null {
  const lines = setLines(file.lines.join("\n")).filter((line) => kindred.includes(line.name));
  const own = lines.filter((line) => line.name === name);
  const [last, winner] = [lines.at(-1), own.at(-1)];
  if (!last) return null;
  const remove = ({ index, values }: typeof last, from: number): void => {
    for (let offset = from; offset < values.length; offset++) file.replaceLine(index + offset, null);
  };
  return {
    items: winner?.values.flatMap(splitTwikiList),
    set(items) {
      if (!winner)
        return file.addLineAfter(last.index + last.values.length - 1, `   * Set ${name} = ${items.join(", ")}`);
      file.replaceLine(winner.index, `${file.lines[winner.index]?.split("=")[0]}= ${items.join(", ")}`);
      remove(winner, 1);
    },
    unset() {
      for (const line of own) remove(line, 0);
    },
  };
}

const wacko: Editing = {
  folds: true,
  split: splitAt(/[,\n]/),
  check(address) {
    needsRight(address, WACKO_RIGHTS);
    if (address.deny) throw new Refusal("WackoWiki has no lists of denies", "write the item as `!Name`");
    if (address.folder) throw new Refusal("WackoWiki has no folder rules", "change the parent page's list");
  },
  slot: (file, { right = "read" }) => yamlSlot(file, ["acl", right], splitAt(/\n/), "\n"),
};

const yakibiki: Editing = {
  folds: true,
  split: (value) => [value.trim()],
  check: wholeOnly("one name in YakiBiki"),
  slot: (file) => wholeSlot(file, ["acl"]),
};

export const EDITING: Readonly<Record<Settings["dialect"], Editing>> = { native, moin, twiki, wacko, yakibiki };
