//! Invented records and terms that use most of what each profile has.

use catchword_formats::FileFacts;
use catchword_rules::{Entry, Fields, Term};

use crate::support::{outline, profile};

/// A UNTL record whose core every standard can carry.
pub(crate) const THESIS: &str = "
    title.officialtitle = Café Culture: A Study
    creator.aut = | name: Lee, Dana | type: per
    contributor.edt = | name: Valley Press | type: org
    publisher = | name: Valley University | location: Denton, Texas
    date.creation = 1985-03
    language = eng
    description.content = Thesis on cafés.
    description.physical = 94 p. ; 28 cm.
    subject.LCSH = Coffeehouses -- Texas
    subject.KWD = coffee
    resourceType = text_etd
    format = text
    identifier.OCLC = 123
    degree.name = Master of Arts
    note.nonDisplay = Private remark.";

const UNTL: &str = r#"
    title.officialtitle = The Ferry at Peña Crossing: A Survey
    title.seriestitle = River Surveys
    title.paralleltitle = El transbordador de Peña
    creator.ctg = | name: Ibarra, Inés, 1871-1940 | type: per | info: County surveyor
    creator.aut = | name: Brazos Ferry Company | type: org
    contributor.edt = | name: Okafor, Tom | type: per
    contributor.spn = | name: River Congress (1911) | type: event
    publisher = | name: Hale & Sons | location: Waco, Texas | info: Printed for the county
    date.creation = 1911/1912
    date.digitized = 2020-05-04
    language = eng
    language = spa
    description.content = Map of the "low" crossing, with depths < 2 m & notes on tolls.
    description.physical = 1 map : col. ; 40 x 60 cm. + 1 key
    subject.KWD = ferries
    subject.LCSH = Ferries -- Texas -- Maps
    subject.KWD = tolls || fares
    subject.named_person = Peña, Luis
    primarySource = 1
    coverage.placeName = United States - Texas - McLennan County
    coverage.date = 1911
    coverage.placePoint = north=31.55; east=-97.15;
    source.atlas = County Atlas
    citation.edition = Second
    relation.part-of = Surveys of the Brazos
    collection = MAPS
    institution = RIVER
    rights.access = public
    rights.license = by
    rights.holder = River Museum
    resourceType = image_map
    format = image
    identifier.OCLC = 00071
    identifier.LOCAL-CONT-NO = RIVER_12
    identifier.URL = https://example.org/maps/12?side=a&size=2
    note.display = =Scale varies.
    note.nonDisplay = Torn along the fold.
    preservation.creationAppName = ScanWell
    preservation.creationAppVersion = 2.1
    preservation.storageMedium = Tape
    preservation.accessInhibitor = Watermark
    alteration = | action: Cropped | date: 2020-05-05 | agent: Dana Lee | info: Ruler removed
    meta.ark = ark:/99999/map12
    meta.metadataCreationDate = 2020-05-06, 10:39:02
    meta.hidden = False
    Shelf = B2
    marc:590.1# = $a Gift of the ferry's last owner."#;

const TAMU: &str = "
    title = Terraces for Hill Farms
    contentType = Text
    digitalPublisher = Texas A & M University. Libraries
    rights = In Copyright
    reformatting = reformatted digital
    filename = terraces.pdf
    subject.lcsh = Terracing -- Texas
    subject = erosion
    creator.aut = Sørensen, Nils, Jr., 1870-1950
    datePublished = 1931-04
    dateCreated = 1930
    summary = How to lay out a terrace; what it costs.
    language = eng
    institution = Extension Service
    standardIdentifier.doi = 10.5555/terraces
    localIdentifier = leaflet-41
    edition = Revised
    alternativeTitle = Leaflet 41
    genre = technical report
    tableOfContents = Levels -- Plows -- Outlets
    contributor.ill = Reed, Ann
    relatedResource.isPartOfSeries = Farm Leaflets
    relatedResource.uri = https://example.org/leaflets
    originalPublisher = Hill County Press
    extent = 12 pages
    sponsor = Soil Fund
    note.provenance = Gift of the author.
    originalPlace = Hillsboro, Texas
    classification.lcc = S627.T4
    physicalLocation = Box 3
    collection = 1969.1/42
    meta.ark = ark:/99999/leaflet41
    meta.metadataCreationDate = 2021-02-03, 08:00:00
    local.box = 3";

