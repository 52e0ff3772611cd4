// Collecting figures, and setting them against the targets and against bare PostgreSQL.

/** @typedef {(row: string, figure: number, unit: string) => void} Report */

const RATE = "records/s";

/**
 * The least rate, or the most time or memory. A limited account has the same targets.
 * @type {Record<string, number>}
 */
const TARGETS = {
  "Edit form": 8,
  "Live check": 4,
  Suggestion: 10,
  Save: 12,
  Dashboard: 50,
  "Search, up to 2% match": 100,
  "Search, commonest words": 600,
  "Value list, largest collection": 500,
  "Value list, everything": 3000,
  "Clustering all creators": 2000,
  Import: 2000,
  "Batch change": 2000,
  Undo: 2000,
  Check: 20_000,
  Export: 10_000,
  "Server memory after serving": 150,
  "Server memory at its highest": 500,
  "Import: memory": 500,
  "Check: memory": 500,
  "Export: memory": 500,
};

/** Each row that has a counterpart in the baseline. */
const BASELINES = [
  ["Edit form", "Bare PostgreSQL: read"],
  ["Save", "Bare PostgreSQL: write"],
  ["Import", "Bare PostgreSQL: COPY"],
];

/** @param {number} figure */
function rounded(figure) {
  const maximumFractionDigits = figure < 1 ? 2 : figure < 100 ? 1 : 0;
  return figure.toLocaleString("en", { maximumFractionDigits });
}

/** @param {string[][]} rows The first has the headings. */
function table([headings, ...rows]) {
  const lines = [headings, headings.map(() => "---"), ...rows];
  return lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

export class Figures {
  /** @type {Map<string, { unit: string, bySize: Map<number, number> }>} */
  rows = new Map();

  /** @param {number[]} sizes */
  constructor(sizes) {
    this.sizes = sizes;
  }

  /**
   * @param {number} size
   * @returns {Report}
   */
  reporter(size) {
    return (name, figure, unit) => {
      const row = this.rows.get(name) ?? { unit, bySize: new Map() };
      row.bySize.set(size, figure);
      this.rows.set(name, row);
      console.error(`${rounded(size)} records: ${name}: ${rounded(figure)} ${unit}`);
    };
  }

  /**
   * How long the work took, for a page in milliseconds and for bulk work in seconds.
   * @param {string} name
   * @param {number} size
   */
  time(name, size) {
    const row = this.rows.get(name);
    const figure = row?.bySize.get(size) ?? NaN;
    return row?.unit === RATE ? size / figure : figure;
  }

  /** @param {string} name */
  line(name) {
    const { unit, bySize } = this.rows.get(name) ?? { unit: "", bySize: new Map() };
    const target = TARGETS[name.replace(/, limited$/, "")];
    const cells = this.sizes.map((size) => {
      const figure = bySize.get(size);
      if (figure === undefined) return "";
      const isMissed = unit === RATE ? figure < target : figure > target;
      return `${rounded(figure)} ${unit}${isMissed ? " **missed**" : ""}`;
    });
    const growth =
      this.time(name, Math.max(...this.sizes)) / this.time(name, Math.min(...this.sizes));
    const isTimed = this.sizes.length > 1 && [RATE, "ms"].includes(unit) && growth > 0;
    const shownTarget = target ? `${rounded(target)} ${unit}` : "";
    return [name, shownTarget, ...cells, isTimed ? `${rounded(growth)}×` : ""];
  }

  markdown() {
    const sizes = this.sizes.map((size) => `${rounded(size)} records`);
    const lines = [...this.rows.keys()].map((name) => this.line(name));
    const ratios = BASELINES.filter((pair) => pair.every((name) => this.rows.has(name))).map(
      ([own, bare]) => [
        `${own}, against ${bare}`,
        ...this.sizes.map((size) => `${rounded(this.time(own, size) / this.time(bare, size))}×`),
      ],
    );
    const tables = [
      table([["Work", "Target", ...sizes, "Growth in time"], ...lines]),
      table([["Time", ...sizes], ...ratios]),
    ];
    return tables.slice(0, ratios.length ? 2 : 1).join("\n\n");
  }
}
