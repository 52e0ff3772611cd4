fn main() {
    println!("cargo:rerun-if-changed=../../migrations");
    // Queries are checked against `.sqlx/`, even when DATABASE_URL is set for running the server.
    println!("cargo:rerun-if-env-changed=SQLX_OFFLINE");
    if std::env::var_os("SQLX_OFFLINE").is_none() {
        println!("cargo:rustc-env=SQLX_OFFLINE=true");
    }
}
