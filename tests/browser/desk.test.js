// The cataloger's tools: keyboard, suggestions, templates, relations, places, history and files.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  audit,
  control,
  follow,
  keywords,
  leading,
  listen,
  needsShared,
  press,
  sees,
  shared,
  startSite,
  texts,
  titled,
} from "./site.js";

const maps = await listen((request, response) => {
  const name = /^\/leaflet\.(js|css)$/.exec(request.url)?.[0];
  const type = name
    ? { js: "text/javascript", css: "text/css" }[name.split(".")[1]]
    : "image/svg+xml";
  response.writeHead(200, { "Access-Control-Allow-Origin": "*", "Content-Type": type });
  response.end(readFileSync(name ? `node_modules/leaflet/dist${name}` : "static/no-preview.svg"));
});
const site = await startSite({
  CATCHWORD_MAP_SCRIPT: `${maps}/leaflet.js`,
  CATCHWORD_MAP_STYLE: `${maps}/leaflet.css`,
  CATCHWORD_MAP_TILES: `${maps}/{z}/{x}/{y}`,
});

test("an imported record is edited, refused, mended and published", needsShared, async () => {
  site.run(["import", join(shared, "samples/untl/pyuntl-metadc_complete.untl.xml")]);
  const [record] = (await site.search("sort=-added&editor=1")).records;
  await site.api("POST", `/records/${record.id}/status`, { status: "withdrawn" });
  const page = await site.edit("supervisor", record);

  await page.getByLabel("Add Creator").click();
  await page.keyboard.type("Photographer");
  const creator = page.locator("#field-creator .row").last();
  await creator.getByLabel("Creator name").fill("Farrar, R. M.");
  await creator.getByLabel("Creator type").selectOption("Personal");
  await control(page, "Date").fill("1900-02-29");
  await sees(page.locator("#field-date"), "Error");
  await press(page, "Publish");
  await sees(page.getByRole("alert"), "Saved, but not published");
  await control(page, "Date").fill("1900-02-28");
  await press(page, "Publish");

  await sees(page.locator(".status"), "Published");
  const meta = await page.locator("#field-meta").innerText();
  assert.match(meta, /supervisor/);
  const times = [...meta.matchAll(/(\d{4}-\d\d-\d\d), (\d\d:\d\d:\d\d)/g)];
  const latest = Math.max(...times.map(([, day, time]) => Date.parse(`${day}T${time}Z`)));
  assert.ok(Math.abs(Date.now() - latest) < 120_000, meta);
  assert.equal((await site.read(record)).fields.creator.at(-1).qualifier, "pht");
});

