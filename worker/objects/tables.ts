/** Raise it whenever an older Gatefold would misread the state, as by overlooking a table that takes access away. */
const STATE_FORMAT = 2;
const ROWS_PER_DUMP = 5000;

/** Rows by table. `next` continues the trail, which is too long for one piece. */
export type TableDump = { readonly tables: Record<string, SqlStorageValue[][]>; readonly next: number | null };

const SMALL_TABLES = [
  "meta",
  "allowances",
  "guesses",
  "passwords",
  "sign_outs",
  "cutoffs",
  "profiles",
  "tickets",
  "connections",
  "oauth",
  "outbox",
  "resets",
  "requests",
  "notices",
];

/** Checks the state's format, keeps single values in the table `meta`, and dumps and loads all tables for backups. */
export class Tables {
  constructor(private readonly sql: SqlStorage) {
    sql.exec("CREATE TABLE IF NOT EXISTS meta (key TEXT PRIMARY KEY, value INTEGER) WITHOUT ROWID");
    const format = Number(this.getMeta("format") ?? 0);
    if (format > STATE_FORMAT) {
      throw new Error(`the state has format ${format}, from a newer Gatefold; this one reads up to ${STATE_FORMAT}`);
    }
    // So far a new format has only added tables, which their classes create when they are missing.
    this.setMeta("format", STATE_FORMAT);
  }

  getMeta(key: string): SqlStorageValue | undefined {
    return this.sql.exec("SELECT value FROM meta WHERE key = ?", key).toArray()[0]?.value;
  }

  setMeta(key: string, value: string | number): void {
    if (this.getMeta(key) !== value) this.sql.exec("INSERT OR REPLACE INTO meta VALUES (?, ?)", key, value);
  }

  /** The first piece (`after` is 0) holds every small table and the trail's first rows. Later ones continue the trail. */
  dump(after: number): TableDump {
    const rows = (query: string, ...values: number[]) => [...this.sql.exec(query, ...values).raw()];
    const small = after === 0 ? SMALL_TABLES.map((table) => [table, rows(`SELECT * FROM ${table}`)]) : [];
    const trail = rows("SELECT * FROM trail WHERE id > ? ORDER BY id LIMIT ?", after, ROWS_PER_DUMP);
    const next = trail.length < ROWS_PER_DUMP ? null : Number(trail.at(-1)?.[0]);
    return { tables: { ...Object.fromEntries(small), trail }, next };
  }

  load({ tables }: TableDump): void {
    for (const table of [...SMALL_TABLES, "trail"]) {
      for (const row of tables[table] ?? []) {
        this.sql.exec(`INSERT OR REPLACE INTO ${table} VALUES (${row.map(() => "?").join()})`, ...row);
      }
    }
  }
}
