// Review, quality tools, batches, imports and administration, as people do them.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  PASSWORD,
  audit,
  control,
  follow,
  leading,
  needsShared,
  press,
  sees,
  shared,
  startSite,
  texts,
  titled,
} from "./site.js";

const site = await startSite();

async function upload(page, file, button) {
  await page.locator("[type=file]").setInputFiles(file);
  await press(page, button);
}

test("a record is assigned, edited, submitted, returned, mended and published", async () => {
  const record = await site.create(titled("Cycle of Review"));
  const [supervisor, cataloger] = [await site.signIn("supervisor"), await site.signIn("cataloger")];
  const pile = (page, heading) => page.locator("section", { hasText: heading });

  await supervisor.goto("/records?q=cycle");
  await supervisor.getByLabel("Select Cycle of Review").check();
  await press(supervisor, "Assign");
  await supervisor.getByLabel("Assign to").selectOption("cataloger");
  await press(supervisor, "Preview");
  await press(supervisor, "Apply");
  await sees(supervisor, "1 changed");

  await cataloger.reload();
  await follow(cataloger, "Cycle of Review", pile(cataloger, "Assigned to you"));
  await control(cataloger, "Subject").fill("hiways");
  await press(cataloger, "Submit for review");

  await supervisor.goto(`/records/${record.id}/review`);
  await supervisor.getByLabel("About").selectOption("Subject");
  await supervisor.getByLabel("Comment", { exact: true }).fill("Spelling.");
  await press(supervisor, "Add comment");
  await supervisor.keyboard.press("r");
  await supervisor.keyboard.type("Please check the subjects.");
  await leading(supervisor, () => supervisor.keyboard.press("Control+Enter"));
  assert.match(supervisor.url(), /\/review\?list=/, "the next record is open");

  await cataloger.goto("/");
  await follow(cataloger, "Cycle of Review", pile(cataloger, "Returned to you"));
  await sees(cataloger, "Please check the subjects.");
  await sees(cataloger, "on Subject: Spelling.");
  await audit(cataloger, "returned");
  await control(cataloger, "Subject").fill("highways");
  await press(cataloger, "Submit for review");

  await supervisor.goto(`/records/${record.id}/review`);
  await leading(supervisor, () => supervisor.keyboard.press("p"));
  const published = await site.read(record);
  assert.deepEqual([published.status, texts(published, "subject")[0]], ["published", "highways"]);

  await cataloger.goto(`/records/${record.id}/edit`);
  await control(cataloger, "Subject").fill("turnpikes");
  await press(cataloger, "Save");
  await supervisor.goto("/");
  await follow(supervisor, "Cycle of Review", pile(supervisor, "Edited since approval"));
  await sees(supervisor.locator("ins"), "turnpikes");
  await audit(supervisor, "review-changes");
});

test("three forms of a name are one cluster, which is merged and undone", async () => {
  const forms = ["Smith, John A.", "John A. Smith", "Smith, John A"];
  const records = [];
  for (const name of forms)
    records.push(
      await site.create({ creator: [{ qualifier: "aut", content: { name, type: "per" } }] }),
    );
  const names = async () =>
    (await Promise.all(records.map(site.read))).flatMap((record) => texts(record, "creator"));

  const page = await site.signIn("supervisor");
  await follow(page, "Quality");
  await follow(page, "Clusters");
  await leading(page, () => page.getByLabel("Field").selectOption("creator"));
  const cluster = page.locator(".cluster", { hasText: "Smith" });
  assert.equal(await cluster.locator("tbody tr").count(), 3);
  await cluster.getByLabel("Keep Smith, John A.", { exact: true }).check();
  await press(page, "Preview merge", cluster);
  await sees(page, "2 to change");
  await audit(page, "batch-preview");
  assert.deepEqual(await names(), forms);
  await press(page, "Apply");
  await sees(page, "2 changed");
  assert.deepEqual(await names(), Array(3).fill(forms[0]));
  await press(page, "Undo");
  await sees(page, "2 put back");
  assert.deepEqual(await names(), forms);
});