test("a thesis is cataloged without the mouse", async () => {
  const page = await site.signIn("cataloger");
  await page.goto("/records/new");
  const { keyboard } = page;
  const field = () => page.evaluate(() => document.activeElement.closest(".field")?.id);
  async function jumpTo(name) {
    for (let jumps = 0; (await field()) !== `field-${name}`; jumps += 1) {
      assert.ok(jumps < 40, `${name} cannot be reached`);
      await keyboard.press("Control+ArrowDown");
    }
  }
  /** Types into one control after another. In a list, typing chooses. */
  async function fill(...values) {
    for (const [position, value] of values.entries()) {
      if (position > 0) await keyboard.press("Tab");
      await keyboard.type(value);
    }
  }
  /** A new row takes the qualifier of the one above, so that is chosen again first. */
  async function another(qualifier, ...values) {
    await keyboard.press("Alt+Enter");
    await keyboard.press("Shift+Tab");
    await fill(qualifier, ...values);
  }
  async function first(name, ...values) {
    await jumpTo(name);
    await keyboard.press("Enter");
    await fill(...values);
  }

  await jumpTo("title");
  await fill("Mussels of the Upper Creek");
  await jumpTo("creator");
  await fill("Author", "Lee, Dana", "Pers");
  await first("contributor", "Chair", "Ito, Ken", "Pers", "Major Professor");
  await another("Committee Member", "Diaz, Eva", "Pers");
  await another("Committee Member", "Roy, Max", "Pers");
  await jumpTo("date");
  await fill("2024-05");
  await jumpTo("language");
  await fill("Engl");
  await page.getByRole("option", { name: "English eng", selected: true }).waitFor();
  await keyboard.press("Enter");
  await jumpTo("description");
  await fill("Thesis on the mussels of one creek.");
  await jumpTo("subject");
  await fill("mussels");
  await keyboard.press("Control+ArrowDown");
  await fill("creeks");
  await jumpTo("collection");
  await fill("Theses");
  await jumpTo("institution");
  await fill("Alder Valley U");
  await first("rights", "Access", "Public");
  await keyboard.press("Alt+Enter");
  await fill("License", "Copyright");
  await jumpTo("resourceType");
  await fill("Thesis");
  await jumpTo("format");
  await fill("Text");
  await first("degree", "Degree Name", "Master of Science");
  await keyboard.press("Alt+Enter");
  await fill("Level", "Master");
  await leading(page, () => keyboard.press("Control+s"));

  const [saved] = (await site.search("q=upper+creek+mussels")).records;
  assert.deepEqual(saved.findings, []);
  const roles = saved.fields.contributor.map(({ qualifier, content }) => [qualifier, content.type]);
  assert.deepEqual(roles, [
    ["cha", "per"],
    ["cmr", "per"],
    ["cmr", "per"],
  ]);
  assert.deepEqual(texts(saved, "rights"), ["public", "copyright"]);
  assert.deepEqual(texts(saved, "degree"), ["Master of Science", "Master's"]);
});

test("keys remove, bring back and move entries; pasted lines become entries", async () => {
  const record = await site.create({
    subject: keywords("one", "two"),
    ...titled("THE U.S. MAIL IN WINTER"),
  });
  const page = await site.edit("cataloger", record);
  await control(page, "Subject", 1).focus();
  for (const key of ["Alt+Delete", "Alt+z", "Alt+Shift+ArrowUp", "Alt+Enter"])
    await page.keyboard.press(key);
  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "three\r\n\r\nfour\n");
    document.activeElement.dispatchEvent(
      new ClipboardEvent("paste", { clipboardData, bubbles: true }),
    );
  });
  await page.keyboard.press("Alt+c");
  await audit(page, "characters");
  await page.getByRole("button", { name: "é", exact: true }).click();
  await page.waitForFunction(() => document.activeElement.value === "fouré");
  await control(page, "Title").press("Alt+t");
  await page.waitForFunction(() => document.activeElement.value === "The U.S. Mail in Winter");
  await page.keyboard.press("F1");
  await sees(page, "Every record has one main title");
  await page.getByLabel("Add Title").press("?");
  await sees(page.getByRole("dialog"), "Jump between entries");
  await audit(page, "keys");
  await page.keyboard.press("Escape");
  await press(page, "Save");
  assert.deepEqual(texts(await site.read(record), "subject"), ["two", "three", "fouré", "one"]);
});

test("Save and next opens the next record of the list", async () => {
  const page = await site.signIn("cataloger");
  await page.goto("/records?collection=AVC&sort=date");
  await leading(page, () =>
    page
      .getByRole("link", { name: /^Edit / })
      .first()
      .click(),
  );
  await leading(page, () => page.keyboard.press("Control+Enter"));
  await sees(page.locator("h1"), "Vol. 1, No. 2");
});

test("choosing a name in use fills its type", async () => {
  const page = await site.edit("cataloger", await site.create());
  await page.getByLabel("Add Creator").click();
  await control(page, "Creator name").pressSequentially("bran");
  await sees(page.getByRole("listbox"), "Brandt Studio");
  await audit(page, "suggestions");
  await control(page, "Creator name").pressSequentially("d");
  await page.getByRole("option", { name: "Brandt Studio" }).click();
  assert.equal(await control(page, "Creator type").inputValue(), "org");
});

