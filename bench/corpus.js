// A seeded corpus of UNTL records: about 30 entries each, 1,500 collections, skewed values.

import { once } from "node:events";
import { createWriteStream } from "node:fs";

export const COLLECTIONS = 1500;
const SYLLABLES =
  "ba be bo ca co da de do fa fi ga go ha he ka ki la le li lo ma me mi mo na ne no pa pe ra re ri ro sa se si so ta te ti to va ve wa za ber den for lan mar ton wel".split(
    " ",
  );
const KINDS = [
  ["text_newspaper", "text", "Newspaper"],
  ["image_photo", "image", "Photograph"],
  ["text_report", "text", "Report"],
  ["text_letter", "text", "Letter"],
  ["image_map", "image", "Map"],
  ["text_book", "text", "Book"],
];

/**
 * Numbers from 0 to 1 that depend only on the seed.
 * @param {number} seed
 */
export function seeded(seed) {
  let state = seed;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

/**
 * The made-up word of a rank. Rank 0 is the commonest.
 * @param {number} rank
 */
export function word(rank) {
  let [rest, text] = [rank + SYLLABLES.length, ""];
  for (; rest > 0; rest = Math.floor(rest / SYLLABLES.length))
    text += SYLLABLES[rest % SYLLABLES.length];
  return text;
}

/** @param {number} rank */
function proper(rank) {
  const text = word(rank);
  return text[0].toUpperCase() + text.slice(1);
}

/** @param {number} rank */
export const collection = (rank) => `C${rank}`;

/**
 * The collection that comes nearest to having this many records, in a corpus of that size.
 * @param {number} records
 * @param {number} size
 */
export function collectionOf(records, size) {
  const rank = size / records / Math.log(COLLECTIONS / 2 + 1) - 2.5;
  return collection(Math.max(0, Math.round(rank)));
}

/**
 * @param {string} qualifier
 * @param {unknown} content
 */
const entry = (qualifier, content) => ({ qualifier, content });

/**
 * @param {number} number
 * @param {() => number} random
 */
function record(number, random) {
  /** A rank below `count`, each about as likely as one over its rank. @param {number} count */
  const skewed = (count) => Math.floor((count + 1) ** random()) - 1;
  /** @param {number} count @param {(rank: number) => string} form */
  const words = (count, form) => Array.from({ length: count }, () => form(skewed(60000))).join(" ");
  /** @param {number} rank */
  const person = (rank) => ({
    name: `${proper(rank % 9973)}, ${proper(Math.floor(rank / 9973) + 7)}`,
    type: "per",
  });

  // The largest collection has 6% of the records.
  const home = Math.min(COLLECTIONS - 1, Math.floor(2 * (COLLECTIONS / 2 + 1) ** random()) - 2);
  const [type, format, noun] = KINDS[(random() < 0.9 ? home : number) % KINDS.length];
  const [year, isPublic, fault] = [1850 + skewed(170), random() < 0.85, random()];
  const date = `${year}-${`${1 + (number % 12)}`.padStart(2, "0")}-${10 + (number % 18)}`;
  const [institution, stamp] = [`I${home % 400}`, `${2005 + (number % 20)}-03-14, 10:39:02`];
  const keywords = new Set([0, 1, 2, 3].map(() => `${word(skewed(20000))}s`));
  return {
    title: [
      entry("officialtitle", `${words(5, proper)}${fault < 0.03 ? "  " : " "}${year}`),
      entry("seriestitle", `${proper(home)} Series`),
    ],
    // Half of the names are of the famous few; the rest spread over 230,000.
    creator: [entry("aut", person(random() < 0.5 ? skewed(5000) : Math.floor(random() * 230000)))],
    publisher: [
      {
        content: {
          name: `${proper(skewed(3000))} Press`,
          location: `${proper(home % 300)}, Texas`,
        },
      },
    ],
    date: [entry("creation", fault > 0.98 ? `circa ${year}` : date)],
    language: [{ content: random() < 0.93 ? "eng" : "spa" }],
    description: [
      entry("content", `${noun} of ${words(22, word)}.`),
      entry("physical", `${1 + skewed(400)} p. : ill. ; ${18 + (number % 20)} cm.`),
    ],
    subject: [
      entry("UNTL-BS", `People - ${proper(skewed(1100))}`),
      entry("LCSH", `${proper(skewed(20000))} -- Texas`),
      ...[...keywords].map((keyword) => entry("KWD", keyword)),
    ],
    primarySource: [{ content: "1" }],
    coverage: [
      entry(
        "placeName",
        `United States - Texas - ${proper(skewed(254))} County - ${proper(skewed(50))}`,
      ),
      entry("date", `${year}`),
    ],
    collection: [{ content: collection(home) }],
    institution: [{ content: institution }],
    rights: [entry("access", "public")],
    resourceType: [{ content: type }],
    format: [{ content: format }],
    identifier: [entry("LOCAL-CONT-NO", `${institution}_${number}`)],
    meta: [
      entry("ark", `ark:/12345/bench${number}`),
      entry("system", home % 3 ? "PTH" : "DC"),
      entry("hidden", isPublic ? "False" : "True"),
      entry("metadataCreator", "importer"),
      entry("metadataCreationDate", stamp),
    ],
  };
}

/**
 * Writes one record a line.
 * @param {string} path
 * @param {number} count
 * @param {number} first The first record's number, which is also the seed.
 */
export async function writeCorpus(path, count, first = 1) {
  const [out, random] = [
    createWriteStream(path, { highWaterMark: 1 << 22 }),
    seeded(first * 7919 + 1),
  ];
  for (let number = first; number < first + count; number += 1) {
    if (!out.write(`${JSON.stringify(record(number, random))}\n`)) await once(out, "drain");
  }
  await once(out.end(), "finish");
}
