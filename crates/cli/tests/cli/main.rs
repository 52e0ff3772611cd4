//! The binary, run as a user runs it, each test on a private cluster of its own.

#![allow(clippy::unwrap_used, reason = "tests")]

mod backups;
mod commands;
mod faults;
mod limits;
mod pooler;
mod recipes;
mod reimports;
mod replica;
mod samples;
mod servers;

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use serde_json::Value;

struct Ran {
    code: i32,
    out: String,
    err: String,
}

impl Ran {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{}", self.err))
    }

    fn lines(&self) -> Vec<Value> {
        self.out
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }
}

struct Site {
    folder: tempfile::TempDir,
    /// A process that asks for more is refused, and dies.
    memory_cap_mb: Option<u32>,
    /// In place of the private cluster.
    database_url: Option<String>,
}

impl Site {
    fn new() -> Self {
        #[allow(deprecated, reason = "as in the binary")]
        let _ = rustls::crypto::ring::default_provider().install_default();
        Self {
            folder: tempfile::tempdir().unwrap(),
            memory_cap_mb: None,
            database_url: None,
        }
    }

    /// Long and with spaces, which a socket's path cannot be.
    fn data(&self) -> PathBuf {
        self.folder
            .path()
            .join("a data directory with spaces ".repeat(5).trim_end())
    }

    fn file(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, content).unwrap();
        path
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let cap = self
            .memory_cap_mb
            .map(|megabytes| format!("ulimit -d {};", megabytes << 10));
        let mut command = Command::new("sh");
        command.args(["-c", &(cap.unwrap_or_default() + r#"exec "$0" "$@""#)]);
        command.arg(env!("CARGO_BIN_EXE_catchword"));
        command
            .args(arguments)
            .current_dir(self.folder.path())
            .env_remove("DATABASE_URL");
        command
            .env("CATCHWORD_DATA_DIR", self.data())
            .env("TZ", "America/Chicago");
        if let Some(url) = &self.database_url {
            command.env("DATABASE_URL", url);
        }
        command
    }

    fn run(&self, arguments: &[&str]) -> Ran {
        let output = self.command(arguments).output().unwrap();
        let [out, err] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Ran {
            code: output.status.code().unwrap(),
            out,
            err,
        }
    }

    fn ok(&self, arguments: &[&str]) -> Ran {
        let ran = self.run(arguments);
        assert_eq!(ran.code, 0, "{arguments:?}: {}{}", ran.out, ran.err);
        ran
    }

    fn sql(&self, statements: &str) -> String {
        let psql = r#"psql -v ON_ERROR_STOP=1 -c "$0" "$DATABASE_URL""#;
        self.ok(&["with-database", "sh", "-c", psql, statements])
            .out
    }

    fn serve(&self, more: &[&str]) -> Server {
        let mut command = self.command(&[&["serve", "--listen", "127.0.0.1:0"], more].concat());
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        let mut log = BufReader::new(child.stderr.take().unwrap())
            .lines()
            .map_while(Result::ok);
        let mut said = String::new();
        let url = log.find_map(|line| {
            said += &line;
            Some(
                line.strip_prefix("Catchword is at ")?
                    .trim_end_matches('/')
                    .to_owned(),
            )
        });
        let (sender, lines) = mpsc::channel();
        std::thread::spawn(move || log.for_each(|line| drop(sender.send(line))));
        let token = self.ok(&["token", "create", "admin"]).out.trim().to_owned();
        let api = Api {
            url: url.expect(&said),
            token,
            client: reqwest::Client::new(),
        };
        Server {
            child,
            api,
            log: lines,
        }
    }

    /// The private cluster's main process, if it is running.
    fn postgres(&self) -> Option<i32> {
        let lock = files_in(&self.data())
            .into_iter()
            .find(|path| path.ends_with("postmaster.pid"))?;
        std::fs::read_to_string(lock)
            .ok()?
            .lines()
            .next()?
            .parse()
            .ok()
    }
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path());
    entries
        .flat_map(|path| {
            if path.is_dir() {
                files_in(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

fn signal(process: i32, signal: Signal) {
    let _ = kill(Pid::from_raw(process), signal);
}

struct Server {
    child: Child,
    api: Api,
    /// The lines after the one that gives its address.
    log: mpsc::Receiver<String>,
}

impl Server {
    fn crash(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        if self.child.try_wait().unwrap().is_none() {
            signal(self.child.id() as i32, Signal::SIGINT);
            assert!(self.child.wait().unwrap().success() || std::thread::panicking());
        }
    }
}

#[derive(Clone)]
struct Api {
    url: String,
    token: String,
    client: reqwest::Client,
}

impl Api {
    fn request(&self, method: &str, path: &str) -> reqwest::RequestBuilder {
        self.client
            .request(
                method.parse().unwrap(),
                format!("{}/api/v1{path}", self.url),
            )
            .bearer_auth(&self.token)
    }

    async fn answer(request: reqwest::RequestBuilder) -> Result<Value, String> {
        let response = request.send().await.map_err(|error| error.to_string())?;
        let status = response.status();
        let text = response.text().await.map_err(|error| error.to_string())?;
        if status.is_success() {
            Ok(serde_json::from_str(&text).unwrap())
        } else {
            Err(format!("{status} {text}"))
        }
    }

    async fn call(&self, method: &str, path: &str, body: Value) -> Result<Value, String> {
        Self::answer(self.request(method, path).body(body.to_string())).await
    }

    async fn get(&self, path: &str) -> Value {
        self.call("GET", path, Value::Null).await.unwrap()
    }

    async fn upload(&self, path: &str, content: impl AsRef<[u8]>) -> Result<Value, String> {
        let body = [
            UPLOAD_START.as_bytes(),
            content.as_ref(),
            b"\r\n--edge--\r\n",
        ]
        .concat();
        Self::answer(
            self.request("POST", path)
                .header("content-type", MULTIPART)
                .body(body),
        )
        .await
    }

    /// Asks until the answer holds, through any outage.
    async fn until(&self, path: &str, holds: impl Fn(&Value) -> bool) -> Value {
        let mut last = Err(String::new());
        for _ in 0..6_000 {
            last = self.call("GET", path, Value::Null).await;
            if last.as_ref().is_ok_and(&holds) {
                break;
            }
            tokio::time::sleep(Duration::from_millis(30)).await;
        }
        Some(last.unwrap()).filter(holds).unwrap()
    }
}

const MULTIPART: &str = "multipart/form-data; boundary=edge";
const UPLOAD_START: &str =
    "--edge\r\nContent-Disposition: form-data; name=\"file\"; filename=\"upload\"\r\n\r\n";

fn titled(title: &str) -> Value {
    serde_json::json!({"title": [{"qualifier": "officialtitle", "content": title}]})
}

fn path_of(kind: &str, document: &Value) -> String {
    format!("/{kind}/{}", document["id"].as_str().unwrap())
}
