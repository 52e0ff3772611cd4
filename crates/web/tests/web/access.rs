//! Every route, tried as everybody.

use std::collections::BTreeSet;

use catchword_rules::Profile;
use catchword_store::job::{HarvestSource, Task};
use catchword_store::testing::TestSite;
use catchword_store::{Actor, Export, Role};
use serde_json::json;
use uuid::Uuid;

use crate::{Client, FORM, Reply};

/// Each line of the table: who may, method, path and what to send.
fn table() -> impl Iterator<Item = [&'static str; 4]> {
    include_str!("access.txt")
        .split("\n# ")
        .skip(1)
        .flat_map(|group| {
            let (who, lines) = group.split_once('\n').unwrap();
            lines.lines().map(move |line| {
                let mut words = line.split(' ');
                [
                    who,
                    words.next().unwrap(),
                    words.next().unwrap(),
                    words.next().unwrap_or_default(),
                ]
            })
        })
}

#[test]
fn the_table_has_every_route() {
    let listed: BTreeSet<String> = table()
        .map(|[_, method, path, _]| format!("{method} {path}"))
        .collect();
    let routes: BTreeSet<String> = catchword_web::routes::all()
        .iter()
        .map(|(method, path)| format!("{method} {path}"))
        .collect();
    assert_eq!(
        listed.symmetric_difference(&routes).collect::<Vec<_>>(),
        [""; 0]
    );
}

/// Makes what the path names, as the `owner`'s and in the collection `MAPS`.
async fn address(site: &TestSite, (owner, client): (&Actor, &Client), path: &str) -> String {
    let id = if path.ends_with("/download") {
        let task = Task::Export(Export {
            query: Default::default(),
            format: "csv".to_owned(),
            raw: false,
        });
        let job = site
            .store
            .start_job(owner, &*site.catalog().await, "", &task, true)
            .await
            .unwrap();
        site.settle().await;
        job.to_string()
    } else if path.contains("/jobs/") || path.contains("/batches/") {
        client
            .upload("/import", "a.csv", "title\nA\n")
            .await
            .header("location")
            .split('/')
            .nth(2)
            .unwrap()
            .to_owned()
    } else if path == "/recipes/{id}" {
        site.store
            .save_recipe(owner, "R", &Default::default())
            .await
            .unwrap();
        site.store.recipes().await.unwrap()[0].id.to_string()
    } else if path.starts_with("/templates/") {
        let id = Uuid::now_v7();
        site.store
            .save_template(owner, id, "T", Profile::untl(), TestSite::fields(""))
            .await
            .unwrap();
        id.to_string()
    } else if path.starts_with("/admin/harvests/") {
        let mut source = HarvestSource::new(Uuid::now_v7());
        source.name = source.id.to_string();
        source.url = "http://127.0.0.1:9/oai".to_owned();
        source.profile = "dc".to_owned();
        site.store
            .save_harvest_source(&site.admin, source.clone())
            .await
            .unwrap();
        source.name
    } else if path.contains("{id}") || path.to_lowercase().starts_with("/ark") {
        let record = client
            .api("POST", "/records", json!({"fields": TestSite::fields("")}))
            .await
            .json();
        let id = record["id"].as_str().unwrap();
        let files = client
            .upload(&format!("/api/v1/records/{id}/files"), "a.txt", "text")
            .await
            .json();
        let name = record["ark"].as_str().unwrap().trim_start_matches("ark:/");
        let path = path
            .replace("{naan}/{*name}", name)
            .replace("{*rest}", name);
        return path
            .replace("{id}", id)
            .replace("{file}", files[0]["id"].as_str().unwrap())
            .replace("{number}", "1");
    } else {
        String::new()
    };
    let names = [
        ("/vocabularies", "formats"),
        ("/profiles", "hrc"),
        ("/accounts", "cataloger"),
        ("/reports", "status"),
    ];
    let name = names
        .iter()
        .find(|(part, _)| path.contains(part))
        .map_or("", |(_, name)| name);
    let fillings = [
        ("{id}", id.as_str()),
        ("{name}", name),
        ("{file}", "terms.csv"),
        ("{kind}", "status"),
        ("{code}", "text"),
        ("{link}", "x"),
    ];
    fillings
        .iter()
        .fold(path.to_owned(), |path, (hole, filling)| {
            path.replace(hole, filling)
        })
}

