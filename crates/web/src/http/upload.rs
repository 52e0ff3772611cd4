//! Receiving files, a piece at a time.

use std::fs::File;

use axum::extract::multipart::Field;
use axum::extract::{FromRequest, FromRequestParts, Multipart, Request};
use catchword_rules::text::excerpt;
use serde::de::DeserializeOwned;

use super::body::announced_length;
use super::parameters::Parameters;
use super::problem::{Problem, Result};
use super::visit::{Session, is_for_programs};

const MOST_TEXT_BYTES: usize = 64 << 10;

/// A multipart request from an account. A page's form must send its token before any file.
pub struct Uploads {
    pub session: Session,
    parts: Multipart,
    needs_token: bool,
    announced: u64,
    texts: Vec<(String, String)>,
}

pub struct ReceivedFile {
    pub name: String,
    pub file: File,
}

impl<S: Send + Sync> FromRequest<S> for Uploads {
    type Rejection = Problem;

    async fn from_request(request: Request, state: &S) -> Result<Self> {
        let (mut head, body) = request.into_parts();
        let session = Session::from_request_parts(&mut head, state).await?;
        let needs_token = !is_for_programs(head.uri.path());
        let announced = announced_length(&head.headers).unwrap_or(0);
        let parts = Multipart::from_request(Request::from_parts(head, body), state).await?;
        Ok(Self {
            session,
            parts,
            needs_token,
            announced,
            texts: Vec::new(),
        })
    }
}

impl Uploads {
    /// The next file, of at most `limit` bytes or by default the site's limit.
    pub async fn next(&mut self, limit: Option<u64>) -> Result<Option<ReceivedFile>> {
        while let Some(mut part) = self.parts.next_field().await? {
            let name = part.name().unwrap_or_default().to_owned();
            if name != "file" {
                let text = read_text(&mut part).await?;
                if name == "_token" && self.session.page.check_token(&text).is_ok() {
                    self.needs_token = false;
                }
                self.texts.push((name, text));
                self.texts.truncate(100);
                continue;
            }
            if self.needs_token {
                self.session.page.check_token("")?;
            }
            // A file control in which nothing was chosen sends a part with an empty name.
            let name = match part.file_name() {
                Some("") => continue,
                name => plain_name(name.unwrap_or("file")),
            };
            let mut upload = self.session.store.begin_upload(limit)?;
            upload.expect(self.announced)?;
            while let Some(bytes) = part.chunk().await? {
                upload.write(&bytes).await?;
            }
            return Ok(Some(ReceivedFile {
                name,
                file: upload.finish().await?,
            }));
        }
        Ok(None)
    }

    /// The one file that the form asks for, with the form read to its end.
    pub async fn only(&mut self, limit: Option<u64>) -> Result<ReceivedFile> {
        let received = self.next(limit).await?.ok_or_else(no_file)?;
        match self.next(limit).await? {
            Some(_) => Err(Problem::invalid(
                "Send one file at a time, or several in a zip.",
            )),
            None => Ok(received),
        }
    }

    /// The parts so far that were not files, read as a [`super::Form`] is.
    pub fn form<T: DeserializeOwned>(&self) -> Result<T> {
        Parameters::from_iter(self.texts.iter().cloned()).read()
    }
}

pub fn no_file() -> Problem {
    Problem::invalid("Choose a file. A program sends it in a part named “file”.")
}

async fn read_text(part: &mut Field<'_>) -> Result<String> {
    let mut bytes = Vec::new();
    while let Some(chunk) = part.chunk().await? {
        bytes.extend(chunk);
        if bytes.len() > MOST_TEXT_BYTES {
            return Err(no_file());
        }
    }
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// Without any folders, which some browsers send along.
fn plain_name(sent: &str) -> String {
    let name = sent.rsplit(['/', '\\']).next().unwrap_or(sent);
    excerpt(&name.replace(char::is_control, " "), 200)
}