test("a supervisor applies a fix and accepts a warning on the summary page", async () => {
  const record = await site.create({
    ...titled("NASA AND THE USGS IN ORBIT"),
    date: [{ qualifier: "creation", content: "1985-3-27" }],
  });
  const page = await site.signIn("supervisor");
  await page.goto(`/records/${record.id}`);
  await press(page, "Apply all safe fixes (1)");
  await page.getByText("Accept as correct").click();
  await page.getByLabel("Reason").fill("As the agency styles it");
  await press(page, "Accept");
  await sees(page, "No errors or warnings");
  assert.deepEqual(texts(await site.read(record), "date"), ["1985-03-27"]);
});

test("a spreadsheet is mapped, previewed, imported and undone, and exported on the way", async () => {
  const page = await site.signIn("supervisor");
  const sheet =
    "Title;Who;Shelf;revision\r\nCaf\xe9 on the Square;Doe, Jane;B2;\r\nBad Row;;;x\r\n";
  const file = { name: "new.csv", mimeType: "text/csv", buffer: Buffer.from(sheet, "latin1") };
  await follow(page, "Import");
  await upload(page, file, "Upload");
  await sees(page, "windows-1252");
  await page.getByLabel("Where Who goes").fill("Creator: Photographer");
  await page.getByLabel("Where Shelf goes").fill("Drop this column");
  await page.getByLabel("Field 1").fill("collection");
  await page.getByLabel("Value 1").fill("Alder Valley Photographs");
  await audit(page, "columns");
  await press(page, "Preview");
  await sees(page, "1 new");
  await audit(page, "import-preview");
  await press(page, "Apply");
  await sees(page, "1 created");
  const job = page.url();
  assert.match(
    await (await page.request.get(`${job}/skipped.csv`)).text(),
    /row 3.*not a whole number.*Bad Row/,
  );

  const [record] = (await site.search("q=cafe+square")).records;
  assert.deepEqual(Object.keys(record.fields), ["title", "creator", "collection", "meta"]);
  assert.deepEqual(
    [texts(record, "title"), texts(record, "collection")],
    [["Café on the Square"], ["AVP"]],
  );

  await follow(page, "See the records");
  await press(page, "Export");
  await page.getByLabel("Format").selectOption("dc");
  await press(page, "Export");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "Download" }).click(),
  ]);
  assert.match(readFileSync(await download.path(), "utf8"), /<dc:title>Café on the Square/);

  await page.goto(job);
  await press(page, "Undo");
  await sees(page, "1 put back");
  assert.equal((await site.search("q=cafe+square")).total, 0);
  await follow(page, "Import");
  await upload(page, file, "Upload");
  assert.equal(await page.getByLabel("Where Who goes").inputValue(), "Creator: Photographer");
});

test(
  "UNT's browse subjects and roles load through the page, and govern the form",
  needsShared,
  async () => {
    const page = await site.signIn("admin");
    async function load(vocabulary, file) {
      await page.goto(`/vocabularies/${vocabulary}`);
      await page.getByText("Load terms from a file").click();
      await upload(page, join(shared, "samples/vocabularies", file), "Preview");
      const figures = await page.locator(".figures b").allInnerTexts();
      await audit(page, "load-terms");
      await press(page, "Load");
      return figures.reduce((sum, figure) => sum + Number(figure.replace(",", "")), 0);
    }
    assert.equal(await load("agent-qualifiers", "agent-qualifiers.rdf.xml"), 72);
    assert.equal(await load("untl-bs", "untlbs-2022-08-18.json"), 1190);
    await sees(page, "1,190 terms");
    await page.getByText("Settings", { exact: true }).click();
    await page.getByLabel("Closed").check();
    await press(page, "Save settings");

    await page.goto(`/records/${(await site.create()).id}/edit`);
    await page.locator("#field-subject select").first().selectOption("UNTL-BS");
    await sees(page.locator("#field-subject"), "Error");
    await control(page, "Subject").fill("");
    await page.getByRole("option", { name: /^Agriculture \d+ below/ }).waitFor();
    for (const key of ["ArrowDown", "ArrowRight"]) await page.keyboard.press(key);
    await page
      .getByRole("option", { name: "Agriculture - Domestic Animals" })
      .locator("span")
      .click();
    await sees(page, "No errors");
  },
);

test("a proposed term lets the cataloger carry on, and the record follows its approval", async () => {
  const record = await site.create();
  const page = await site.edit("cataloger", record);
  await control(page, "Collection").focus();
  await control(page, "Collection").selectOption("Another term…");
  await page.keyboard.type("Railroad Papers");
  await page.getByRole("button", { name: "Propose “Railroad Papers” as a term" }).click();
  await sees(page, "No errors");
  await press(page, "Submit for review");

  const admin = await site.signIn("admin");
  await follow(admin, "Waiting for you: 1 proposed term");
  await audit(admin, "proposal");
  await admin.getByLabel("Code").first().fill("RAIL");
  await press(admin, "Approve");
  await sees(admin, "1 changed");
  assert.deepEqual(texts(await site.read(record), "collection"), ["RAIL"]);
});

