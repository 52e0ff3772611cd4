// Measures Catchword at one size, and prints a Markdown table. docs/performance.md has the method.
// Usage: node bench/main.js RECORDS [FOLDER [PART...]]. A folder is kept, and loaded only once.

import { existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { measureBaseline } from "./baseline.js";
import { measureBatches, measureLoad, uploadTwoGigabytes } from "./bulk.js";
import { collection, writeCorpus } from "./corpus.js";
import { measurePages } from "./pages.js";
import { Client, memory, serve, timed } from "./site.js";

const [given, kept, ...parts] = process.argv.slice(2);
const size = Number(given);
if (!(size >= 10_000)) throw new Error("Give the number of records: 10000 or more.");
const folder = kept ? resolve(kept) : mkdtempSync(join(tmpdir(), "catchword-bench-"));
const [corpus, more, data] = ["corpus.jsonl", "more.jsonl", "data"].map((name) =>
  join(folder, name),
);
Object.assign(process.env, { CATCHWORD_DATA_DIR: data, DATABASE_URL: "" });

/** @param {string} part */
const wants = (part) => !parts.length || parts.includes(part);

/** @type {import("./pages.js").Report} */
function report(row, figure, unit) {
  const digits = figure < 1 ? 2 : figure < 100 ? 1 : 0;
  console.log(
    `| ${row} | ${figure.toLocaleString("en", { maximumFractionDigits: digits })} ${unit} |`,
  );
}

/**
 * @param {string} row
 * @param {string[]} args
 */
async function measureCommand(row, args) {
  const { seconds, megabytes } = await timed(args);
  report(row, size / seconds, "records/s");
  report(`${row}: memory`, megabytes, "MB");
}

console.log(`| Work | ${size.toLocaleString("en")} records |\n|---|---|`);
mkdirSync(folder, { recursive: true });
if (!existsSync(data)) {
  await writeCorpus(corpus, size);
  await timed(["user", "list"]);
  await measureCommand("Import", ["import", corpus]);
}
const server = await serve();
try {
  const limits = [0, 3, 10, 30, 100].flatMap((rank) => ["--collection", collection(rank)]);
  const unlimited = await Client.signIn(server.url, "unlimited", ["--role", "admin"]);
  const limited = await Client.signIn(server.url, "limited", ["--role", "supervisor", ...limits]);
  if (wants("pages")) {
    await measurePages(unlimited, size, report);
    await measurePages(limited, size, (row, ...figure) =>
      report(`${row}, limited account`, ...figure),
    );
    report("Server memory after serving", memory(server.pid, "VmRSS"), "MB");
  }
  if (wants("commands")) {
    await measureCommand("Check", ["check", corpus, "--json"]);
    await measureCommand("Export", ["export", "--to", "untl"]);
  }
  if (wants("batches")) await measureBatches(unlimited, report);
  if (wants("load")) {
    await writeCorpus(more, 20_000, size + 1);
    await measureLoad(unlimited, more, report);
  }
  if (wants("upload")) await uploadTwoGigabytes(unlimited);
  report("Server memory at its highest", memory(server.pid, "VmHWM"), "MB");
  if (wants("baseline")) await measureBaseline(folder, corpus, size, report);
} finally {
  await server.stop();
  if (!kept) rmSync(folder, { recursive: true });
}
