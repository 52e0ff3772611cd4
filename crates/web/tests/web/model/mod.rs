//! Seeded sequences of everything that people do, by several accounts, with the site's promises
//! checked after each step.
//!
//! Every value that a step writes is a word that no other step uses, such as `v17`, so a value can
//! be followed wherever it goes. `CATCHWORD_MODEL_SEED` chooses the first seed, and
//! `CATCHWORD_MODEL_SECONDS` goes on through further seeds for that long.

mod accounts;
mod edits;
mod imports;
mod jobs;
mod promises;
mod world;

use std::panic::AssertUnwindSafe;
use std::time::{Duration, Instant};

use futures_util::FutureExt;
use rand::RngExt;

use self::world::World;

const STEPS: usize = 150;

fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|text| text.parse().unwrap())
}

async fn take_step(world: &mut World) {
    match world.random.random_range(0..100) {
        0..6 => world.create().await,
        6..22 => world.edit().await,
        22..24 => world.restore_revision().await,
        24..31 => world.set_status().await,
        31..34 => world.discard().await,
        34..36 => world.reinstate().await,
        36..49 => world.import_source().await,
        49..53 => world.export().await,
        53..59 => world.import_export().await,
        59..62 => world.import_corrections().await,
        62..67 => world.start_batch().await,
        67..74 => world.apply_job().await,
        74..81 => world.undo_job().await,
        81..87 => world.work().await,
        87..89 => world.merge_terms().await,
        89..92 => world.edit_term_and_template().await,
        92..98 => world.change_grant().await,
        _ => world.back_up_or_restore().await,
    }
}

async fn run(seed: u64) {
    let mut world = World::new(seed).await;
    for _ in 0..STEPS {
        world.begin_step().await;
        take_step(&mut world).await;
        if let Err(broken) = world.check().await {
            panic!(
                "{}\n\nWith the seed {seed}: {broken}",
                world.diary.join("\n")
            );
        }
    }
    world.require_variety();
}

/// Two of these share the seeds between them.
async fn run_every_other_seed(offset: u64) {
    let first = setting("CATCHWORD_MODEL_SEED").unwrap_or(1) + offset;
    let end = Instant::now() + Duration::from_secs(setting("CATCHWORD_MODEL_SECONDS").unwrap_or(0));
    let mut broken = Vec::new();
    for (done, seed) in (first..).step_by(2).enumerate() {
        if done >= 2 && Instant::now() > end {
            println!("{done} sequences of {STEPS} steps were run.");
            break;
        }
        // A long run goes on to its other finds.
        if AssertUnwindSafe(run(seed)).catch_unwind().await.is_err() {
            broken.push(seed);
        }
    }
    assert!(broken.is_empty(), "These seeds broke a promise: {broken:?}");
}

#[tokio::test]
async fn any_order_of_events_keeps_the_promises() {
    run_every_other_seed(0).await;
}

#[tokio::test]
async fn any_other_order_of_events_keeps_them_too() {
    run_every_other_seed(1).await;
}
