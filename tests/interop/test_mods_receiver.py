"""Our MODS is valid, follows the user guidelines, and gives back what came as MODS."""

import re
import unittest
from collections import Counter

from lxml import etree
from receivers import PROFILES, profiles_for, record_files
from site_under_test import SHARED, catchword, demo_site, needs_shared, schema_errors

MODS = "{http://www.loc.gov/mods/v3}"
TYPES = {
    "text",
    "cartographic",
    "notated music",
    "sound recording",
    "still image",
    "moving image",
    "three dimensional object",
    "software, multimedia",
    "mixed material",
}


def facts(element, path=()):
    """Each text and attribute below an element, with the names of all the elements above it."""
    found = Counter()
    for child in element.iterchildren("*"):
        own = (*path, child.tag)
        text = " ".join("".join(child.xpath("text()")).split())
        if text:
            found[own, "", text] += 1
        for name, value in child.attrib.items():
            if value.strip():
                found[own, name, value.strip()] += 1
        found += facts(child, own)
    return found


def records(document):
    return list(etree.fromstring(document).iter(MODS + "mods"))


@needs_shared
class Mods(unittest.TestCase):
    def check_guidelines(self, document):
        root = etree.fromstring(document)
        self.assertLessEqual({one.text for one in root.iter(MODS + "typeOfResource")}, TYPES)
        for term in root.iter(MODS + "languageTerm"):
            self.assertFalse(term.get("type") == "code" and term.text in ("nol", "oth"))
        for subject in root.iter(MODS + "subject"):
            self.assertNotIn(subject.get("authority"), ("tgm", "oth", "other", "kwd"))
            if subject.get("authority") == "lcsh":
                self.assertNotRegex(subject.findtext(MODS + "topic", ""), r"\w ?-- ?\w.*\w$")
        for date in root.iter(MODS + "dateCreated", MODS + "dateIssued"):
            if re.fullmatch(r"\d{4}[~?]?", date.text):
                self.assertEqual(date.get("encoding"), "edtf")
        for record in root:
            self.assertLess(len(record.findall(".//*[@keyDate]")), 2)

    def test_every_sample_is_valid(self):
        for path in record_files():
            for profile in profiles_for(path):
                with self.subTest(path.name, profile=profile):
                    document = catchword("convert", path, "--profile", profile, "--to", "mods").stdout
                    if b"<mods " not in document:
                        continue
                    self.assertEqual(schema_errors("mods-3-8.xsd", [document]), [])
                    if "mods" not in path.name + path.parent.name:
                        self.check_guidelines(document)

    def test_the_demo_is_valid_and_follows_the_guidelines(self):
        with demo_site() as (_, data):
            document = catchword("export", "--to", "mods", data=data).stdout
        self.assertTrue(records(document))
        self.assertEqual(schema_errors("mods-3-8.xsd", [document]), [])
        self.check_guidelines(document)

    def share_kept(self, profile, *edit):
        """Of the texts and attributes that were not edited. Fails if any is doubled or made up."""
        kept = 0
        total = 0
        mets = SHARED / "samples/other/mets-with-mods.xml"
        for path in [*sorted((SHARED / "samples/mods").iterdir()), mets]:
            document = catchword("convert", path, "--profile", profile, "--to", "mods", *edit).stdout
            self.assertEqual(schema_errors("mods-3-8.xsd", [document]), [])
            sources = records(path.read_bytes())[: 1 if path == mets else None]
            for source, record in zip(sources, records(document), strict=True):
                before = facts(source)
                after = facts(record)
                # An OAI-PMH header gives the record an identifier and a collection.
                from_header = {MODS + "identifier", MODS + "relatedItem"} if "oai" in path.name else ()
                added = [text for steps, _, text in (after - before).elements() if steps[0] not in from_header]
                self.assertEqual(added, ["Edited"] if edit else [], path.name)
                if edit:
                    source.remove(source.find(MODS + "titleInfo"))
                    before = facts(source)
                total += before.total()
                kept += (before & after).total()
        print(f"MODS as {profile}{', edited' if edit else ''}: {kept} of {total} texts and attributes kept")
        return kept / total

    def test_elements_and_attributes_go_back_as_they_came(self):
        for profile in PROFILES:
            with self.subTest(profile):
                self.assertGreaterEqual(self.share_kept(profile), 0.99)

    def test_an_edit_leaves_the_other_elements(self):
        for profile in ["untl", "tamu", "hrc"]:
            with self.subTest(profile):
                self.assertGreaterEqual(self.share_kept(profile, "--set", "title=Edited"), 0.99)
