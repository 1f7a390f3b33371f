// A table's Markdown as rows and cells. Each change gives a new table, in which every other line is as it was.

/** `prefix` holds the marks of the quotes around it. `cells` keep their spaces. `line` is there until the row is changed. */
type Row = { readonly prefix: string; readonly cells: readonly string[]; readonly line?: string };

export type CellAt = { readonly row: number; readonly column: number };

/** A bar ends a cell, unless it is escaped or is that of a `[[text|link]]`. */
const CELL = /((?:\\\||\[\[[^\s[\]|`][^[\]`]*(?<![|\s])\]\]|[^|])*)(\||$)/g;
const EMPTY = "  ";

export class Table {
  /** `rows` are the header and those below it. `rule` is the line of dashes between them. */
  private constructor(
    private readonly rows: readonly Row[],
    private readonly rule: Row,
  ) {}

  static read(markdown: string): Table {
    const [header, rule, ...body] = markdown.split("\n").map(readRow) as [Row, Row, ...Row[]];
    return new Table([header, ...body], rule);
  }

  static of(cells: readonly (readonly string[])[]): Table {
    return Table.read("|  |\n| --- |").withCells({ row: 0, column: 0 }, cells);
  }

  get markdown(): string {
    const lines = this.rows.toSpliced(1, 0, this.rule);
    return lines.map(({ prefix, cells, line }) => line ?? `${prefix}|${cells.join("|")}|`).join("\n");
  }

  get height(): number {
    return this.rows.length;
  }

  get width(): number {
    return this.rule.cells.length;
  }

  get texts(): string[][] {
    return this.rows.map((_, row) => this.rule.cells.map((_, column) => this.textAt({ row, column })));
  }

  alignmentOf(column: number): "start" | "center" | "end" {
    const dashes = this.rule.cells[column]?.trim() ?? "";
    return dashes.endsWith(":") ? (dashes.startsWith(":") ? "center" : "end") : "start";
  }

  /** As it is typed: with plain bars and line breaks. */
  textAt({ row, column }: CellAt): string {
    return (this.rows[row]?.cells[column] ?? "")
      .trim()
      .replaceAll("\\|", "|")
      .replace(/<br\s*\/?>/gi, "\n");
  }

  /** Fills cells from a corner on. The table grows to hold them. */
  withCells(corner: CellAt, texts: readonly (readonly string[])[]): Table {
    let table: Table = this;
    const width = corner.column + texts.reduce((widest, { length }) => Math.max(widest, length), 0);
    while (table.width < width) table = table.withColumn(table.width);
    const rows = Array.from({ length: Math.max(table.height, corner.row + texts.length) }, (_, index) => {
      const [row, added] = [table.rows[index] ?? table.#emptyRow(), texts[index - corner.row]?.map(cellOf)];
      return added ? table.#spliced(row, corner.column, added.length, added) : row;
    });
    return new Table(rows, table.rule);
  }

  withRow(index: number): Table {
    return new Table(this.rows.toSpliced(index, 0, this.#emptyRow()), this.rule);
  }

  withoutRow(index: number): Table {
    return new Table(this.rows.toSpliced(index, 1), this.rule);
  }

  withColumn(index: number): Table {
    const rows = this.rows.map((row) => this.#spliced(row, index, 0, [EMPTY]));
    return new Table(rows, this.#spliced(this.rule, index, 0, [" --- "]));
  }

  withoutColumn(index: number): Table {
    const without = (row: Row): Row => this.#spliced(row, index, 1, []);
    return new Table(this.rows.map(without), without(this.rule));
  }

  #emptyRow(): Row {
    return { prefix: this.rule.prefix, cells: this.rule.cells.map(() => EMPTY) };
  }

  /** A row may have fewer cells than the table has columns. */
  #spliced({ prefix, cells }: Row, index: number, count: number, added: readonly string[]): Row {
    const whole = Array.from({ length: Math.max(this.width, cells.length) }, (_, column) => cells[column] ?? EMPTY);
    return { prefix, cells: whole.toSpliced(index, count, ...added) };
  }
}

function readRow(line: string): Row {
  const prefix = /^[\s>]*/.exec(line)?.[0] ?? "";
  const text = line.slice(prefix.length).trimEnd().replace(/^\|/, "");
  const cells = Array.from(text.matchAll(CELL)).flatMap(([whole, cell = ""]) => (whole === "" ? [] : cell));
  return { prefix, cells, line };
}

function cellOf(text: string): string {
  return ` ${text.replaceAll("|", "\\|").replaceAll("\n", "<br>").trim()} `;
}