const HRC: &str = "
    title = Letter to a Printer
    alternateTitle = “Dear Mr. Hale”
    creator.edt = Marsh, Edith, 1880-1961
    creator = Quill Society
    date = circa 1921
    dateSearch = 1920 1921 1922
    description = Asks for new proofs.
    subject = Printing
    subject = Proofs; galleys
    language = fre
    format = Correspondence
    extent = 2 pages
    digitalObjectType = Text
    physicalCollection = Edith Marsh Papers
    collectionArea = Manuscripts & Archives
    digitalCollection = MARSH
    repository = Harry Ransom Center, The University of Texas at Austin
    rights = Ask the Center.
    identifier = MSS_Marsh_3_2
    relatedResource = https://example.org/finding-aids/marsh
    compound.key = marsh-3-2
    meta.ark = ark:/99999/letter32
    meta.metadataCreationDate = 2019-12-31, 23:59:59";

/// A full record of the profile `untl`, `tamu` or `hrc`, then one with little but a title.
pub(crate) fn full_and_brief(profile_name: &str) -> [Fields; 2] {
    let (full, brief, prose_field) = match profile_name {
        "untl" => (UNTL, "title.officialtitle = [Ferry]", "note"),
        "tamu" => (TAMU, "title = [Plow]", "summary"),
        _ => (HRC, "title = [Envelope]", "transcript"),
    };
    // An outline can say neither a language tag nor a line break.
    let prose = Entry {
        lang: Some("es_MX".to_owned()),
        ..Entry::new(None, "Uno,\ndos.")
    };
    let mut full = outline(full);
    full.push(prose_field, prose);
    profile(profile_name).arrange(&mut full);
    [full, outline(brief)]
}

/// What every [`scan`] holds.
pub(crate) const SCAN_CONTENT: &str = "abc";

pub(crate) fn scan(name: &str) -> FileFacts {
    FileFacts {
        id: "00000000-0000-7000-8000-0000000000f1".to_owned(),
        name: name.to_owned(),
        label: "Front".to_owned(),
        size: 3,
        media_type: "image/tiff".to_owned(),
        sha256: "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad".to_owned(),
        technical: vec![("Resolution".to_owned(), "400 ppi".to_owned())],
        first_checked: "2020-05-06T10:40:00Z".to_owned(),
        last_checked: "2021-05-06T03:00:00Z".to_owned(),
        fixity: "success".to_owned(),
    }
}

/// Options under which every stored file holds [`SCAN_CONTENT`].
pub(crate) fn with_scans() -> catchword_formats::ExportOptions<'static> {
    catchword_formats::ExportOptions {
        raw: false,
        open_file: Some(Box::new(|_| Ok(Box::new(SCAN_CONTENT.as_bytes())))),
    }
}

/// Where the vocabulary of [`crafts`] is published.
pub(crate) const CRAFTS_ADDRESS: &str = "https://example.org/vocabularies/crafts";

/// Terms that both CSV and SKOS can carry whole.
pub(crate) fn crafts() -> Vec<Term> {
    let weaving = Term {
        definition: "Cloth, made on a \"loom\".".to_owned(),
        uri: "https://example.org/weaving".to_owned(),
        former_labels: vec!["Tissage".to_owned(), "Loom || work".to_owned()],
        ..Term::new("007", "Weaving & <spinning>")
    };
    let narrower = Term {
        broader: Some("007".to_owned()),
        ..Term::new("=tap é", "Tapestry")
    };
    vec![weaving, narrower]
}

/// A term with the details that only CSV carries.
pub(crate) fn retired_guild() -> Term {
    Term {
        reciprocal: Some("007".to_owned()),
        retired: true,
        replaced_by: Some("007".to_owned()),
        kind: Some("org".to_owned()),
        identifiers: vec![
            "https://example.org/1".to_owned(),
            "https://example.org/2".to_owned(),
        ],
        ..Term::new("guild", "Weavers' Guild")
    }
}
