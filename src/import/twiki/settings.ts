import { setLines } from "../../dialects/twiki/set-lines.js";
import { metaOf, type TopicText } from "./meta.js";

export type Preferences = ReadonlyMap<string, string>;

/** A topic's `Set` preferences, or its `Local` ones. Hidden settings beat those in the text, as in the engine. */
export function settingsOf(topic: TopicText, kind: "Set" | "Local" = "Set"): Preferences {
  const swapped = (): string =>
    topic.body.replace(
      /^([ \t]+\*\s+)(Set|Local)\b/gm,
      (_, bullet, word) => bullet + (word === "Set" ? "Local" : "Set"),
    );
  const settings = new Map<string, string>();
  for (const { name, values } of setLines(kind === "Set" ? topic.body : swapped()))
    settings.set(name, values.join("\n").trim());
  for (const { name = "", value = "", type = "Set" } of metaOf(topic, "PREFERENCE"))
    if (type === kind) settings.set(name, value.trim());
  for (const { name = "", value = "", attributes = "" } of metaOf(topic, "FIELD"))
    if (kind === "Set" && attributes.includes("S")) settings.set(name, value.trim());
  return settings;
}
