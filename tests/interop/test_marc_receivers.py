"""MARC exports, as MARC::Lint judges them and as they compare with their sources."""

import io
import re
import subprocess
import sys
import unicodedata
import unittest
from collections import Counter
from pathlib import Path

import pymarc
import test_samples
from receivers import profiles_for
from site_under_test import SHARED, catchword, demo_site, needs_shared

PROFILES = ["untl", "dc", "tamu", "hrc"]
# Each edit of a UNTL record, with the tags of the fields that it may change.
EDITS = {
    "title.officialtitle=The ferry: a survey": {"245"},
    "date.creation=1999-05": {"008", "260", "264"},
    "language=wel": {"008", "041"},
    "resourceType=image_map": {"LDR", "008"},
    "creator.aut=Lee, Dana, 1950-": {"245"},
    "subject.LCSH=Texas -- History -- 1846-1950 -- Maps": set(),
}


def lint(iso2709):
    """The complaints about each record."""
    script = Path(__file__).with_name("marc_lint.pl")
    output = subprocess.run(["perl", script], input=iso2709, capture_output=True, check=True).stdout
    return [Counter(filter(None, line.split("\t"))) for line in output.decode().split("\n")[:-1]]


def is_mistaken(complaint, record):
    """MARC::Lint lacks the German "die" among its articles, and El Paso among its names."""
    if complaint.startswith("245: First word, el, may be an article"):
        return record["245"]["a"].startswith("El Paso")
    is_about_die = complaint.startswith("245: First word, die, does not appear to be an article")
    return is_about_die and any("ger" in field.get_subfields("a") for field in record.get_fields("041"))


def marc_samples():
    for path in sorted((SHARED / "samples/marc").iterdir()):
        if path.name not in test_samples.REFUSED:
            yield path
    yield SHARED / "faults/marc-880.mrc"


def parse(document):
    if document.lstrip().startswith(b"<"):
        return pymarc.parse_xml_to_array(io.BytesIO(document))
    return list(pymarc.MARCReader(document))


def as_iso2709(records):
    for record in records:
        record.force_utf8 = True
    return b"".join(record.as_marc() for record in records)


def convert(path, profile, to, *options):
    return catchword("convert", path, "--profile", profile, "--to", to, *options).stdout


def fields_of(record):
    """Each field with its indicators and subfields. The leader's lengths and encoding are no data."""
    leader = str(record.leader)
    fields = [f"LDR {leader[5:9]}{leader[17:20]}"]
    for field in record.fields:
        if field.is_control_field():
            content = field.data
        else:
            content = "".join(field.indicators) + "".join(f"\x1f{code}{text}" for code, text in field.subfields)
        fields.append(unicodedata.normalize("NFC", f"{field.tag} {content}"))
    return fields


def dangling_links(record):
    partners = set()
    originals = set()
    for field in record.fields:
        link = None if field.is_control_field() else re.match(r"(\d{3})-(\d+)", field.get("6", ""))
        if link and link[2] != "00" and field.tag == "880":
            originals.add((link[1], link[2]))
        elif link and link[2] != "00":
            partners.add((field.tag, link[2]))
    return partners ^ originals


def report(what, kept, total):
    print(f"MARC, {what}: {kept} of {total} fields as they came ({kept / total:.2%})", file=sys.stderr)


@needs_shared
class RoundTrip(unittest.TestCase):
    def test_an_unedited_record_goes_back_field_for_field(self):
        total = 0
        for path in marc_samples():
            sources = [fields_of(record) for record in parse(path.read_bytes())]
            total += sum(map(len, sources))
            for profile, to in [*((profile, "marc") for profile in PROFILES), ("untl", "marcxml")]:
                with self.subTest(path.name, profile=profile, to=to):
                    exports = [fields_of(record) for record in parse(convert(path, profile, to))]
                    self.assertEqual(len(exports), len(sources))
                    for export, source in zip(exports, sources):
                        self.assertEqual(export, source)
        report("unedited", total, total)

    def test_an_edit_changes_only_its_own_fields_and_adds_no_complaint(self):
        kept = 0
        total = 0
        for path in marc_samples():
            sources = parse(path.read_bytes())
            old_complaints = lint(as_iso2709(parse(path.read_bytes())))
            for edit, tags in EDITS.items():
                with self.subTest(path.name, edit=edit):
                    exported = convert(path, "untl", "marc", "--set", edit)
                    rows = zip(sources, parse(exported), old_complaints, lint(exported), strict=True)
                    for source, export, before, after in rows:
                        old = Counter(fields_of(source))
                        new = Counter(fields_of(export))
                        self.assertNotEqual(new, old)
                        # An edited record's links are mended, even those that came broken.
                        mended = {"245", "880"} if dangling_links(source) else set()
                        self.assertLessEqual({field[:3] for field in old - new}, tags | mended)
                        self.assertEqual(after - before, Counter())
                        self.assertLessEqual(dangling_links(export), dangling_links(source))
                        others = Counter(field for field in old.elements() if field[:3] not in tags)
                        kept += (others & new).total()
                        total += others.total()
        report("beside one edit", kept, total)
        self.assertGreater(kept / total, 0.99)


class ByMapping(unittest.TestCase):
    def assert_quiet(self, exported):
        records = parse(exported)
        self.assertTrue(records)
        complaints = []
        for record, found in zip(records, lint(exported), strict=True):
            title = record["245"]["a"] if "245" in record else ""
            complaints += [(one, title) for one in found if not is_mistaken(one, record)]
        self.assertEqual(complaints, [])

    def test_the_lint_is_awake(self):
        record = pymarc.Record()
        record.add_field(pymarc.Field("041", [" ", " "], [pymarc.Subfield("a", "nol")]))
        self.assertEqual(lint(record.as_marc())[0].total(), 2)

    @needs_shared
    def test_the_lint_is_quiet_for_every_sample_that_is_not_marc(self):
        for path, profile, _ in test_samples.samples():
            if path.parent.name == "marc":
                continue
            for name in profiles_for(path, [profile, "dc"]) if path.parent.name != "untl" else [profile]:
                with self.subTest(path.name, profile=name):
                    self.assert_quiet(convert(path, name, "marc"))
        for path in sorted((SHARED / "samples/other").iterdir()):
            if path.suffix != ".mrk" and not path.name.startswith("alto"):
                with self.subTest(path.name):
                    self.assert_quiet(convert(path, "dc", "marc"))

    def test_the_lint_is_quiet_for_the_demo(self):
        with demo_site() as (_, data):
            self.assert_quiet(catchword("export", "--to", "marc", data=data).stdout)
