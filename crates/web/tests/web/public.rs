//! What the public gets, and what it never does.

use catchword_store::Role;
use catchword_store::testing::TestSite;
use serde_json::json;

use crate::Client;

#[tokio::test]
async fn nothing_private_is_in_anything_public() {
    let site = TestSite::new().await;
    let outline = "title.officialtitle = </script><b>Map</b>\nnote.nonDisplay = SECRET\nshelf = SECRET\npreservation.comment = SECRET\n\
                   creator.aut = | name: Lee, Dana | type: per\ndate.creation = 1950-01-01";
    let record = site.published(outline).await;
    let visitor = Client::visitor(&site);
    site.edit(
        &site.account("SECRET", Role::Cataloger, &[]).await,
        &record,
        "note.display = Shown.\nnote.nonDisplay = SECRET",
    )
    .await
    .unwrap();

    let page = visitor.get(&format!("/{}", record.ark)).await;
    assert_eq!(page.select("h1", ""), ["</script><b>Map</b>"]);
    assert_eq!(
        page.select(
            "[name=citation_author], [name=citation_publication_date]",
            "content"
        ),
        ["Lee, Dana", "1950/01/01"]
    );
    let linked: serde_json::Value =
        serde_json::from_str(&page.select("[type='application/ld+json']", "")[0]).unwrap();
    assert_eq!(linked["name"], "</script><b>Map</b>");

    let formats = page
        .select("a[href^='?format']", "href")
        .into_iter()
        .map(|query| format!("/{}{query}", record.ark));
    let harvests = ["oai_dc", "untl", "mods", "marc21"]
        .map(|prefix| format!("/oai?verb=ListRecords&metadataPrefix={prefix}"));
    for path in formats.chain(harvests).chain([format!("/{}", record.ark)]) {
        let text = visitor.get(&path).await.text;
        assert!(
            text.contains("Lee, Dana") && !text.contains("SECRET"),
            "{path}: {text}"
        );
    }
}

#[tokio::test]
async fn files_are_public_only_when_published_unrestricted_and_past_embargo() {
    let site = TestSite::new().await;
    let staff = Client::with_role(&site, Role::Admin).await;
    let visitor = Client::visitor(&site);
    let cases = [
        (
            "rights.access = public\ndate.embargoUntil = 2001-01-01",
            "published",
            200,
        ),
        ("", "review", 404),
        ("rights.access = unt", "published", 404),
        ("date.embargoUntil = 2999-01-01", "published", 404),
    ];
    for (outline, status, wanted) in cases {
        let id = site.draft(outline).await.id;
        let file = staff
            .upload(&format!("/api/v1/records/{id}/files"), "a.txt", "text")
            .await
            .json()[0]["id"]
            .clone();
        assert_eq!(
            staff
                .api(
                    "POST",
                    &format!("/records/{id}/status"),
                    json!({"status": status})
                )
                .await
                .status,
            200
        );
        assert_eq!(
            visitor
                .get(&format!("/records/{id}/files/{}", file.as_str().unwrap()))
                .await
                .status,
            wanted,
            "{outline}"
        );
    }
}

#[tokio::test]
async fn uploaded_markup_is_never_run_and_ranges_are_served() {
    let site = TestSite::new().await;
    let client = Client::with_role(&site, Role::Cataloger).await;
    let id = site.draft("").await.id;
    for content in [
        "<html><script>1</script></html>",
        "<svg xmlns='http://www.w3.org/2000/svg'/>",
    ] {
        let files = client
            .upload(
                &format!("/api/v1/records/{id}/files"),
                "é;photo.png",
                content,
            )
            .await
            .json();
        let path = format!(
            "/records/{id}/files/{}",
            files.as_array().unwrap().last().unwrap()["id"]
                .as_str()
                .unwrap()
        );
        let whole = client.get(&path).await;
        assert!(
            whole
                .header("content-disposition")
                .starts_with("attachment; filename=\"__photo.png\"")
        );
        assert!(
            whole
                .header("content-security-policy")
                .starts_with("sandbox")
        );
        for (range, status, text) in [
            ("bytes=1-3", 206, &content[1..4]),
            ("bytes=-1", 206, ">"),
            ("bytes=999-", 416, ""),
        ] {
            let part = client.send("GET", &path, &[("range", range)], ()).await;
            assert_eq!((part.status, part.text.as_str()), (status, text));
        }
    }
}

#[tokio::test]
async fn vocabularies_are_served_in_unts_shape() {
    let all = Client::visitor(&TestSite::new().await)
        .get("/vocabularies/all-verbose.json")
        .await
        .json();
    let maps = json!({"name": "MAPS", "label": "County Maps", "order": 1, "url": "http://catchword.test/vocabularies/collections#MAPS"});
    assert_eq!(all["collections"][0], maps);
    assert!(all["names"].is_null());
}
