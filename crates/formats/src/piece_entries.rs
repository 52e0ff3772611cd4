//! Which of a record's entries each piece of its original gave.

use std::collections::HashMap;

use catchword_rules::{Entry, Fields, Meaning, Profile, Vocabularies, meta};

/// What reading adds of its own accord when a record lacks it, such as a format from a type.
const DERIVED: [Meaning; 3] = [Meaning::ResourceType, Meaning::Format, Meaning::License];

/// An entry with the name of its field.
pub(crate) type NamedEntry<'a> = (&'a str, &'a Entry);

/// An original that can be read again, whole or a piece at a time.
pub(crate) trait PieceSource {
    fn piece_count(&self) -> usize;

    /// The element or column that a piece is in. Only pieces with one parent trade places.
    fn parent(&self, piece: usize) -> Option<usize>;

    /// Adds what one piece says to what was read before it. It removes nothing.
    fn read_piece(&self, piece: usize, fields: &mut Fields);

    /// Does what the reader does after a record's last piece.
    fn settle(&self, fields: Fields) -> Fields;

    /// The record as its import read it.
    fn read_whole(&self) -> Fields;
}

/// One piece's entries, as indexes among those of the whole original.
#[derive(Default)]
pub(crate) struct PieceEntries {
    pub own: Vec<usize>,
    /// What follows from its own. To change these is not to edit the piece.
    derived: Vec<usize>,
    /// What it gave way to, where the profile has room for only one. It stands or falls with them.
    rivals: Vec<usize>,
}

impl PieceEntries {
    /// What a record must still have for the piece to go back.
    pub(crate) fn needed(&self) -> impl Iterator<Item = usize> {
        self.own.iter().chain(&self.rivals).copied()
    }

    /// What need not be sent beside the piece.
    pub(crate) fn said(&self) -> impl Iterator<Item = usize> {
        self.own.iter().chain(&self.derived).copied()
    }
}

/// The entries of a whole original, to be shared out among its pieces.
pub(crate) struct GivenEntries<'a> {
    entries: &'a [NamedEntry<'a>],
    indexes: HashMap<NamedEntry<'a>, Vec<usize>>,
    is_claimed: Vec<bool>,
    profile: &'a Profile,
    vocabularies: &'a Vocabularies,
}

impl<'a> GivenEntries<'a> {
    pub(crate) fn new(
        entries: &'a [NamedEntry<'a>],
        profile: &'a Profile,
        vocabularies: &'a Vocabularies,
    ) -> Self {
        let mut indexes: HashMap<NamedEntry, Vec<usize>> = HashMap::new();
        for (index, &entry) in entries.iter().enumerate() {
            indexes.entry(entry).or_default().push(index);
        }
        Self {
            entries,
            indexes,
            is_claimed: vec![false; entries.len()],
            profile,
            vocabularies,
        }
    }

    pub(crate) fn by_piece(mut self, source: &dyn PieceSource) -> Vec<PieceEntries> {
        let mut pieces = Vec::with_capacity(source.piece_count());
        for (number, mut unsettled) in read_in_turn(source).into_iter().enumerate() {
            // A piece that repeats an earlier one shows what it says only by itself.
            if unsettled.is_empty() {
                source.read_piece(number, &mut unsettled);
            }
            let mut absent = DERIVED.to_vec();
            absent.retain(|&meaning| self.profile.first(meaning, &unsettled).is_none());
            pieces.push(self.claim(&source.settle(unsettled), &absent));
        }
        pieces
    }

    /// `absent` has the meanings that the piece did not give until it was settled.
    fn claim(&mut self, settled: &Fields, absent: &[Meaning]) -> PieceEntries {
        let mut piece = PieceEntries::default();
        for (name, entry) in settled.entries().filter(|(name, _)| *name != meta::FIELD) {
            let equal = self.equal_to(name, entry);
            if self.means_any(name, entry, absent) {
                piece.derived.extend(equal);
            } else if let Some(index) = equal.or_else(|| self.holder_of(name, entry)) {
                self.is_claimed[index] = true;
                piece.own.push(index);
            } else {
                piece.rivals.extend(self.rivals_of(name, entry));
            }
        }
        piece
    }

    fn means_any(&self, name: &str, entry: &Entry, meanings: &[Meaning]) -> bool {
        self.profile.field(name).is_some_and(|field| {
            let spec = &field.slot(entry.qualifier()).spec;
            meanings.iter().any(|&meaning| spec.means(meaning))
        })
    }

    fn equal_to(&self, name: &str, entry: &Entry) -> Option<usize> {
        let indexes = self.indexes.get(&(name, entry))?;
        let unclaimed = indexes.iter().find(|&&index| !self.is_claimed[index]);
        unclaimed.or(indexes.first()).copied()
    }

    /// The entry in which a text ended up, when the rest of the record moved it or joined it.
    fn holder_of(&self, name: &str, entry: &Entry) -> Option<usize> {
        let text = entry.text();
        let moved = self
            .entries
            .iter()
            .position(|&other| other.1.text() == text || self.address_of(other) == Some(text));
        moved.or_else(|| {
            self.entries.iter().position(|(other_name, other)| {
                *other_name == name
                    && other.qualifier == entry.qualifier
                    && other.text().split(" ; ").any(|joined| joined == text)
            })
        })
    }

    fn address_of(&self, (name, entry): NamedEntry) -> Option<&'a str> {
        let spec = &self.profile.field(name)?.slot(entry.qualifier()).spec;
        let vocabulary = spec.vocabulary.as_deref();
        Some(&self.vocabularies.term(vocabulary, entry.text())?.uri)
    }

    fn rivals_of(&self, name: &str, entry: &Entry) -> Vec<usize> {
        let mut rivals = Vec::new();
        for (index, (other_name, other)) in self.entries.iter().enumerate() {
            if *other_name == name && other.qualifier == entry.qualifier {
                rivals.push(index);
            }
        }
        rivals
    }
}

/// What each piece adds to those before it, since where a value goes depends on what has room.
fn read_in_turn(source: &dyn PieceSource) -> Vec<Fields> {
    let mut fields = Fields::default();
    let mut touched: Vec<Vec<(String, usize)>> = Vec::new();
    for piece in 0..source.piece_count() {
        let before: Vec<(usize, usize)> = fields.iter().map(|(_, entries)| size(entries)).collect();
        source.read_piece(piece, &mut fields);
        let mut places = Vec::new();
        for (number, (name, entries)) in fields.iter().enumerate() {
            let (count, last_parts) = before.get(number).copied().unwrap_or_default();
            // A publisher completes the entry that its place began.
            let is_completed = size(&entries[..count]).1 != last_parts;
            for index in count - usize::from(is_completed)..entries.len() {
                places.push((name.to_owned(), index));
            }
        }
        touched.push(places);
    }
    let mut by_piece = Vec::with_capacity(touched.len());
    for places in touched {
        let mut own = Fields::default();
        for (name, index) in places {
            own.push(&name, fields.get(&name)[index].clone());
        }
        by_piece.push(own);
    }
    by_piece
}

/// How many entries there are, and how many parts the last has.
fn size(entries: &[Entry]) -> (usize, usize) {
    let parts = entries.last().map(|last| last.content.texts().count());
    (entries.len(), parts.unwrap_or(0))
}
