// A collection moves in: from the upload, through the preview's remedies, to published records.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import {
  audit,
  follow,
  leading,
  needsShared,
  press,
  sees,
  shared,
  startSite,
  texts,
} from "./site.js";

const site = await startSite();

function sheet(content, name = "sheet.csv") {
  return { name, mimeType: "text/csv", buffer: Buffer.from(content) };
}

function problem(page, title) {
  return page.getByRole("region", { name: title, exact: true });
}

/** Waits until the page's job has come to rest. */
async function settled(page) {
  await page.locator("#job:not([data-refreshes])").waitFor({ timeout: 120000 });
}

/** A person at a page, whose every click and every filled control counts as an action. */
function personAt(page) {
  const person = {
    actions: 0,
    async act(action) {
      person.actions += 1;
      await action();
    },
    async press(name, within = page) {
      await person.act(() => press(page, name, within));
      await settled(page);
    },
    async upload(file, choices = {}) {
      await person.act(() => follow(page, "Import"));
      for (const [name, option] of Object.entries(choices)) {
        await person.act(() => page.locator(`[name=${name}]`).selectOption(option));
      }
      await person.act(() => page.locator("[name=file]").setInputFiles(file));
      await person.act(() => leading(page, () => page.locator("main button.primary").click()));
    },
    async give(title, value) {
      const card = problem(page, title);
      await person.act(() => card.getByLabel("Value for all").fill(value));
      await person.press("Give them all this value", card);
    },
    async applyAndPublish() {
      await person.press("Apply");
      const job = page.url().split("/").pop();
      await person.press("Publish those without errors");
      await person.press("Apply");
      return job;
    },
  };
  return person;
}

test("the Psychiana sheet is published as UNTL without opening a form", needsShared, async (t) => {
  const page = await site.signIn("admin");
  page.on("request", (request) => assert.doesNotMatch(request.url(), /\/edit(\?|$)/));
  const person = personAt(page);
  await person.upload(join(shared, "samples/spreadsheets/idaho-psychiana-collectionbuilder.csv"));
  await audit(page, "guessed-columns");
  await person.press("Preview");
  await sees(page, "67 records with errors");
  await audit(page, "import-problems");

  await person.give("Collection is missing or incomplete", "Psychiana");
  await person.give("Institution is missing or incomplete", "University of Idaho");
  await person.give("Subject is missing or incomplete", "new religious movements");
  for (const title of ["Creator: Type is missing", "Contributor: Type is missing"]) {
    const card = problem(page, title);
    if (await card.count()) await person.press("Accept the ticked suggestions", card);
  }
  await sees(page, "No record has an error");
  await sees(page, "This will add to Collections: “Psychiana”");
  await person.applyAndPublish();

  assert.equal((await site.search("collection=Psychiana&status=published")).total, 67);
  t.diagnostic(`${person.actions} actions`);
  assert.ok(person.actions <= 25, `${person.actions} actions`);
});

test("a CONTENTdm export is published as Dublin Core, with its objects", needsShared, async () => {
  const page = await site.signIn("admin");
  const person = personAt(page);
  await person.upload(join(shared, "samples/contentdm/idaho-spec_uihp.txt"), { profile: "dc" });
  await person.press("Preview");
  await sees(page, "Found 16 compound objects");
  await sees(page, "No record has an error");
  const job = await person.applyAndPublish();

  assert.equal((await site.search(`job=${job}&profile=dc&status=published`)).total, 487);
  const objects = await site.search(`job=${job}&field=compound&qualifier=key`);
  assert.equal(objects.total, 16);
  const visitor = await site.visit();
  await visitor.goto(`/${objects.records[0].ark}`);
  await audit(visitor, "public-compound");
  await leading(visitor, () => visitor.locator("main ol a").first().click());
  await sees(visitor, "An item of");
});

