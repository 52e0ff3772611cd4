//! Each limit, just below and above, and far above, in a process that is given little memory.

use std::io::{Cursor, Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use serde_json::{Value, json};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use crate::{Site, path_of, titled};

const MB: usize = 1 << 20;

fn capped_site() -> Site {
    Site {
        memory_cap_mb: Some(500),
        ..Site::new()
    }
}

fn notes(count: usize, bytes: usize) -> Value {
    json!({"note": vec![json!({"qualifier": "display", "content": "x".repeat(bytes)}); count]})
}

fn zipped(name: &str, content: &[u8]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    zip.start_file(name, stored).unwrap();
    zip.write_all(content).unwrap();
    zip.finish().unwrap().into_inner()
}

/// A workbook whose one cell is this long.
fn workbook(site: &Site, cell_bytes: usize) -> Vec<u8> {
    site.file("cell.csv", "title\nMARK\n");
    let small = site
        .command(&["convert", "cell.csv", "--to", "xlsx"])
        .output()
        .unwrap()
        .stdout;
    let mut small = ZipArchive::new(Cursor::new(small)).unwrap();
    let mut large = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for index in 0..small.len() {
        let part = small.by_index(index).unwrap();
        large
            .start_file(part.enclosed_name().unwrap().display(), stored)
            .unwrap();
        let text = std::io::read_to_string(part)
            .unwrap()
            .replace("MARK", &"x".repeat(cell_bytes));
        large.write_all(text.as_bytes()).unwrap();
    }
    large.finish().unwrap().into_inner()
}

#[test]
fn a_file_that_would_swell_in_memory_is_refused_by_the_name_of_a_limit() {
    let site = capped_site();
    let attributes: String = (0..MB).map(|number| format!("a{number}='' ")).collect();
    let files = [
        (
            format!("{{\"title\":[{}{{}}]}}\n", "{},".repeat(8 * MB)).into_bytes(),
            "10,000",
        ),
        (
            format!("[\n{{\"title\":[{}0]}}]", "0,".repeat(20 * MB)).into(),
            "10,000",
        ),
        (
            format!("title,date\n{}a,1\n", "a||".repeat(5 * MB)).into(),
            "10,000",
        ),
        (
            format!("title,date\n{}a\n", ",".repeat(15 * MB)).into(),
            "50,000",
        ),
        (
            format!("title,date\n\"{}", "x".repeat(40 * MB)).into(),
            "8 MB",
        ),
        (
            format!("<metadata>{}</metadata>", "<note/>".repeat(4 * MB)).into(),
            "10,000",
        ),
        (
            format!("<metadata>{}</metadata>", "<?catchword?>".repeat(MB)).into(),
            "10,000",
        ),
        (
            format!("<metadata><title {attributes}>x</title></metadata>").into(),
            "200",
        ),
        (workbook(&site, 60 * MB), "8 MB"),
    ];
    for (content, limit) in files {
        site.file("large", &content);
        let ran = site.run(&["check", "large"]);
        let start = content[..30].escape_ascii();
        assert!(
            ran.code == 2 && ran.err.contains(&format!("limit of {limit}")),
            "{start}: {}",
            ran.err
        );
    }
}

#[tokio::test]
async fn the_server_stores_a_record_at_each_limit_and_nothing_past_it() {
    let site = capped_site();
    let server = site.serve(&[]);
    let create = async |fields| {
        server
            .api
            .call("POST", "/records", json!({"fields": fields}))
            .await
    };
    let limits = [
        (notes(1, MB), notes(1, MB + 1), "1 MB"),
        (notes(10_000, 1), notes(10_001, 1), "10,000"),
        (notes(8, MB - 100), notes(9, MB - 100), "8 MB"),
    ];
    for (below, above, limit) in limits {
        assert!(
            create(below.clone()).await.unwrap()["fields"]["note"] == below["note"],
            "{limit}"
        );
        let refusal = create(above).await.unwrap_err();
        assert!(
            refusal.starts_with("413") && refusal.contains(limit),
            "{refusal}"
        );
    }

    let entries = format!(r#"{{"fields":{{"note":[{}{{}}]}}}}"#, "{},".repeat(7 * MB));
    let form = server
        .api
        .client
        .post(format!("{}/sign-in", server.api.url));
    let form = form.header("content-type", "application/x-www-form-urlencoded");
    for request in [
        server.api.request("POST", "/records").body(entries),
        form.body("a&".repeat(20 * MB)),
    ] {
        let response = request.send().await.unwrap();
        assert_eq!(response.status(), 413);
        assert!(response.text().await.unwrap().contains("10,000"));
    }
    assert_eq!(server.api.get("/records?limit=0").await["total"], 3);
}

#[tokio::test]
async fn a_replacement_that_would_outgrow_a_limit_is_refused_before_it_is_built() {
    let site = capped_site();
    let server = site.serve(&[]);
    let mut fields = notes(9_000, 1);
    fields["title"] = titled(&"x ".repeat(250_000))["title"].take();
    let names = json!({"name": "a;".repeat(9_000), "info": "x".repeat(MB)});
    fields["creator"] = json!([{"qualifier": "aut", "content": names}]);
    server
        .api
        .call("POST", "/records", json!({"fields": fields}))
        .await
        .unwrap();

    let long = "y".repeat(60_000);
    let groups = "$0".repeat(50);
    let operations = [
        json!({"kind": "find_replace", "field": "title", "from": " ", "to": long}),
        json!({"kind": "find_replace", "field": "title", "from": " ", "to": long, "regex": true}),
        json!({"kind": "find_replace", "field": "title", "from": ".+", "to": groups, "regex": true}),
        json!({"kind": "find_replace", "field": "note", "from": "x", "to": long}),
        json!({"kind": "replace", "field": "note", "from": "x", "to": long}),
        json!({"kind": "split", "field": "creator", "separator": ";"}),
    ];
    for operation in operations {
        let batch = json!({"query": {}, "operation": operation});
        let batch = server.api.call("POST", "/batches", batch).await.unwrap();
        let batch = server
            .api
            .until(&path_of("batches", &batch), |job| job["busy"] == false)
            .await;
        let cause = batch["reasons"][0]["cause"].as_str().unwrap();
        assert!(cause.contains("larger than the limit"), "{cause}");
    }
}

#[test]
fn a_client_that_says_nothing_is_let_go() {
    let site = Site::new();
    let server = site.serve(&["--idle-timeout", "1"]);
    let mut client = TcpStream::connect(server.api.url.trim_start_matches("http://")).unwrap();
    client
        .set_read_timeout(Some(Duration::from_secs(50)))
        .unwrap();
    client.write_all(b"GET /healthz HTTP/1.1\r\n").unwrap();
    client.read_to_end(&mut Vec::new()).unwrap();
}

#[tokio::test]
async fn a_zip_is_measured_unpacked() {
    let site = capped_site();
    let server = site.serve(&[]);
    for (claimed, is_refused) in [(2_u32 << 30, false), ((2 << 30) + 1, true)] {
        // The size is judged from the zip's directory, before anything is unpacked.
        let mut zip = zipped("list.csv", b"title\nA\n");
        let directory = zip
            .windows(4)
            .position(|bytes| bytes == b"PK\x01\x02")
            .unwrap();
        zip[directory + 24..directory + 28].copy_from_slice(&claimed.to_le_bytes());
        let import = server.api.upload("/imports", zip).await.unwrap();
        let import = server
            .api
            .until(&path_of("batches", &import), |job| job["busy"] == false)
            .await;
        assert_eq!(
            import.to_string().contains("limit of 2 GB"),
            is_refused,
            "{import}"
        );
    }
}

/// A bilevel TIFF, so that its pixels take little room.
fn tiff(width: u32, height: u32) -> Vec<u8> {
    let start = 200;
    let bytes = width.div_ceil(8) * height;
    let tags = [
        (256, width),
        (257, height),
        (258, 1),
        (262, 1),
        (273, start),
        (278, height),
        (279, bytes),
    ];
    let mut file = [&b"II*\0\x08\0\0\0"[..], &[tags.len() as u8, 0]].concat();
    for (tag, value) in tags {
        file.extend(
            [tag | (4 << 16), 1, value]
                .into_iter()
                .flat_map(u32::to_le_bytes),
        );
    }
    file.resize((start + bytes) as usize, 0);
    file
}

#[tokio::test]
async fn an_image_past_the_limit_is_kept_without_a_preview() {
    let site = capped_site();
    let server = site.serve(&[]);
    let record = server
        .api
        .call("POST", "/records", json!({"fields": titled("A")}))
        .await
        .unwrap();
    let files = path_of("records", &record) + "/files";
    server
        .api
        .upload(&files, tiff(20_000, 12_501))
        .await
        .unwrap();
    let query = "SELECT preview, preview_problem FROM contents";
    let stored = site.sql(query);
    assert!(
        stored.contains("none") && stored.contains("limit of 250 megapixels"),
        "{stored}"
    );
}
