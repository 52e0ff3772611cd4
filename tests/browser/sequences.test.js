// Steps taken twice, in two tabs, or by two people, lose nothing.

import assert from "node:assert/strict";
import { test } from "node:test";
import { audit, control, follow, leading, press, sees, startSite, texts, titled } from "./site.js";

const site = await startSite();

async function type(page, label, text) {
  await control(page, label).fill(text);
  await sees(page, "kept safe");
}

async function anotherTab(page) {
  const tab = await page.context().newPage();
  await tab.goto(page.url().split("?")[0]);
  return tab;
}

async function upload(page, name, content) {
  await page.goto("/import");
  const file = { name, mimeType: "text/csv", buffer: Buffer.from(content) };
  await page.locator("[name=file]").setInputFiles(file);
  await leading(page, () => page.locator("main button.primary").click());
}

test("each tab has a draft of its own, which a save in the other leaves alone", async () => {
  const record = await site.create();
  const first = await site.edit("cataloger", record);
  const second = await anotherTab(first);
  await type(second, "Title", "Typed in the second tab");
  await type(first, "Description", "Typed in the first tab.");

  await second.reload();
  assert.equal(await control(second, "Title").inputValue(), "Typed in the second tab");
  await second.close();
  await press(first, "Save");
  assert.equal(await control(first, "Title").inputValue(), "Map of Denton County");
  await audit(first, "other-draft");

  await follow(first, "Open what you typed there");
  await press(first, "Save");
  const saved = await site.read(record);
  assert.deepEqual(texts(saved, "title"), ["Typed in the second tab"]);
  assert.deepEqual(texts(saved, "description"), ["Typed in the first tab."]);
  await first.goto("/");
  assert.equal(await first.getByText("Typed but not saved").count(), 0);
});

test("a tab that opens on another's draft does not take it from that tab", async () => {
  const first = await site.edit("cataloger", await site.create());
  await type(first, "Title", "Still being typed");
  const keptAgain = first.waitForResponse(/draft$/);
  const second = await anotherTab(first);
  await keptAgain;
  await type(second, "Title", "Something else");
  await press(second, "Save");
  await first.reload();
  assert.equal(await control(first, "Title").inputValue(), "Still being typed");
});

test("a discarded record is found again and restored", async () => {
  const record = await site.create(titled("Thrown away too soon"));
  const page = await site.signIn("supervisor");
  await page.goto(`/records/${record.id}`);
  await press(page, "Discard");
  await follow(page, "Discarded records");
  await audit(page, "discarded-list");
  await press(page, "Restore Thrown away too soon");
  await sees(page, "The record is back");
  assert.equal((await site.read(record)).status, "draft");
});

test("someone else's template is replaced only when asked, and can be put back", async () => {
  const keep = async (name, title) => {
    const page = await site.signIn(name);
    await page.goto("/records/new");
    await control(page, "Title").fill(title);
    await page.getByText("Save as a template").click();
    await page.getByLabel("Template name").fill("Postcards");
    await press(page, "Keep");
    return page;
  };
  await keep("admin", "The first title");
  const page = await keep("supervisor", "The second title");
  await sees(page, "with work by admin");
  await audit(page, "template-taken");
  await press(page, "Replace “Postcards”");
  await sees(page, "was updated");

  await page.goto("/templates");
  const card = page.locator(".card", { hasText: "Postcards" });
  await card.getByText("Earlier versions").click();
  await audit(page, "template-versions");
  await press(page, "Restore version 1", card);
  await follow(page, "Use", card);
  assert.equal(await control(page, "Title").inputValue(), "The first title");
});

test("an import's settings come back as they were", async () => {
  const page = await site.signIn("admin");
  await upload(page, "photographs.csv", "title,Taken by\nA weir,Roe\n");
  await page.getByLabel("Where Taken by goes").fill("Creator: Photographer");
  await page.getByLabel("Field 1").fill("Creator: Photographer: Type");
  await page.getByLabel("Value 1").fill("per");
  await page.getByLabel("Field 2").fill("Publisher: Location");
  await page.getByLabel("Value 2").fill("Denton, Texas");
  await page.getByLabel("Replace the edits").check();
  const chosen = () =>
    page.locator("form.stack").evaluate((form) => [...new FormData(form)].map(String));
  const before = await chosen();
  await press(page, "Preview");
  await follow(page, "Change the settings");
  const after = await chosen();
  // Which columns have no field follows from the settings, and is none itself.
  const lost = before.filter((pair) => !after.includes(pair) && !pair.startsWith("unknown,"));
  assert.deepEqual(lost, []);
  await audit(page, "import-settings");
});

test("a preview names a clash with an edit, and its settings settle it", async () => {
  const sheet = (title, date) => `meta.ark,title,date.creation\nark:/12345/w,${title},${date}\n`;
  const page = await site.signIn("admin");
  await upload(page, "weirs.csv", sheet("Heron weir", 1900));
  await press(page, "Preview");
  await press(page, "Apply");
  await sees(page, "See the records");
  const [record] = (await site.search("q=heron")).records;
  const fields = { ...record.fields, ...titled("Heron weir in flood") };
  await site.api("PUT", `/records/${record.id}`, { revision: record.revision, fields });

  await upload(page, "weirs.csv", sheet("Heron dam", 1901));
  await press(page, "Preview");
  await sees(page, "both here (“Heron weir in flood”) and in the file (“Heron dam”)");
  await audit(page, "import-clash");
  await follow(page, "Change the settings");
  await page.getByLabel("even in a field").check();
  await press(page, "Preview");
  await sees(page, "stay in 1 record");
  await press(page, "Apply");
  await sees(page, "See the records");
  const merged = await site.read(record);
  assert.deepEqual(texts(merged, "title"), ["Heron weir in flood"]);
  assert.deepEqual(texts(merged, "date"), ["1901"]);
});

test("a form whose record is discarded says so, and keeps its text", async () => {
  const record = await site.create(titled("Discarded while open"));
  const page = await site.signIn("supervisor");
  await page.goto(`/records/${record.id}/edit`);
  const other = await site.signIn("admin");
  await other.goto(`/records/${record.id}`);
  await press(other, "Discard");
  await sees(other, "The record was discarded");

  await control(page, "Title").fill("Typed too late");
  await sees(page, "The record has been discarded or moved");
  await press(page, "Save");
  await sees(page, "under Records, Discarded records");
  assert.equal(await control(page, "Title").inputValue(), "Typed too late");
});
