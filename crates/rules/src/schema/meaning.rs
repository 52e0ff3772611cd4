//! What a value is, apart from what its field is called.

use serde::Deserialize;

/// Rules, search and exports look for meanings, so they work in any profile that declares them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Meaning {
    Title,
    MainTitle,
    /// A creator's or contributor's name.
    Agent,
    Creator,
    AgentType,
    AgentInfo,
    Publisher,
    PublisherPlace,
    /// The date that lists show, sort and filter by.
    MainDate,
    CreationDate,
    DigitizedDate,
    EmbargoDate,
    CoverageDate,
    RangeStart,
    RangeEnd,
    SearchDate,
    Language,
    Summary,
    PhysicalDescription,
    Subject,
    Keyword,
    Lcsh,
    BrowseSubject,
    NamedPerson,
    PlaceName,
    HistoricPlace,
    CitationNumber,
    PageStart,
    PageEnd,
    Relation,
    Collection,
    Institution,
    Access,
    ResourceType,
    Format,
    Identifier,
    /// An identifier that two records share only when they describe the same item.
    UniqueIdentifier,
    /// Where an identifier from another system is kept.
    ForeignIdentifier,
    LocalNumber,
    Isbn,
    Issn,
    Doi,
    Url,
    Ark,
    Lccn,
    FileName,
    DegreeName,
    DegreeLevel,
    Department,
    DisplayNote,
    EmbargoNote,
    Inhibitor,
    /// The key by which a compound object's items refer to it.
    CompoundKey,
    PartOf,
    Position,
    /// The size or length of the item, or of one of its parts.
    Extent,
    /// A statement of RightsStatements.org or a Creative Commons license, by its address.
    RightsStatement,
    License,
    /// What the item is, more exactly than its resource type.
    Genre,
    /// A note that the public never sees.
    StaffNote,
    /// The address of the item's page in another system.
    ItemUrl,
    ThumbnailUrl,
    /// When the item was handed in for approval.
    SubmittedDate,
    /// When it was approved.
    AcceptedDate,
    /// When a copy of it was taken from the web.
    HarvestedDate,
    /// When it was published, in a profile that keeps that apart from its creation.
    PublicationDate,
    /// A named era, whose label may end with its years.
    TimePeriod,
    /// The title that every issue of a serial shares.
    SerialTitle,
    /// The title that the separate items of a series share.
    SeriesTitle,
    /// A title that is there only because it differs from the main one.
    VariantTitle,
    /// A term of the Thesaurus for Graphic Materials.
    Tgm,
    /// The title of what the item appeared in, as a citation gives it.
    PublicationTitle,
    Volume,
    Issue,
    Edition,
    PageCount,
    /// Authors as the item lists them, where they cannot be named one by one.
    AuthorString,
    PrimarySource,
    Oclc,
    PublicationType,
}

/// A set of meanings, one bit each, so there is room for 128.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Meanings(u128);

impl Meanings {
    pub(crate) const ROOM: usize = u128::BITS as usize;

    /// Each meaning's number, which is below [`Self::ROOM`].
    pub(crate) fn numbers(self) -> impl Iterator<Item = usize> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            let lowest = rest.trailing_zeros() as usize;
            rest &= rest.checked_sub(1)?;
            Some(lowest)
        })
    }

    pub(crate) fn contains(self, meaning: Meaning) -> bool {
        self.0 & bit(meaning) != 0
    }

    pub(crate) fn with(self, meanings: &[Meaning]) -> Self {
        let mut bits = self.0;
        for &meaning in meanings {
            bits |= bit(meaning);
        }
        Self(bits)
    }
}

fn bit(meaning: Meaning) -> u128 {
    1 << meaning as u32
}
