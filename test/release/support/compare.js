/** Stands for a value that differs from run to run. */
export const anyLike = (value) => `<any ${typeof value}>`;

const isMap = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** What `recorded` has and `today` lacks. Maps may gain keys, and lists may gain items anywhere. */
export function losses(recorded, today, path = "") {
  if (isMap(recorded) && isMap(today))
    return Object.entries(recorded).flatMap(([key, value]) => losses(value, today[key], `${path}.${key}`));
  if (Array.isArray(recorded) && Array.isArray(today)) {
    let next = 0;
    return recorded.flatMap((item, index) => {
      const found = today.findIndex((each, at) => at >= next && losses(item, each).length === 0);
      if (found < 0) return losses(item, today[next], `${path}[${index}]`);
      next = found + 1;
      return [];
    });
  }
  if (recorded === today || recorded === anyLike(today)) return [];
  return [`${path} was ${JSON.stringify(recorded)}, and is ${JSON.stringify(today) ?? "gone"}`];
}

/** What two runs of one step agree on. Messages may be reworded, so only their presence counts. */
export function common(first, second, key) {
  if (Array.isArray(first)) return first.map((item, index) => common(item, second?.[index]));
  if (isMap(first))
    return Object.fromEntries(Object.keys(first).map((name) => [name, common(first[name], second?.[name], name)]));
  return first === second && key !== "cause" && key !== "fix" ? first : anyLike(first);
}
