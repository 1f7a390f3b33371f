// `npm start`: serves the demo wiki, and says who can sign in. Arguments go on to `gatefold serve`.
console.log(`Demo accounts, each with the password gatefold-demo:
  alice   staff, and in HR
  bob     staff, and an engineer
  carol   a contractor
  root    the wiki's admin
`);
process.argv.splice(2, 0, "serve", "--input", "content");
await import("../dist/cli/main.js");