test("a template's placeholders are stepped through, and it makes many records", async () => {
  const page = await site.signIn("cataloger");
  await page.goto("/templates");
  await follow(page, "Use");
  for (const text of ["Barn", "1930", "a barn"]) {
    await page.keyboard.press("F2");
    await page.keyboard.type(text);
  }
  await page.keyboard.press("F2");
  await page.keyboard.type("8");
  await page.keyboard.press("Tab");
  await page.keyboard.type("13");
  assert.equal(await control(page, "Title").inputValue(), "[Barn]");
  assert.equal(
    await control(page, "Description", 1).inputValue(),
    "1 photograph : b&w ; 8 x 13 cm.",
  );

  await page.goto("/templates");
  await page.getByText("Create many records").click();
  await page.getByLabel("Identifiers").fill("x901\nx902\nx901\n");
  await press(page, "Create drafts");
  await sees(page, "2 created");
  assert.deepEqual(texts((await site.search("q=AVPL_x902")).records[0], "identifier"), [
    "AVPL_x902",
  ]);
});

test("a relation is picked by search and made two-way in one click; a copy is a likely duplicate", async () => {
  const other = await site.create({
    ...titled("Zephyr Atlas"),
    identifier: [{ qualifier: "OCLC", content: "77001" }],
  });
  const record = await site.create(titled("Zephyr Index"));
  const page = await site.edit("cataloger", record);
  await page.getByLabel("Add Relation").click();
  await page.locator("#field-relation select").selectOption("version-of");
  await control(page, "Relation").pressSequentially("zephyr atl");
  await page.getByRole("option", { name: "Zephyr Atlas" }).click();
  await press(page, "Save");
  await page.getByRole("button", { name: "Add it to the other record" }).click();
  await sees(page, "now refers back");
  const reciprocal = { qualifier: "has-version", content: `Zephyr Index, ${record.ark}` };
  assert.deepEqual((await site.read(other)).fields.relation, [reciprocal]);

  await page.goto(`/records/${record.id}`);
  await follow(page, other.ark);
  await follow(page, "Duplicate");
  await sees(page, "Possible duplicate");
});

test("a box is picked on the map, and without a network typing still works", async () => {
  const record = await site.create({
    coverage: [{ qualifier: "placeName", content: "United States" }],
  });
  const page = await site.edit("cataloger", record);
  await page.getByLabel("Add Coverage").click();
  await page.locator("#field-coverage select").last().selectOption("placeBox");
  await page.route(`${maps}/**`, (route) => route.abort());
  await page.getByRole("button", { name: "Map" }).click();
  await sees(page, "You can still type coordinates");
  await page.keyboard.press("Escape");

  await page.unroute(`${maps}/**`);
  await page.getByRole("button", { name: "Map" }).click();
  await page.locator(".leaflet-tile-loaded").first().waitFor();
  for (const position of [
    { x: 200, y: 100 },
    { x: 400, y: 300 },
  ])
    await page.locator(".map").click({ position });
  await audit(page, "map");
  await page.getByRole("button", { name: "Use these coordinates" }).click();
  await page.waitForFunction(() => document.activeElement.value?.startsWith("northlimit"));
  await press(page, "Save");
  const saved = await site.read(record);
  assert.match(texts(saved, "coverage")[1], /^northlimit=[\d.]+; eastlimit=-[\d.]+; southlimit/);
  assert.deepEqual(saved.findings, []);
});

