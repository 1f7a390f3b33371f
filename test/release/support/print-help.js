// `node print-help.js BIN COMMAND…` prints each command's --help, and a NUL after it.
// Starting the program costs far more than printing, so it runs again and again in this one process.
import { register } from "node:module";
import { pathToFileURL } from "node:url";

/** A module runs once for each URL, so the entry point hands its query on to the module that it imports. */
async function resolve(specifier, context, next) {
  const { url } = await next(specifier, context);
  return { url: url + (/\/bin\/gatefold\.js(\?\d+)$/.exec(context.parentURL)?.[1] ?? "") };
}
register(`data:text/javascript,${encodeURIComponent(`export ${resolve}`)}`);

const [node, , bin, ...commands] = process.argv;
for (const [index, command] of commands.entries()) {
  process.argv = [node, bin, ...command.split(" ").slice(1), "--help"];
  await import(`${pathToFileURL(bin)}?${index}`);
  process.stdout.write("\0");
}