fn outcome(reply: &Reply, path: &str) -> &'static str {
    match reply.status {
        401 => "asked to sign in",
        303 if reply.header("location").starts_with("/sign-in")
            && reply.header("set-cookie").is_empty() =>
        {
            "asked to sign in"
        }
        // These answer for what was sent to them, whoever sent it.
        403 | 404
            if path.starts_with("/sign-in")
                || path.starts_with("/welcome")
                || path == "/account/password" =>
        {
            "let in"
        }
        403 => "forbidden",
        404 => "not found",
        500.. => "failed",
        _ => "let in",
    }
}

#[tokio::test]
async fn every_route_admits_whom_it_should() {
    let site = TestSite::new().await;
    let owner = site.account("cataloger", Role::Cataloger, &["MAPS"]).await;
    let admin = Client::with_role(&site, Role::Admin).await;
    let upload = admin
        .upload("/vocabularies/formats/upload", "terms.txt", "hologram\n")
        .await;
    let upload = upload.header("location").rsplit('=').next().unwrap();
    let clients = [
        ("visitor", Client::visitor(&site)),
        (
            "outsider",
            Client::of(
                &site,
                &site.account("outsider", Role::Cataloger, &["PHOTOS"]).await,
            )
            .await,
        ),
        ("cataloger", Client::of(&site, &owner).await),
        (
            "supervisor",
            Client::with_role(&site, Role::Supervisor).await,
        ),
        ("admin", admin),
    ];
    let mut wrong = Vec::new();
    for [least, method, path, sent] in table() {
        for (who, client) in &clients {
            let wanted =
                match (least, *who) {
                    ("anyone", _) => "let in",
                    ("record-or-public", "visitor" | "outsider")
                    | ("record" | "job", "outsider") => "not found",
                    (_, "visitor") => "asked to sign in",
                    ("supervisor" | "admin", "outsider" | "cataloger")
                    | ("admin", "supervisor") => "forbidden",
                    _ => "let in",
                };
            let address = address(&site, (&owner, &clients[2].1), path).await;
            let sent = sent.replace("UPLOAD", upload);
            let reply = match method {
                "GET" => client.get(&format!("{address}?{sent}")).await,
                _ if path.ends_with("/files") => client.upload(&address, "b.txt", "text").await,
                _ if path.starts_with("/api/") => client.send(method, &address, &[], sent).await,
                _ => client.post(&address, &sent).await,
            };
            if outcome(&reply, path) != wanted {
                wrong.push(format!(
                    "{method} {path} as {who}: {}, not {wanted}",
                    reply.status
                ));
            }
        }
    }
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

#[tokio::test]
async fn a_form_needs_its_token_and_its_own_origin() {
    let site = TestSite::new().await;
    let client = Client::with_role(&site, Role::Admin).await;
    let record = site.draft("").await;
    let path = format!("/records/{}", record.id);
    let tokenless = Client {
        form_token: "forged".to_owned(),
        ..client.clone()
    };
    assert_eq!(
        tokenless.post(&format!("{path}/discard"), "").await.status,
        403
    );
    for action in ["discard", "files"] {
        assert_eq!(
            tokenless
                .upload(&format!("{path}/{action}"), "a.txt", "text")
                .await
                .status,
            403
        );
    }
    let foreign = [FORM, ("origin", "https://elsewhere.test")];
    assert_eq!(
        client
            .send(
                "POST",
                &format!("{path}/discard"),
                &foreign,
                format!("_token={}", client.form_token)
            )
            .await
            .status,
        403
    );
    let with_cookie_only = Client {
        token: String::new(),
        ..client.clone()
    };
    assert_eq!(
        with_cookie_only.get(&format!("/api/v1{path}")).await.status,
        401
    );
    assert_eq!(site.reload(&record).await.revision, 1);

    let policy = client
        .get(&path)
        .await
        .header("content-security-policy")
        .to_owned();
    assert!(
        policy.starts_with("default-src 'none'") && !policy.contains("unsafe"),
        "{policy}"
    );
    assert_eq!(
        client
            .post("/searches", "name=x&_back=//elsewhere.test")
            .await
            .header("location"),
        "/"
    );
}
