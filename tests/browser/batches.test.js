// Changing many records from a list: statuses, fixes and profiles.

import assert from "node:assert/strict";
import { test } from "node:test";
import { audit, keywords, leading, press, sees, startSite, texts, titled } from "./site.js";

const site = await startSite();

function choose(page, name, value) {
  return page.getByRole("combobox", { name, exact: true }).selectOption(value);
}

async function begin(page, word, button, kind) {
  await page.goto(`/records?q=${word}`);
  await press(page, button);
  if (kind) await leading(page, () => choose(page, "Change", kind));
}

async function finish(page, outcome) {
  await press(page, "Preview");
  await press(page, "Apply");
  await sees(page, outcome);
}

test("records are returned, published and withdrawn together; errors keep one back", async () => {
  const sound = [await site.create(titled("Bulk one")), await site.create(titled("Bulk two"))];
  const faulty = await site.create({ ...titled("Bulk three"), subject: keywords("alone") });
  const page = await site.signIn("supervisor");
  for (const status of ["review", "returned", "published", "withdrawn"]) {
    await begin(page, "bulk", "Set status");
    await choose(page, "New status", status);
    await page.getByLabel("Comment").fill("Together.");
    const takesAll = status === "withdrawn";
    await finish(page, takesAll ? "3 changed" : "1 skipped");
    const records = await Promise.all([...sound, faulty].map(site.read));
    assert.deepEqual(
      records.map((record) => record.status),
      [status, status, takesAll ? status : "draft"],
    );
  }
});

test("all safe fixes leave suggestions alone, and one rule's fixes take them", async () => {
  const dates = ["March 27, 1985", "circa 1846"].map((content, position) => ({
    qualifier: ["digitized", "creation"][position],
    content,
  }));
  const record = await site.create({ ...titled("Fixable"), date: dates });
  const page = await site.signIn("supervisor");

  await begin(page, "fixable", "Change", "fix");
  await finish(page, "1 changed");
  assert.deepEqual(texts(await site.read(record), "date"), ["1985-03-27", "circa 1846"]);

  await begin(page, "fixable", "Change", "fix");
  await choose(page, "Fixes", "edtf");
  await finish(page, "1 changed");
  assert.deepEqual(texts(await site.read(record), "date"), ["1985-03-27", "1846~"]);
});

test("a conversion to another profile is previewed, applied and undone", async () => {
  const record = await site.create(titled("Convertible"));
  const page = await site.signIn("supervisor");
  await begin(page, "convertible", "Change", "convert");
  await choose(page, "Profile", "tamu");
  await press(page, "Preview");
  await sees(page, "1 to change");
  assert.equal((await site.read(record)).profile, "untl");

  await press(page, "Apply");
  await sees(page, "1 changed");
  const converted = await site.read(record);
  assert.deepEqual([converted.profile, texts(converted, "title")], ["tamu", ["Convertible"]]);
  assert.deepEqual(texts(converted, "summary"), texts(record, "description"));

  await press(page, "Undo");
  await sees(page, "1 put back");
  const undone = await site.read(record);
  assert.deepEqual({ ...undone.fields, meta: [] }, { ...record.fields, meta: [] });
});

test("a sheet's lists are split, and what had no field is moved to one or dropped", async () => {
  const page = await site.signIn("admin");
  async function upload(sheet) {
    await page.goto("/import");
    const file = { name: "sheet.csv", mimeType: "text/csv", buffer: Buffer.from(sheet) };
    await page.locator("[type=file]").setInputFiles(file);
    await leading(page, () => page.locator("form[data-upload] button").click());
  }
  const imported = async (word) => (await site.search(`q=${word}`)).records[0];

  await upload("title,subject,mount\nShelved,roads; creeks,Box 4\n");
  await page.locator("[name=separator]").selectOption(";");
  await audit(page, "columns-with-lists");
  await finish(page, "1 created");
  assert.deepEqual(texts(await imported("shelved"), "subject"), ["roads", "creeks"]);

  await begin(page, "shelved", "Change", "move");
  const offered = page.getByText("mount (unknown field)");
  for (let tries = 0; tries < 300 && !(await offered.count()); tries += 1) await page.reload();
  assert.equal(await page.locator("[name=field] [value=summary]").count(), 0);
  await leading(page, () => choose(page, "Field", "mount"));
  await leading(page, () => choose(page, "Move to", "note"));
  await choose(page, "New qualifier", "nonDisplay");
  await audit(page, "move-unknown");
  await finish(page, "1 changed");
  assert.deepEqual(texts(await imported("shelved"), "note"), ["Box 4"]);

  await upload("title,drawer\nDropped,7\n");
  await page.getByLabel("Drop every column").check();
  await finish(page, "1 created");
  assert.deepEqual(texts(await imported("dropped"), "drawer"), []);
});
