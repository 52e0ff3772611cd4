//! What columns are commonly about, the headings that say so, and where such values belong.

use catchword_rules::Meaning;

use super::route::Route;

/// Where two columns want one place, the earlier topic gets it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[rustfmt::skip]
pub(in crate::sheet) enum Topic {
    Title, OtherTitle, Creator, Contributor, Publisher, PublicationPlace, Created, Issued, Date,
    Digitized, Period, Approximate, Language, Abstract, Description, Type, Genre, Extent, Medium,
    Format, Subject, Keywords, Person, Place, Shelf, Latitude, Longitude, Coordinates, Source,
    Citation, PartOf, Parent, Position, Relation, Collection, Institution, Rights, RightsHolder,
    Access, Identifier, Accession, Oclc, ItemUrl, Url, Thumbnail, Manifest,
    FileName, Note, Transcript, Provenance, Contents, Technical, StaffNote,
    Name, ObjectName, Caption, Surname, GivenName, MiddleName, NameSuffix, Private,
}

/// Plurals and the order of words do not matter. Those run together are paths in MODS.
#[rustfmt::skip]
pub(super) const HEADINGS: &[(Topic, &str)] = &[
    (Topic::Title, "title, titulo, titre, titel, titleinfotitle"),
    (Topic::OtherTitle, "alternative title, alternate title, alt title, other title, variant title, translated title, original title, additional title, alternative"),
    (Topic::Creator, "creator, maker, created by, made by, linked agent, event actors, autor, auteur, namenamepart"),
    (Topic::Contributor, "contributor"),
    (Topic::Publisher, "publisher, published by, digital publisher, origininfopublisher"),
    (Topic::PublicationPlace, "place of publication, place published, publisher location"),
    (Topic::Created, "created, date created, creation date, date made, date taken, year taken, year made, year created, production date, date written, date recorded, interview date, origininfodatecreated"),
    (Topic::Issued, "issued, date issued, published, date published, publication date, publication year, pub date, origininfodateissued"),
    (Topic::Date, "date, event dates, year, when, taken, date range, display date, inclusive dates, approximate date, fecha, datum"),
    (Topic::Digitized, "date digital, digitized, date digitized, date digitised, digitization date, scan date, date scanned, scanning date, scanned"),
    (Topic::Period, "temporal, temporal coverage, time period, period, era, subjecttemporal"),
    (Topic::Approximate, "approximate, is approximate, date is approximate, approx, circa, date circa, date estimated, estimated"),
    (Topic::Language, "language, language code, lang, idioma, langue, sprache, languagelanguageterm"),
    (Topic::Abstract, "abstract, summary, synopsis"),
    (Topic::Description, "description, desc, scope and content, scope and content note, scope note, descripcion, beschreibung"),
    (Topic::Type, "type, resource type, dcmi type, content type, resource class, typeofresource"),
    (Topic::Genre, "genre, form, document type, material type, work type, object type, physicaldescriptionform"),
    (Topic::Format, "format, media type, mime type, file format, file type, physical format"),
    (Topic::Extent, "extent, dimensions, size, measurements, duration, running time, physical description, extent and medium, physicaldescriptionextent"),
    (Topic::Medium, "medium, material, technique, support, media and support, medium and support, physical characteristics"),
    (Topic::Subject, "subject, topic, subject heading, topical subject, category, theme, discipline, name access points, lcsh, subjecttopic"),
    (Topic::Keywords, "keyword, key word, tag, search term"),
    (Topic::Person, "people, people pictured, people depicted, person depicted, personal name, subject name"),
    (Topic::Place, "place, location, where, spatial, spatial coverage, geographic coverage, geographic subject, geographic location, place depicted, place taken, place of origin, city, town, county, country, subjectgeographic"),
    (Topic::Shelf, "physical location, shelf, shelf location, storage location, home location, box, folder, box and folder, container, locationholdingsimplecopyinformationshelflocator"),
    (Topic::Latitude, "latitude, lat"),
    (Topic::Longitude, "longitude, long, lon, lng"),
    (Topic::Coordinates, "coordinates, lat long, latitude longitude, gps, geolocation, subjectcartographicscoordinates"),
    (Topic::Source, "source, bibliographic source, source collection, physical collection, archival collection, repository collection, locationphysicallocation"),
    (Topic::Citation, "citation, preferred citation, bibliographic citation, cite as"),
    (Topic::PartOf, "is part of, part of, series, series title, relateditemtitleinfotitle"),
    (Topic::Parent, "parent id, parent, parent identifier"),
    (Topic::Position, "weight, sequence"),
    (Topic::Relation, "relation, related, related resource, related item, related material, related publication, related units of description, finding aid, finding aid url, see also, website"),
    (Topic::Collection, "collection, collection title, digital collection"),
    (Topic::Institution, "institution, repository, holding institution, contributing institution, data provider, recordinforecordcontentsource"),
    (Topic::Rights, "rights, copyright, rights statement, copyright statement, copyright status, rights status, rights uri, rights url, license, licence, use rights, usage rights, terms of use, conditions of use, use and reproduction, reproduction conditions, restrictions, use restrictions, accesscondition"),
    (Topic::RightsHolder, "rights holder, copyright holder, copyright owner"),
    (Topic::Access, "access rights, access restrictions, conditions governing access"),
    (Topic::Identifier, "identifier, id, object id, id number, item number, object number, photo number, negative number, catalog number, catalogue number, reference number, reference code, ref, call number, shelfmark, pid, ark, doi, legacy id, alt id, contentdm number, oai identifier, header identifier, recordinforecordidentifier"),
    (Topic::Accession, "accession number, accession, inventory number"),
    (Topic::Oclc, "oclc, oclc number"),
    (Topic::ItemUrl, "reference url, item url, permalink, is shown at"),
    (Topic::Url, "url, uri, link, hyperlink, web address, locationurl"),
    (Topic::Thumbnail, "thumbnail, thumbnail url, image thumb"),
    (Topic::Manifest, "manifest, iiif manifest, iiif manifest url, manifest url, originating manifest id"),
    (Topic::FileName, "file, file name, contentdm file name, scan file"),
    (Topic::Note, "note, general note, language note, publication note, public note, display note, additional information, inscription, credit line, biography, biographical note, historical note, ordering information, scale"),
    (Topic::Transcript, "transcript, transcription, full text"),
    (Topic::Provenance, "provenance, custodial history, archival history"),
    (Topic::Contents, "table of contents"),
    (Topic::Technical, "digitization specifications, digital reproduction information, technical details"),
    (Topic::Name, "name, item name, label"),
    (Topic::ObjectName, "object name"),
    (Topic::Caption, "caption"),
];

