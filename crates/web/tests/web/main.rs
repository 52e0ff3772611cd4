//! The routes, called in process on a real PostgreSQL.

#![allow(clippy::unwrap_used, reason = "tests")]

mod access;
mod across;
mod admin;
mod api;
mod budgets;
mod feeds;
mod forms;
mod harvests;
mod model;
mod oai;
mod public;
mod refusals;
mod relations;
mod reports;
mod usage;
mod warnings;

use axum::Router;
use axum::body::{Body, to_bytes};
use axum::http::{HeaderMap, Request};
use catchword_store::testing::TestSite;
use catchword_store::{Actor, Record, Role};
use scraper::{Html, Selector};
use serde_json::Value;
use tower::ServiceExt;

struct Reply {
    status: u16,
    headers: HeaderMap,
    text: String,
}

impl Reply {
    fn json(&self) -> Value {
        serde_json::from_str(&self.text).unwrap()
    }

    fn header(&self, name: &str) -> &str {
        self.headers
            .get(name)
            .map_or("", |value| value.to_str().unwrap())
    }

    /// The messages of a rule's findings in a record or a verdict.
    fn said_by(&self, rule: &str) -> Vec<String> {
        let findings = self.json()["findings"].as_array().unwrap().clone();
        let own = findings.iter().filter(|finding| finding["rule"] == rule);
        own.map(|finding| finding["message"].as_str().unwrap().to_owned())
            .collect()
    }

    /// An attribute of each element that matches, or with "" its text.
    fn select(&self, selector: &str, attribute: &str) -> Vec<String> {
        let read = |element: scraper::ElementRef| {
            element
                .attr(attribute)
                .map_or_else(|| element.text().collect(), str::to_owned)
        };
        Html::parse_document(&self.text)
            .select(&Selector::parse(selector).unwrap())
            .map(read)
            .collect()
    }
}

/// A browser and a program at once: it has a session and an API token, unless it is a visitor.
#[derive(Clone, Default)]
struct Client {
    router: Router,
    session: String,
    token: String,
    form_token: String,
}

impl Client {
    fn visitor(site: &TestSite) -> Self {
        Self {
            router: catchword_web::router(site.store.clone(), Default::default()),
            ..Self::default()
        }
    }

    async fn of(site: &TestSite, actor: &Actor) -> Self {
        let token = site.store.create_token(actor, actor, "").await.unwrap();
        let client = Self {
            session: site.session(actor).await,
            token,
            ..Self::visitor(site)
        };
        Self {
            form_token: client
                .get("/account")
                .await
                .select("[name=_token]", "value")
                .remove(0),
            ..client
        }
    }

    async fn with_role(site: &TestSite, role: Role) -> Self {
        Self::of(site, &site.account(role.code(), role, &[]).await).await
    }

    async fn send(
        &self,
        method: &str,
        path: &str,
        headers: &[(&str, &str)],
        body: impl Into<Body>,
    ) -> Reply {
        let request = Request::builder()
            .method(method)
            .uri(path)
            .header("host", "catchword.test");
        let request = request.header("cookie", format!("catchword_session={}", self.session));
        let request = request.header("authorization", format!("Bearer {}", self.token));
        let request = headers.iter().fold(request, |request, (name, value)| {
            request.header(*name, *value)
        });
        let (head, body) = self
            .router
            .clone()
            .oneshot(request.body(body.into()).unwrap())
            .await
            .unwrap()
            .into_parts();
        let text = String::from_utf8_lossy(&to_bytes(body, usize::MAX).await.unwrap()).into_owned();
        Reply {
            status: head.status.as_u16(),
            headers: head.headers,
            text,
        }
    }

    async fn get(&self, path: &str) -> Reply {
        self.send("GET", path, &[], ()).await
    }

    async fn post(&self, path: &str, form: &str) -> Reply {
        self.send(
            "POST",
            path,
            &[FORM],
            format!("_token={}&{form}", self.form_token),
        )
        .await
    }

    async fn api(&self, method: &str, path: &str, body: Value) -> Reply {
        self.send(method, &format!("/api/v1{path}"), &[], body.to_string())
            .await
    }

    /// A record through the API.
    async fn record(&self, record: &Record) -> Reply {
        self.get(&format!("/api/v1/records/{}", record.id)).await
    }

    async fn upload(&self, path: &str, name: &str, content: &str) -> Reply {
        let part = |disposition: &str, content: &str| {
            format!("--edge\r\nContent-Disposition: form-data; {disposition}\r\n\r\n{content}\r\n")
        };
        let parts = [
            part("name=\"_token\"", &self.form_token),
            part(&format!("name=\"file\"; filename=\"{name}\""), content),
        ];
        self.send(
            "POST",
            path,
            &[("content-type", "multipart/form-data; boundary=edge")],
            parts.concat() + "--edge--\r\n",
        )
        .await
    }
}

const FORM: (&str, &str) = ("content-type", "application/x-www-form-urlencoded");
