// Batches, and editing while they run.

import { collection } from "./corpus.js";
import { formOf } from "./pages.js";
import { p95, timed } from "./site.js";

/** @typedef {import("./site.js").Client} Client */
/** @typedef {import("./figures.js").Report} Report */

const EDITORS = 100;
/** How long an editor takes between two saves. Real ones take minutes. */
const PAUSE_MS = 2000;

/** @param {string} value */
const addition = (value) => ({
  query: { collection: collection(0) },
  operation: { kind: "add", field: "note", qualifier: "display", value },
});

/**
 * @param {Client} client
 * @param {Report} report
 */
export async function measureBatches(client, report) {
  const { id } = await client.finish("/batches", addition(`Note ${Date.now()}`));
  for (const [row, step] of [
    ["Batch change", "apply"],
    ["Undo", "undo"],
  ]) {
    const start = performance.now();
    const { changed } = await client.finish(`/batches/${id}/${step}`);
    report(row, (changed * 1000) / (performance.now() - start), "records/s");
  }
}

/**
 * Editors open and save records for as long as an import and a batch run.
 * @param {Client} client
 * @param {string} file More records, to import.
 * @param {Report} report
 */
export async function measureLoad(client, file, report) {
  const batch = await client.finish("/batches", addition(`Load ${Date.now()}`));
  /** @type {import("./pages.js").Document[]} */
  const records = (await client.api("GET", `/records?collection=${collection(0)}&limit=${EDITORS}`))
    .records;
  /** @type {{ forms: number[], saves: number[] }} */
  const { forms, saves } = { forms: [], saves: [] };
  let isBusy = true;
  const bulk = Promise.all([timed(["import", file]), client.finish(`/batches/${batch.id}/apply`)]);

  const editing = records.map(async (record, position) => {
    let keyword;
    await new Promise((resolve) => setTimeout(resolve, (position * PAUSE_MS) / EDITORS));
    do {
      const start = performance.now();
      await client.send("GET", `/records/${record.id}/edit`);
      forms.push(performance.now() - start);
      const form = formOf(
        await client.api("GET", `/records/${record.id}`),
        (keyword = `save ${Date.now()}`),
      );
      const opened = performance.now();
      await client.post(`/records/${record.id}/edit`, form);
      saves.push(performance.now() - opened);
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    } while (isBusy);
    const { fields } = await client.api("GET", `/records/${record.id}`);
    if (fields.subject.at(-1).content !== keyword)
      throw new Error(`A save of ${record.id} was lost`);
  });
  await Promise.all([...editing, bulk.then(() => (isBusy = false))]);
  report("Under load: saves, none failed or lost", saves.length, "saves");
  report("Under load: edit form", p95(forms), "ms");
  report("Under load: save", p95(saves), "ms");
}
