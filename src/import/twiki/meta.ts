type Meta = { readonly type: string; readonly values: Readonly<Record<string, string>>; readonly line: string };

/** A topic's text, and its `%META:…%` lines. */
export type TopicText = { readonly body: string; readonly meta: readonly Meta[] };

export function splitMeta(text: string): TopicText {
  const meta: Meta[] = [];
  const lines = text.split("\n").filter((line) => {
    const [, type, inside = ""] = /^%META:(\w+)\{(.*)\}%\s*$/s.exec(line) ?? [];
    if (type === undefined) return true;
    const pairs = Array.from(inside.matchAll(/\b(\w+)="([^"]*)"/g), ([, key, value = ""]) => [key, decode(value)]);
    meta.push({ type, values: Object.fromEntries(pairs), line });
    return false;
  });
  return { body: lines.join("\n"), meta };
}

export function metaOf({ meta }: TopicText, type: string): Meta["values"][] {
  return meta.filter((each) => each.type === type).map(({ values }) => values);
}

/** Older releases wrote `%_N_%` and `%_Q_%`, and newer ones percent-encode. */
function decode(value: string): string {
  return value
    .replace(/%_N_%|%0d%0a|%0[ad]/gi, "\n")
    .replaceAll("%_Q_%", '"')
    .replace(/%_P_%|%(2[25]|7[bd])/gi, (_, code = "25") => String.fromCharCode(Number.parseInt(code, 16)));
}
