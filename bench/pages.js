// The time that pages take, for one client.

import { collection, collectionOf, word } from "./corpus.js";
import { latency } from "./site.js";

/** @typedef {import("./site.js").Client} Client */
/** @typedef {{ id: string, revision: number, fields: Record<string, { qualifier?: string, content: string | object }[]> }} Document */
/** @typedef {import("./figures.js").Report} Report */

/**
 * A record as its form sends it, with one keyword more.
 * @param {Document} record
 * @param {string} keyword
 */
export function formOf({ id, revision, fields }, keyword) {
  const form = new URLSearchParams({ _record: id, _revision: `${revision}`, _profile: "untl" });
  const edited = {
    ...fields,
    meta: [],
    subject: [...fields.subject.slice(0, 6), { qualifier: "KWD", content: keyword }],
  };
  for (const [name, entries] of Object.entries(edited)) {
    entries.forEach(({ qualifier, content }, key) => {
      if (qualifier) form.append(`${name}.${key}.qualifier`, qualifier);
      if (typeof content === "string") form.append(`${name}.${key}.value`, content);
      else
        Object.entries(content).forEach(([part, text]) =>
          form.append(`${name}.${key}.part-${part}`, text),
        );
    });
  }
  return form;
}

/**
 * @param {Client} client
 * @param {number} size How many records the site has.
 * @param {Report} report
 */
export async function measurePages(client, size, report) {
  // A shared machine is slow for a minute now and then, so each figure is the middle one of three.
  /** @type {Map<string, number[]>} */
  const rounds = new Map();
  for (const round of [0, 1, 2]) {
    await measureRound(client, size, round, (row, figure) => {
      rounds.set(row, [...(rounds.get(row) ?? []), figure]);
    });
  }
  for (const [row, figures] of rounds) report(row, figures.toSorted((a, b) => a - b)[1], "ms");
}

/**
 * @param {Client} client
 * @param {number} size
 * @param {number} round Decides the records and the words, so that they differ from round to round.
 * @param {Report} report
 */
async function measureRound(client, size, round, report) {
  /** @param {string} path */
  const get = (path) => client.send("GET", path);
  /** @param {string} row @param {number} count @param {(turn: number) => Promise<unknown>} ask */
  const measure = async (row, count, ask) => report(row, await latency(count, ask), "ms");
  const order = ["title", "-title", "-date"][round];
  /** @type {Document[]} */
  const records = (await client.api("GET", `/records?sort=${order}&limit=480`)).records;
  const forms = records.map((record) => formOf(record, `keyword ${Date.now()}`));
  /** @param {number} turn @param {string} page */
  const post = (turn, page) => client.post(`/records/${records[turn].id}/${page}`, forms[turn]);

  await measure("Edit form", 400, (turn) => get(`/records/${records[turn].id}/edit`));
  await measure("Live check", 400, (turn) => post(turn, "check"));
  await measure("Suggestion", 400, (turn) => {
    const typed = word(turn * 37 + round * 11).slice(0, 2 + (turn % 4));
    const places = [
      "field=creator&part=name",
      "field=subject&qualifier=KWD",
      "vocabulary=collections",
    ];
    return get(`/suggest?${places[turn % 3]}&q=${typed}`);
  });
  await measure("Save", 400, (turn) => post(turn, "edit"));

  const filters = [
    "",
    "status=draft",
    `collection=${collection(0)}`,
    `collection=${collection(9)}&status=published`,
    "type=image_map",
    "findings=errors",
    "warning=white-space&system=PTH",
  ];
  const sorts = ["-changed", "title", "date", "-added", "ark", "completeness"];
  let next = "";
  await measure("Dashboard", 168, async (turn) => {
    const step = Math.floor(turn / 2);
    const { text } = await get(
      turn % 2 && next
        ? next
        : `/records?${filters[step % filters.length]}&sort=${sorts[step % sorts.length]}`,
    );
    next = /rel="next" href="([^"]+)"/.exec(text)?.[1].replaceAll(/&(amp|#38);/g, "&") ?? "";
  });

  // From rank 175 on, a word is in at most 2% of the records. Rank 0 is in more than four in five.
  const widest = (await client.api("GET", `/records?q=${word(175)}&limit=0`)).total;
  if (widest > size * 0.021) throw new Error(`The search for a rare word found ${widest} records`);
  // A word's matches fall with its rank, so these find as many records at every size.
  await measure("Search, about 1,000 matches", 60, (turn) =>
    get(`/records?q=${word(Math.round((size / 330) * (1 + (turn * 3 + round) / 1000)))}`),
  );
  await measure("Search, up to 2% match", 60, (turn) =>
    get(`/records?q=${word(175 + ((turn + 20 * round) % 60))}`),
  );
  await measure("Search, commonest words", 10, (turn) => get(`/records?q=${word(turn % 10)}`));

  await measure("Search, a phrase in every record", 1, () => get("/records?q=%22united+states%22"));
  await measure("Search, a range of dates", 10, (turn) =>
    get(`/records?from=${1860 + turn * 10}&to=${1869 + turn * 10}`),
  );

  await measure("Value list, largest collection", 3, () =>
    get(`/quality?field=subject&list=collection%3D${collection(0)}`),
  );
  await measure("Value list, collection of 5,000", 10, () =>
    get(`/quality?field=subject&list=collection%3D${collectionOf(5000, size)}`),
  );
  await measure("Value list, everything", 2, () => get("/quality?field=subject"));
  await measure("Clustering all creators", 2, () => get("/quality?field=creator&tool=clusters"));
}
