"""A running site, as harvesters and preservation tools see it."""

import io
import tempfile
import unittest
import urllib.request
import zipfile

import bagit
from lxml import etree
from sickle import Sickle
from site_under_test import catchword, demo_site, needs_shared, schema_errors

PUBLISHED = 33


class Site(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.url, cls.data = cls.enterClassContext(demo_site())

    def export(self, to):
        return catchword("export", "--to", to, data=self.data).stdout

    def test_sickle_harvests_every_set_in_every_format(self):
        for method in ["GET", "POST"]:
            provider = Sickle(self.url + "oai", http_method=method)
            sets = [one.setSpec for one in provider.ListSets()]
            prefixes = [one.metadataPrefix for one in provider.ListMetadataFormats()]
            self.assertEqual(prefixes, ["oai_dc", "untl", "mods", "marc21"])
            for prefix in prefixes:
                found = set()
                for name in sets:
                    for record in provider.ListRecords(metadataPrefix=prefix, set=name, ignore_deleted=True):
                        # A header names the narrowest sets, and so implies those that hold them.
                        specs = record.header.setSpecs
                        self.assertIn(name, specs + [spec.split(":")[0] for spec in specs])
                        self.assertTrue(record.metadata)
                        found.add(record.header.identifier)
                self.assertEqual(len(found), PUBLISHED)

    @needs_shared
    def test_every_verb_and_an_error_answer_validly(self):
        identifier = next(Sickle(self.url + "oai").ListIdentifiers(metadataPrefix="oai_dc")).identifier
        requests = [
            "Identify",
            "ListSets",
            "ListMetadataFormats",
            "ListIdentifiers&metadataPrefix=mods",
            "ListRecords&metadataPrefix=oai_dc",
            f"GetRecord&metadataPrefix=oai_dc&identifier={identifier}",
            "ListRecords&metadataPrefix=oai_dc&from=%01",
            "ListRecords&resumptionToken=%3C",
        ]
        answers = [urllib.request.urlopen(f"{self.url}oai?verb={one}").read() for one in requests]
        self.assertEqual(schema_errors("oai-pmh-with-oai_dc.xsd", answers), [])

    def test_the_bag_is_valid_and_the_dspace_archive_lists_its_files(self):
        with tempfile.TemporaryDirectory() as folder:
            archive = zipfile.ZipFile(io.BytesIO(self.export("bagit")))
            archive.extractall(folder)
            root = next(name for name in archive.namelist() if name.endswith("bagit.txt"))
            bag = bagit.Bag(f"{folder}/{root.removesuffix('bagit.txt')}")
            bag.validate()
            self.assertTrue(any(name.endswith(".png") for name in bag.payload_files()))

        archive = zipfile.ZipFile(io.BytesIO(self.export("saf")))
        scans = [name for name in archive.namelist() if name.endswith(".png")]
        self.assertTrue(scans)
        for scan in scans:
            item, name = scan.rsplit("/", 1)
            self.assertIn(name.encode(), archive.read(f"{item}/contents"))
            self.assertEqual(etree.fromstring(archive.read(f"{item}/dublin_core.xml")).tag, "dublin_core")

    @needs_shared
    def test_premis_with_files_is_valid(self):
        premis = self.export("premis")
        self.assertIn(b"messageDigest", premis)
        self.assertEqual(schema_errors("premis-v3-0.xsd", [premis]), [])