test("each remedy changes the counts, and a recipe repeats them all", async () => {
  const page = await site.signIn("supervisor");
  const person = personAt(page);
  const rows = (word) =>
    `title,Xq,Zq,language,date.creation\n${word} one,"Reed, Ann",B2,Elvish,circa 1900\n` +
    `${word} two,Mill Press,B3,Elvish,circa 1901\n`;
  await person.upload(sheet(rows("Quoin")));
  await page.getByLabel("Where Xq goes").pressSequentially("creator wood");
  await page.getByRole("option", { name: "Creator: Woodcutter", exact: true }).click();
  await person.press("Preview");

  const dates = problem(page, "Creation Date · Date is not valid EDTF");
  await dates.getByRole("checkbox", { name: "circa 1901" }).uncheck();
  await person.press("Accept the ticked suggestions", dates);
  await sees(dates, "1 record");
  assert.ok(!(await dates.getByRole("checkbox").isChecked()), "what was declined stays so");
  const languages = problem(page, "Language · Term is not in its vocabulary");
  await languages.getByLabel("New value for Elvish").fill("Dwarvish");
  await person.press("Change these values", languages);
  await sees(page, "“Dwarvish” is not in Languages");
  assert.equal(await languages.getByLabel("New value for Elvish").inputValue(), "Dwarvish");
  await languages.getByLabel("New value for Elvish").fill("Spanish");
  await person.press("Change these values", languages);
  assert.equal(await languages.count(), 0);

  await person.give("Collection is missing or incomplete", "Not ours");
  await sees(page, "“Not ours” is not in Collections");
  await person.give("Subject is missing or incomplete", "x");
  await person.press("Take back Subject: give “x”");
  await page.getByText("Warnings do not stop publishing").click();
  await person.press("Move them to this field", problem(page, "“Zq” has no field"));
  await problem(page, "“Zq” has no field").getByLabel("Field to move to").fill("note.nonDisplay");
  await person.press("Move them to this field", problem(page, "“Zq” has no field"));
  await page.getByLabel("Recipe's name").fill("Mill sheets");
  await person.press("Save the recipe");
  await audit(page, "import-remedies");

  await person.upload(sheet(rows("Lintel")), { recipe: "Mill sheets" });
  await settled(page);
  await person.press("Apply");
  const file = join(mkdtempSync(join(tmpdir(), "catchword-recipe-")), "third.csv");
  writeFileSync(file, rows("Corbel"));
  site.run(["import", file, "--recipe", "mill sheets"]);
  for (const word of ["lintel", "corbel"]) {
    const { records } = await site.search(`q=${word}&sort=title`);
    const all = (field) => records.flatMap((record) => texts(record, field));
    assert.deepEqual(all("date"), ["1900~", "circa 1901"]);
    assert.deepEqual(all("language"), ["spa", "spa"]);
    assert.deepEqual(all("note"), ["B2", "B3"]);
    assert.deepEqual(all("subject"), []);
    assert.equal(records[0].fields.creator[0].qualifier, "wdc");
  }
  await follow(page, "Import");
  await audit(page, "import-recipes");
});

test("the same view mends records that are in already", async () => {
  const record = await site.create({
    title: [{ qualifier: "officialtitle", content: "Mullion" }],
    creator: [{ content: { name: "Mill Press" } }],
  });
  const page = await site.signIn("supervisor");
  const person = personAt(page);
  await page.goto("/records?q=mullion");
  await press(page, "Mend problems");
  await audit(page, "problems");
  await person.press("Accept the ticked suggestions", problem(page, "Creator: Role is missing"));
  await person.press("Apply");
  assert.deepEqual((await site.read(record)).fields.creator, [
    { qualifier: "ctg", content: { name: "Mill Press", type: "org" } },
  ]);
  await follow(page, "See the problems that are left");
  await sees(page, "no errors and no warnings");
});

test("what the source hid is not published, and the steps undo in any order", async () => {
  const page = await site.signIn("admin");
  const person = personAt(page);
  await person.upload(sheet("Title,Maker,Public\nTransom,Oz,Yes\nSoffit,Oz,No\n"), {
    profile: "dc",
  });
  await page.getByLabel("Where Maker goes").fill("Note: Trans");
  await press(page, "Preview");
  await sees(page, "“Note: Trans” is not a field");
  await page.getByLabel("Where Maker goes").fill("Creator");
  await person.press("Preview");
  const job = await person.applyAndPublish();
  const publishing = page.url();
  await sees(page, "It was not public in the system that it came from");
  assert.equal((await site.search(`job=${job}&status=published`)).total, 1);

  await page.goto(`/jobs/${job}`);
  await person.press("Undo");
  await page.goto(publishing);
  await person.press("Undo");
  await page.goto(`/jobs/${job}`);
  await person.press("Undo the rest");
  assert.equal((await site.search("q=transom")).total, 0);

  await person.upload(sheet("Title,Maker\nGable,Oz\n"), { profile: "dc" });
  await sees(page, "as last time");
  await audit(page, "remembered-columns");
  await person.press("Preview");
  await person.press("Apply");
  await page.goto("/batch?list=q%3Dgable&kind=set&field=creator");
  await page.locator("[name=to]").fill("Doe, Jo");
  await person.press("Preview");
  await sees(page, "1 to change");
});

test("a zip of scans imports without a template", async () => {
  const zip = join(mkdtempSync(join(tmpdir(), "catchword-scans-")), "scans.zip");
  const script = `import sys, zipfile
with zipfile.ZipFile(sys.argv[1], "w") as scans:
    for name in ("gable_1.png", "gable_2.png"):
        scans.write("docs/screenshot.png", name)`;
  execFileSync("python3", ["-c", script, zip]);
  const page = await site.signIn("cataloger");
  const person = personAt(page);
  await person.upload(zip);
  await sees(page, "becomes a draft");
  await person.press("Preview");
  await person.press("Apply");
  await sees(page, "2 created");
});

test("the profiles that an administrator leaves out go from the menus", async () => {
  const page = await site.signIn("admin");
  await page.goto("/admin/profiles");
  for (const label of ["UNTL", "Texas A&M"])
    await page.getByRole("checkbox", { name: label }).uncheck();
  await page.getByLabel("Default for new records").selectOption("dc");
  await press(page, "Save");
  await follow(page, "Import");
  const offered = await page.locator("[name=profile] option").allTextContents();
  assert.deepEqual(offered, ["Dublin Core", "Harry Ransom Center"]);
  await follow(page, "New record");
  assert.equal(await page.locator("[name=_profile], [name=profile]").first().inputValue(), "dc");
  await audit(page, "form-dc");
});
