// Measures Catchword at each size, and prints Markdown tables. docs/performance.md has the method.
//
// Usage: node bench/main.js [--keep FOLDER] [--only PART]... RECORDS...
// A kept folder is loaded only once. The parts are pages, commands, batches, load, upload, baseline.

import { existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { measureBaseline } from "./baseline.js";
import { measureBatches, measureLoad } from "./bulk.js";
import { collection, collectionOf, writeCorpus } from "./corpus.js";
import { Figures } from "./figures.js";
import { measurePages } from "./pages.js";
import { Client, memory, serve, sql, timed } from "./site.js";
import { uploadLargeFiles } from "./uploads.js";

/** @typedef {import("./figures.js").Report} Report */

const { values: options, positionals } = parseArgs({
  options: { keep: { type: "string" }, only: { type: "string", multiple: true } },
  allowPositionals: true,
});
const sizes = positionals.map(Number);
if (!sizes.length || !sizes.every((size) => size >= 10_000))
  throw new Error("Give one or more numbers of records, each 10000 or more.");

/** @param {string} part */
const wants = (part) => options.only?.includes(part) ?? true;

/**
 * @param {string} row
 * @param {string[]} args
 * @param {number} size
 * @param {Report} report
 */
async function measureCommand(row, args, size, report) {
  const { seconds, megabytes } = await timed(args);
  report(row, size / seconds, "records/s");
  report(`${row}: memory`, megabytes, "MB");
}

/**
 * @param {Awaited<ReturnType<typeof serve>>} server
 * @param {string} folder
 * @param {number} size
 * @param {Report} report
 */
async function measureSite(server, folder, size, report) {
  const [corpus, more] = [join(folder, "corpus.jsonl"), join(folder, "more.jsonl")];
  const own = new Set([...[0, 3, 10, 100].map(collection), collectionOf(5000, size)]);
  const limits = [...own].flatMap((code) => ["--collection", code]);
  const unlimited = await Client.signIn(server.url, "unlimited", ["--role", "admin"]);
  const limited = await Client.signIn(server.url, "limited", ["--role", "supervisor", ...limits]);
  if (wants("pages")) {
    // Pages are timed on a site at rest, which PostgreSQL would reach by itself some minutes later.
    await sql("VACUUM", "CHECKPOINT");
    await measurePages(unlimited, size, report);
    await measurePages(limited, size, (row, ...figure) => report(`${row}, limited`, ...figure));
    report("Server memory after serving", memory(server.pid, "VmRSS"), "MB");
  }
  if (wants("commands")) {
    await measureCommand("Check", ["check", corpus, "--json"], size, report);
    await measureCommand("Export", ["export", "--to", "untl"], size, report);
  }
  if (wants("batches")) await measureBatches(unlimited, report);
  if (wants("load")) {
    await writeCorpus(more, 20_000, size + 1);
    await measureLoad(unlimited, more, report);
  }
  if (wants("upload")) await uploadLargeFiles(unlimited);
  report("Server memory at its highest", memory(server.pid, "VmHWM"), "MB");
  if (wants("baseline")) await measureBaseline(folder, corpus, size, report);
}

/**
 * @param {number} size
 * @param {Report} report
 */
async function measureSize(size, report) {
  const folder = options.keep
    ? resolve(options.keep, `${size}`)
    : mkdtempSync(join(tmpdir(), "catchword-bench-"));
  const [corpus, data] = [join(folder, "corpus.jsonl"), join(folder, "data")];
  Object.assign(process.env, { CATCHWORD_DATA_DIR: data, DATABASE_URL: "" });
  mkdirSync(folder, { recursive: true });
  let server;
  try {
    if (!existsSync(corpus)) await writeCorpus(corpus, size);
    if (!existsSync(data)) {
      // Any command creates the cluster, which is no part of an import's time.
      await timed(["user", "list"]);
      await measureCommand("Import", ["import", corpus], size, report);
    }
    server = await serve();
    await measureSite(server, folder, size, report);
  } finally {
    await server?.stop();
    if (!options.keep) rmSync(folder, { recursive: true });
  }
}

const figures = new Figures(sizes);
for (const size of sizes) await measureSize(size, figures.reporter(size));
console.log(figures.markdown());