impl Topic {
    pub(in crate::sheet) fn is_part_of_name(self) -> bool {
        matches!(
            self,
            Self::Surname | Self::GivenName | Self::MiddleName | Self::NameSuffix
        )
    }

    /// The best first.
    #[rustfmt::skip]
    pub(super) fn routes(self) -> &'static [Route] {
        use Meaning as M;
        use Route::{Dc, Means, Point, Qualifier, Sole};

        match self {
            Self::Title => &[Sole(M::MainTitle), Dc("title.alternative")],
            Self::OtherTitle => &[Dc("title.alternative")],
            Self::Name => &[Sole(M::MainTitle)],
            Self::ObjectName => &[Sole(M::MainTitle), Means(M::Genre), Means(M::Subject)],
            Self::Caption => &[Sole(M::MainTitle), Sole(M::Summary), Means(M::DisplayNote)],
            Self::Creator => &[Means(M::Creator)],
            Self::Contributor => &[Dc("contributor")],
            Self::Publisher => &[Means(M::Publisher)],
            Self::PublicationPlace => &[Means(M::PublisherPlace)],
            Self::Created => &[Sole(M::CreationDate), Sole(M::MainDate)],
            Self::Issued => &[Dc("date.issued"), Sole(M::MainDate)],
            Self::Date => &[Dc("date"), Dc("date.created")],
            Self::Digitized => &[Means(M::DigitizedDate)],
            Self::Period => &[Dc("coverage.temporal")],
            Self::Language => &[Means(M::Language)],
            Self::Abstract => &[Dc("description.abstract"), Means(M::DisplayNote)],
            Self::Description => &[Means(M::Summary), Means(M::DisplayNote)],
            Self::Type => &[Means(M::ResourceType), Means(M::Genre), Means(M::Subject)],
            Self::Genre => &[Means(M::Genre), Sole(M::ResourceType), Means(M::Subject)],
            Self::Format => &[Means(M::Format), Dc("format")],
            Self::Extent => &[Means(M::Extent), Means(M::PhysicalDescription), Means(M::DisplayNote)],
            Self::Medium => &[Dc("format.medium"), Means(M::PhysicalDescription), Means(M::DisplayNote)],
            Self::Subject | Self::Keywords => &[Means(M::Subject)],
            Self::Person => &[Means(M::NamedPerson), Means(M::Subject)],
            Self::Place => &[Means(M::PlaceName), Dc("coverage.spatial"), Dc("coverage"), Means(M::Subject)],
            Self::Shelf | Self::StaffNote => &[Means(M::StaffNote)],
            Self::Latitude | Self::Longitude | Self::Coordinates => &[Point],
            Self::Source => &[Dc("source"), Dc("relation.isPartOf")],
            Self::Citation => &[Qualifier("Preferred Citation"), Dc("identifier.bibliographicCitation")],
            Self::PartOf => &[Qualifier("Is part of"), Dc("relation.isPartOf")],
            Self::Parent => &[Means(M::PartOf), Qualifier("Is part of")],
            Self::Position => &[Means(M::Position)],
            Self::Relation => &[Means(M::Relation)],
            Self::Collection => &[Sole(M::Collection)],
            Self::Institution => &[Sole(M::Institution)],
            Self::Rights => &[Means(M::RightsStatement), Dc("rights")],
            Self::RightsHolder => &[Dc("rights.holder"), Qualifier("Holder")],
            Self::Access => &[Means(M::Access), Dc("rights")],
            Self::Identifier => &[Means(M::ForeignIdentifier)],
            Self::Accession => &[Means(M::LocalNumber), Means(M::ForeignIdentifier)],
            Self::Oclc => &[Qualifier("OCLC"), Means(M::ForeignIdentifier)],
            Self::ItemUrl => &[Means(M::ItemUrl), Means(M::Url)],
            Self::Url => &[Means(M::Url)],
            Self::Thumbnail => &[Means(M::ThumbnailUrl)],
            Self::Manifest => &[Qualifier("IIIF Manifest")],
            Self::FileName => &[Means(M::FileName), Means(M::ForeignIdentifier)],
            Self::Note => &[Means(M::DisplayNote)],
            Self::Transcript => &[Qualifier("Transcript"), Means(M::DisplayNote)],
            Self::Provenance => &[Dc("description.provenance"), Qualifier("Provenance"), Means(M::StaffNote)],
            Self::Contents => &[Dc("description.tableOfContents"), Means(M::DisplayNote)],
            Self::Technical => &[Qualifier("Digital Preservation Note"), Means(M::DisplayNote)],
            Self::Approximate | Self::Surname | Self::GivenName | Self::MiddleName | Self::NameSuffix
            | Self::Private => &[],
        }
    }
}