test("history shows words that changed, and restores one field", async () => {
  const record = await site.create();
  const page = await site.edit("cataloger", record);
  await control(page, "Title").fill("Map of Collin County");
  await control(page, "Subject").fill("highways");
  await page.getByLabel("Note on this change").fill("Wrong county");
  await press(page, "Save");
  await follow(page, "History");
  await sees(page, "Wrong county");
  await sees(page.locator("ins"), "Collin");
  await audit(page, "difference");
  await press(page, "Restore Title only");
  const restored = await site.read(record);
  assert.deepEqual(
    [restored.revision, texts(restored, "title"), texts(restored, "subject")[0]],
    [3, ["Map of Denton County"], "highways"],
  );
});

/** A gray TIFF of 64 by 48 pixels, at 400 pixels an inch. */
function tiff() {
  const [width, height, start] = [64, 48, 200];
  const tags = {
    256: width,
    257: height,
    258: 8,
    259: 1,
    262: 1,
    273: start,
    278: height,
    279: width * height,
    282: 180,
    283: 180,
    296: 2,
  };
  const file = Buffer.alloc(start + width * height, 128).fill(0, 0, start);
  file.write("II*\0\x08");
  file.writeUInt16LE(Object.keys(tags).length, 8);
  Object.entries(tags).forEach(([tag, value], position) => {
    const type = { 273: 4, 282: 5, 283: 5 }[tag] ?? 3;
    [Number(tag) + (type << 16), 1, value].forEach((word, at) =>
      file.writeUInt32LE(word, 10 + position * 12 + at * 4),
    );
  });
  [400, 1].forEach((word, at) => file.writeUInt32LE(word, 180 + at * 4));
  return file;
}

test("an uploaded TIFF is seen beside the form, with its technical data", async () => {
  const record = await site.create();
  const page = await site.signIn("cataloger");
  await page.goto(`/records/${record.id}/files`);
  const files = [
    { name: "front.tif", mimeType: "application/octet-stream", buffer: tiff() },
    { name: "broken.tif", mimeType: "image/tiff", buffer: tiff().subarray(0, 300) },
  ];
  await leading(page, () => page.locator(".dropzone input").first().setInputFiles(files));
  await page.locator(".file img").waitFor();
  assert.match(await page.locator(".facts").first().innerText(), /image\/tiff[^]*64 × 48[^]*400/);

  await page.goto(`/records/${record.id}/edit`);
  await page.waitForFunction(() => document.querySelector(".panel .stage img")?.naturalWidth > 0);
  await page.getByLabel("Zoom in").click();
  await page.getByLabel("Rotate").click();
  assert.match(await page.locator(".stage img").getAttribute("style"), /rotate\(90deg\)/);
  await page.getByLabel("Next file").click();
  await sees(page.locator(".viewer"), /damaged/);
});

test("a form is kept as a template, which starts another record", async () => {
  const page = await site.edit("cataloger", await site.create());
  await control(page, "Title").fill("Map of {{{county}}}");
  await page.getByText("Save as a template").click();
  await page.getByLabel("Template name").fill("County map");
  await press(page, "Keep");
  await follow(page, "Templates");
  await follow(page, "Use", page.locator("tr, li, section", { hasText: "County map" }).last());
  assert.equal(await control(page, "Title").inputValue(), "Map of {{{county}}}");
  assert.equal(await control(page, "Subject").inputValue(), "roads");
});

test("a compound object lists its items by position, and each leads back", async () => {
  const create = (title, parts) => {
    const compound = Object.entries(parts).map(([qualifier, content]) => ({ qualifier, content }));
    const fields = { title: [{ content: title }], compound };
    return site.api("POST", "/records", { profile: "hrc", fields });
  };
  const album = await create("Album", { key: "album" });
  for (const position of ["10", "1", "2"])
    await create(`Leaf ${position}`, { partOf: "album", position });
  const page = await site.signIn("admin");
  await page.goto(`/records/${album.id}`);
  const items = page.locator("section", { hasText: "Items" }).locator("li");
  assert.deepEqual(await items.allInnerTexts(), ["Leaf 1", "Leaf 2", "Leaf 10"]);
  await follow(page, "Leaf 2");
  await sees(page, "An item of Album");
});
