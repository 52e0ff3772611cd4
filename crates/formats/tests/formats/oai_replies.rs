//! Taking a provider's reply apart.

use catchword_formats::oai::{Reply, ReplyFault};
use proptest::prelude::*;

use crate::properties::config;
use crate::support::read;

fn reply_with(titles: &[&[u8]]) -> Vec<u8> {
    let mut bytes = b"<o:OAI-PMH xmlns:o=\"urn:x\"><o:ListRecords>".to_vec();
    for (number, title) in titles.iter().enumerate() {
        let header = format!("<o:header><o:identifier>oai:x:{number}</o:identifier></o:header>");
        bytes.extend(format!("<o:record>\n{header}<o:metadata><dc><title>").bytes());
        bytes.extend(*title);
        bytes.extend(b"</title></dc></o:metadata></o:record>");
    }
    bytes.extend(b"<o:resumptionToken>a&amp;b</o:resumptionToken></o:ListRecords></o:OAI-PMH>");
    bytes
}

#[test]
fn each_kind_of_damage_costs_only_its_record() {
    for damage in [
        &b"a&nbsp;b"[..],
        b"a & b",
        b"<b>open",
        b"caf\xE9",
        b"</title></dc>",
        b"<!-- open",
    ] {
        let reply = Reply::parse(&reply_with(&["Café".as_bytes(), damage, b"Last"])).unwrap();
        assert_eq!(reply.resumption_token.as_deref(), Some("a&b"));
        let result = read(reply.document);
        assert_eq!(result.titles(), ["Café", "Last"]);
        assert!(format!("{:?}", result.problems).contains("oai:x:1 is damaged"));
    }
}

#[test]
fn a_reply_that_is_cut_anywhere_is_never_taken_for_whole() {
    let whole = reply_with(&[b"A", b"B"]);
    for length in 12..whole.len() {
        assert_eq!(
            Reply::parse(&whole[..length]).unwrap_err(),
            ReplyFault::CutShort
        );
    }
}

#[test]
fn real_replies_keep_all_their_records() {
    let Some(shared) = std::env::var_os("CATCHWORD_SHARED") else {
        return eprintln!("Skipped: CATCHWORD_SHARED is not set.");
    };
    let mut replies = 0;
    for folder in ["oai-dc", "untl", "mods", "marc", "other"] {
        let folder = std::path::Path::new(&shared).join("samples").join(folder);
        for entry in folder.read_dir().unwrap() {
            let path = entry.unwrap().path();
            let bytes = std::fs::read(&path).unwrap();
            if let Ok(reply) = Reply::parse(&bytes) {
                replies += 1;
                assert!(
                    read(reply.document).fields() == read(bytes).fields(),
                    "{path:?}"
                );
            }
        }
    }
    assert!(replies > 5);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 128, ..config() })]

    #[test]
    fn whatever_one_record_holds_its_neighbours_are_read(title in "[a-z<>/&;#\"'!?\\[\\] =-]{0,24}") {
        let reply = Reply::parse(&reply_with(&[b"First", title.as_bytes(), b"Last"])).unwrap();
        let result = read(reply.document);
        let titles = result.titles();
        prop_assert_eq!([titles[0], titles[titles.len() - 1]], ["First", "Last"]);
    }
}
