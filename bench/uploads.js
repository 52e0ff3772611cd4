// The largest things that a server is handed, for what they do to its memory.

import { Readable } from "node:stream";

/** @typedef {import("./site.js").Client} Client */

/**
 * Attaches a file to a new record, and returns the file's address.
 * @param {Client} client
 * @param {Buffer[]} pieces
 */
async function upload(client, pieces) {
  const record = await client.api("POST", "/records", { fields: { title: [{ content: "File" }] } });
  const body = Readable.from([
    '--edge\r\nContent-Disposition: form-data; name="file"; filename="large"\r\n\r\n',
    ...pieces,
    "\r\n--edge--\r\n",
  ]);
  const path = `/records/${record.id}/files`;
  const type = "multipart/form-data; boundary=edge";
  const [file] = JSON.parse((await client.send("POST", `/api/v1${path}`, body, type)).text);
  const size = pieces.reduce((sum, piece) => sum + piece.length, 0);
  if (file.size !== size) throw new Error(`An upload of ${size} bytes came out as ${file.size}`);
  return path;
}

/**
 * An uncompressed color TIFF in one strip, as image editors write it.
 * @param {number} width
 * @param {number} height
 */
function tiff(width, height) {
  const header = Buffer.alloc(200);
  const tags = Object.entries({
    256: width,
    257: height,
    258: 8, // Bits a sample
    262: 2, // RGB
    273: header.length,
    277: 3, // Samples a pixel
    278: height,
    279: width * height * 3,
  });
  header.write("II*\0\x08");
  header.writeUInt16LE(tags.length, 8);
  const words = tags.flatMap(([tag, value]) => [Number(tag) + (4 << 16), 1, value]);
  words.forEach((word, at) => header.writeUInt32LE(word, 10 + at * 4));
  return [header, ...Array(height).fill(Buffer.alloc(width * 3, "stripes"))];
}

/**
 * A file of 2 GB, and an image of 250 megapixels, whose preview is waited for.
 * @param {Client} client
 */
export async function uploadLargeFiles(client) {
  await upload(client, Array(2048).fill(Buffer.alloc(1 << 20, 7)));
  const path = await upload(client, tiff(20_000, 12_500));
  let page;
  do {
    await new Promise((resolve) => setTimeout(resolve, 500));
    page = (await client.send("GET", path)).text;
  } while (page.includes("The preview is being made"));
  if (!page.includes("?as=thumbnail")) throw new Error("The largest image got no preview");
}
