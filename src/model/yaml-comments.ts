import { CST, Lexer } from "yaml";

/** By the index of their line. Only the lexer can tell a comment from a `#` in a value. */
export function yamlCommentsIn(yaml: readonly string[]): Map<number, string> {
  const comments = new Map<number, string>();
  let [index, previous] = [0, ""];
  for (const token of new Lexer().lex(yaml.map((line) => `${line}\n`).join(""))) {
    if (token.startsWith("#") && previous !== CST.SCALAR) comments.set(index, token);
    index += token.split("\n").length - 1;
    previous = token;
  }
  return comments;
}
