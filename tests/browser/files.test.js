// Adding, ordering, replacing and playing a record's files.

import assert from "node:assert/strict";
import { test } from "node:test";
import { leading, press, startSite } from "./site.js";

const site = await startSite();

const text = (name) => ({ name, mimeType: "text/plain", buffer: Buffer.from(`Of ${name}.`) });
const names = async ({ id }) =>
  (await site.api("GET", `/records/${id}/files`)).map((file) => file.name);

async function drop(page, target, ...fileNames) {
  const dataTransfer = await page.evaluateHandle((dropped) => {
    const transfer = new DataTransfer();
    for (const name of dropped) transfer.items.add(new File([`Of ${name}.`], name));
    return transfer;
  }, fileNames);
  await page.locator(target).first().dispatchEvent("drop", { dataTransfer });
}

async function withFiles(files) {
  const [record, page] = [await site.create(), await site.signIn("cataloger")];
  await page.goto(`/records/${record.id}/files`);
  await leading(page, () => page.locator(".dropzone input").first().setInputFiles(files));
  return { record, page };
}

/** One second of silence. */
function wave() {
  const file = Buffer.alloc(44 + 8000, 128);
  file.write("RIFF....WAVEfmt ");
  file.write("data", 36);
  const words = { 4: 8036, 16: 16, 20: 0x10001, 24: 8000, 28: 8000, 32: 0x80001, 40: 8000 };
  for (const [at, word] of Object.entries(words)) file.writeUInt32LE(word, Number(at));
  return file;
}

/** A moment of video, recorded by the browser itself. */
async function webm(page) {
  const bytes = await page.evaluate(async () => {
    const canvas = document.createElement("canvas");
    const painter = canvas.getContext("2d");
    const recorder = new MediaRecorder(canvas.captureStream(), { mimeType: "video/webm" });
    const pieces = [];
    recorder.ondataavailable = ({ data }) => pieces.push(data);
    recorder.start(100);
    while (new Blob(pieces).size < 500) {
      painter.fillRect(Math.random() * 300, Math.random() * 150, 9, 9);
      await new Promise((resolve) => setTimeout(resolve, 30));
    }
    recorder.stop();
    return [...new Uint8Array(await new Blob(pieces).arrayBuffer())];
  });
  return Buffer.from(bytes);
}

test("files are dropped on the Files page and on the form", async () => {
  const [record, page] = [await site.create(), await site.signIn("cataloger")];
  await page.goto(`/records/${record.id}/files`);
  await leading(page, () => drop(page, ".dropzone", "one.txt", "two.txt"));
  await page.goto(`/records/${record.id}/edit`);
  await drop(page, "#editor", "three.txt");
  await page.locator(".viewer a", { hasText: "three.txt" }).waitFor({ state: "attached" });
  assert.deepEqual(await names(record), ["one.txt", "two.txt", "three.txt"]);
});

test("files are moved and replaced, and restoring the record brings them back", async () => {
  const { record, page } = await withFiles([text("a.txt"), text("b.txt")]);
  await press(page, "Move up");
  assert.deepEqual(await names(record), ["b.txt", "a.txt"]);

  const first = page.locator(".file").first();
  await first.locator("summary").click();
  await first.locator("[type=file]").setInputFiles(text("c.txt"));
  await press(page, "Replace", first);
  assert.deepEqual(await names(record), ["c.txt", "a.txt"]);

  await page.goto(`/records/${record.id}/history?from=2`);
  await press(page, "Restore revision 2");
  assert.deepEqual(await names(record), ["a.txt", "b.txt"]);
});

test("audio and video play, and a PDF is framed", async () => {
  const { record, page } = await withFiles([
    { name: "talk", mimeType: "audio/wav", buffer: wave() },
    { name: "film", mimeType: "video/webm", buffer: await webm(await site.visit()) },
    { name: "book", mimeType: "application/pdf", buffer: Buffer.from("%PDF-1.4\n%%EOF\n") },
  ]);
  await page.goto(`/records/${record.id}/edit`);
  for (const player of ["audio", "video"]) {
    await page
      .locator(player)
      .evaluate((element) => Object.assign(element, { muted: true }).play());
    await page.waitForFunction((name) => document.querySelector(name).played.length > 0, player);
    await page.getByLabel("Next file").click();
  }
  const framed = await page.request.get(await page.locator(".viewer iframe").getAttribute("src"));
  const headers = framed.headers();
  assert.equal(headers["content-type"], "application/pdf");
  assert.match(headers["content-disposition"], /^inline/);
  assert.match(headers["content-security-policy"], /frame-ancestors 'self'/);
});
