// The rule book as catalogers and supervisors meet it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { audit, control, follow, leading, press, sees, startSite, texts, titled } from "./site.js";

const site = await startSite();

function issue(number, year) {
  return site.create({
    title: [
      { qualifier: "officialtitle", content: `Grain Dealer, Volume 2, Number ${number}` },
      { qualifier: "serialtitle", content: "Grain Dealer" },
    ],
    date: [{ qualifier: "creation", content: year }],
  });
}

test("a place is mended to its hierarchy, and the help has examples", async () => {
  const place = (content) => ({ coverage: [{ qualifier: "placeName", content }] });
  const record = await site.create(place("Decatur, Tx."));
  const page = await site.edit("cataloger", record);
  await page.getByLabel("Help for Description").click();
  await sees(page, "1 map : hand col. ; 44 x 60 cm.");
  await audit(page, "help-examples");

  const hierarchy = "United States - Texas - Wise County - Decatur";
  await page.getByRole("button", { name: hierarchy }).click();
  await page.waitForFunction((wanted) => document.querySelector(`[value="${wanted}"]`), hierarchy);
  assert.equal(await control(page, "Coverage").inputValue(), hierarchy);
  await press(page, "Save");
  assert.deepEqual(texts(await site.read(record), "coverage"), [hierarchy]);
});

test("a serial's gap and stray date are listed, and lead to their records", async () => {
  await issue(1, "1950");
  await issue(2, "1950");
  await issue(3, "1905");
  await issue(6, "1950");
  const page = await site.signIn("supervisor");
  await follow(page, "Quality");
  await follow(page, "Across records");
  await sees(page, "has issues 4 to 5");
  await audit(page, "across-records");
  await follow(page, "Grain Dealer, Volume 2, Number 3");
  await sees(page, "other issues are from 1950");
});

test("a misspelled word is replaced from the list", async () => {
  for (const county of ["Wise", "Cooke", "Clay", "Jack", "Hood", "Hunt"]) {
    await site.create(titled(`${county} County Courthouse`));
  }
  const slip = await site.create(titled("Young County Courthuose"));
  const page = await site.signIn("supervisor");
  await page.goto("/quality?field=title");
  await follow(page, "Spelling");
  await audit(page, "spelling");
  await follow(page, "Replace Courthuose");
  await press(page, "Preview");
  await leading(page, () => page.getByRole("button", { name: /^Apply/ }).click());
  await page.getByRole("button", { name: "Undo" }).waitFor();
  assert.deepEqual(texts(await site.read(slip), "title"), ["Young County Courthouse"]);
});

test("a warning is turned off for the collection from a record that has it", async () => {
  const record = await site.create(titled("REPORT OF THE COUNTY ENGINEER"));
  const page = await site.signIn("supervisor");
  await page.goto(`/records/${record.id}`);
  await page.getByText("Accept as correct").click();
  await follow(page, "Or turn this warning off for the collection");
  const row = page.locator("#all-caps");
  await row.getByLabel("Reason").fill("The agency's series has them so.");
  await leading(page, () => row.locator("button").click());
  await sees(row, "series has them so.");
  await audit(page, "warning-off");
  assert.deepEqual((await site.read(record)).findings, []);
});

test("a finding leaves the toolbar when its value is mended and left", async () => {
  const page = await site.edit("cataloger", await site.create());
  const toolbar = page.locator("#announcer");
  await control(page, "Title").fill("Report of the County Engineer, Volume IV");
  await sees(toolbar, "Use Arabic numerals");
  await control(page, "Title").fill("Report of the County Engineer, Volume 4");
  await control(page, "Description").focus();
  await page.waitForFunction(() => document.querySelector("#announcer").textContent === "");
  assert.equal(await toolbar.textContent(), "");
});

test("the Ransom Center's credit line is typed, where its other rights are chosen", async () => {
  const page = await site.signIn("cataloger");
  await page.goto("/records/new?profile=hrc");
  await control(page, "Title").fill("Letter to a publisher");
  const rights = page.locator("#field-rights");
  await rights.getByRole("button", { name: "Add Rights" }).click();
  const row = rights.locator(".row").last();
  await row.getByRole("combobox").first().fill("Credit");
  await page.getByRole("option", { name: /^Credit/ }).click();
  await row.locator(".values").getByRole("textbox").fill("Courtesy of the author's estate");
  await press(page, "Save");
  const id = page.url().match(/records\/([^/]+)/)[1];
  const credit = { qualifier: "credit", content: "Courtesy of the author's estate" };
  assert.deepEqual((await site.read({ id })).fields.rights.at(-1), credit);
});