test("a term added while a form is open reaches its list", async () => {
  const page = await site.edit("cataloger", await site.create());
  await site.api("POST", "/vocabularies/institutions/terms", {
    code: "MUS",
    label: "Valley Museum",
  });
  await control(page, "Institution").focus();
  await control(page, "Institution").selectOption("Valley Museum");
  assert.equal(await control(page, "Institution").inputValue(), "MUS");
});

test("an invitation works once, limits hold, and disabling ends the session", async () => {
  const admin = await site.signIn("admin");
  await follow(admin, "Admin");
  await admin.getByLabel("Account name").fill("maps-cataloger");
  await admin.getByLabel("Alder Valley Courier").check();
  await press(admin, "Create invitation link");
  const link = await admin.locator(".secret").innerText();

  const page = await site.visit();
  await page.goto(link);
  await page.getByLabel("New password").fill("short");
  await press(page, "Set password and sign in");
  await sees(page.getByRole("alert"), "at least 8");
  await audit(page, "welcome");
  await page.getByLabel("New password").fill(PASSWORD);
  await press(page, "Set password and sign in");
  await follow(page, "Records");
  await sees(page.locator("#total"), "6 records");
  assert.equal((await page.request.get(link)).status(), 404);

  await press(admin, "Disable");
  await page.reload();
  assert.match(page.url(), /sign-in/);
});

test("a copied profile shows its mistakes by line, then its form, and is assigned", async () => {
  const page = await site.signIn("admin");
  await page.goto("/admin/profiles/hrc?copy");
  const source = page.getByLabel("The profile, as TOML");
  const good = await source.inputValue();
  await source.fill(good.replace('"dcmi-types"', '"no-such-list"'));
  await press(page, "Preview");
  const line = good.split("\n").findIndex((text) => text.includes('"dcmi-types"')) + 1;
  await sees(page.getByRole("alert"), `Line ${line}:`);
  await source.fill(good);
  await press(page, "Preview");
  await audit(page, "profile-preview");
  await press(page, "Save");

  const card = page.locator("section", { hasText: "hrc-copy" });
  await card.getByText("Collections that use it").click();
  await card.getByLabel("Halloran Family Papers").check();
  await press(page, "Assign", card);
  await page.goto("/records/new?collection=HFP");
  await sees(page.locator("h1"), "(copy)");
});

for (const [profile, file, words] of [
  ["tamu", "dspace-csv/utk-datasets-export.csv", "profile=tamu&editor=1"],
  ["hrc", "contentdm/uiuc-export.tsv", "profile=hrc&editor=1"],
]) {
  test(`a real ${profile} import is edited in the browser and exported`, needsShared, async () => {
    site.run(["import", "--profile", profile, join(shared, "samples", file)]);
    const [record] = (await site.search(words)).records;
    const page = await site.edit("cataloger", record);
    await control(page, "Title").fill("Edited in the browser");
    await press(page, "Save");
    const { title, ...others } = (await site.read(record)).fields;
    assert.equal(title[0].content, "Edited in the browser");
    assert.deepEqual({ ...others, title: 0, meta: 0 }, { ...record.fields, title: 0, meta: 0 });
    const format = { tamu: "dspace", hrc: "contentdm" }[profile];
    assert.match(
      site.run(["export", "--to", format, "--profile", profile]),
      /Edited in the browser/,
    );
  });
}

test("marking a field not applicable raises a record's level", async () => {
  const [record] = (await site.search("q=pecan+nut")).records;
  const page = await site.edit("cataloger", record);
  await sees(page, "Level: Minimal");
  for (const field of ["creator", "dateCreated", "summary", "language"]) {
    await page.locator(`#field-${field}`).getByLabel("Not applicable").check();
  }
  await sees(page, "Level: Standard");
  await press(page, "Save");
  assert.ok(await page.locator("#field-creator").getByLabel("Not applicable").isChecked());
  assert.ok((await site.search("level=standard")).records.some(({ id }) => id === record.id));
});
