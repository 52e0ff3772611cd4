//! Steps that start, apply, undo and run jobs. Running is a step of its own, so that roles and
//! records can change while a job waits.

use catchword_rules::Status;
use catchword_rules::operation::{Operation, Place};
use catchword_store::job::{Job, Task};
use catchword_store::search::Query;
use catchword_store::{Actor, Role};
use rand::RngExt;

use super::world::{COLLECTIONS, KnownJob, Values, World, values_of_field};

fn place(field: &str) -> Place {
    Place {
        field: field.to_owned(),
        ..Place::default()
    }
}

impl World {
    /// A task, and the values that it is meant to remove.
    fn any_task(&mut self) -> (Task, Values) {
        let query = Query::default();
        let records = self.latest();
        let all = |field| {
            records
                .iter()
                .flat_map(move |own| values_of_field(&own.fields, field))
        };
        let (operation, removes) = match self.random.random_range(0..4) {
            0 => {
                let to = self.pick(&[Status::Published, Status::Withdrawn]).unwrap();
                return (
                    Task::Status {
                        query,
                        to,
                        comment: String::new(),
                    },
                    Values::new(),
                );
            }
            1 => (
                Operation::Remove {
                    place: place("note"),
                    value: None,
                },
                all("note").collect(),
            ),
            _ => {
                let from = self
                    .pick(&Vec::from_iter(all("subject")))
                    .unwrap_or("roads".to_owned());
                let removes = Values::from([from.clone()]);
                (
                    Operation::Replace {
                        place: place("subject"),
                        from,
                        to: self.new_value(),
                    },
                    removes,
                )
            }
        };
        (
            Task::Batch {
                query,
                operation,
                replaced: None,
            },
            removes,
        )
    }

    pub async fn start_batch(&mut self) {
        let actor = self.likely(Role::Supervisor);
        // A job that is under way must not change what the preview is about to show.
        self.work_through().await;
        let (task, removes) = self.any_task();
        let catalog = self.site.catalog().await;
        let outcome = self
            .site
            .store
            .start_job(&actor, &catalog, "A batch", &task, false)
            .await;
        let what = format!("previews {task:?} as job {}", self.memory.jobs.len());
        if let Some(id) = self.note(&actor, what, outcome) {
            self.memory.jobs.push(KnownJob {
                id,
                needs: Role::Supervisor,
                removes,
                applier: None,
            });
            self.site.settle().await;
        }
    }

    pub async fn merge_terms(&mut self) {
        let actor = self.likely(Role::Admin);
        let [from, into] = [(); 2].map(|()| self.pick(&COLLECTIONS).unwrap());
        let catalog = self.site.catalog().await;
        let outcome = self
            .site
            .store
            .merge_terms(&actor, &catalog, "collections", from, into)
            .await;
        let what = format!(
            "merges {from} into {into} as job {}",
            self.memory.jobs.len()
        );
        if let Some(id) = self.note(&actor, what, outcome) {
            let job = KnownJob {
                id,
                needs: Role::Admin,
                removes: Values::new(),
                applier: None,
            };
            self.memory.jobs.push(job);
        }
    }

    /// One of the last jobs that are ready for a step, and who tries it: often its author, whatever
    /// has become of their role.
    async fn job_for(&mut self, is_ready: fn(&Job) -> bool) -> Option<(usize, Actor)> {
        let mut ready = Vec::new();
        for (number, known) in self.memory.jobs.iter().enumerate().rev().take(12) {
            let job = self
                .site
                .store
                .job(&self.site.admin, known.id)
                .await
                .unwrap();
            if is_ready(&job) {
                ready.push((number, job.account_id));
            }
        }
        let (number, author) = self.pick(&ready)?;
        let id = if self.chance(70) {
            author
        } else {
            self.anyone().id
        };
        let accounts = if self.chance(20) {
            &self.stale_accounts
        } else {
            &self.accounts
        };
        Some((
            number,
            accounts.iter().find(|actor| actor.id == id)?.clone(),
        ))
    }

    pub async fn apply_job(&mut self) {
        let Some((number, actor)) = self.job_for(Job::can_apply).await else {
            return;
        };
        let outcome = self
            .site
            .store
            .apply_job(&actor, self.memory.jobs[number].id)
            .await;
        if self
            .note(&actor, format!("applies job {number}"), outcome)
            .is_some()
        {
            self.memory.jobs[number].applier = Some(actor.id);
        }
        if self.chance(50) {
            self.work().await;
        }
    }

    pub async fn undo_job(&mut self) {
        let Some((number, actor)) = self.job_for(Job::can_undo).await else {
            return;
        };
        let outcome = self
            .site
            .store
            .undo_job(&actor, self.memory.jobs[number].id)
            .await;
        self.note(&actor, format!("undoes job {number}"), outcome);
        // It may have changed accounts' limits.
        self.begin_step().await;
        if self.chance(50) {
            self.work().await;
        }
    }

    pub async fn work(&mut self) {
        let outcome = self.site.store.work_once().await;
        self.note(&Actor::system(), "does a chunk".to_owned(), outcome);
    }

    /// Finishes every job that is under way, and checks what they did.
    pub async fn work_through(&mut self) {
        self.site.settle().await;
        if let Err(broken) = self.check_revisions().await {
            panic!("{}\n\n{broken}", self.diary.join("\n"));
        }
    }
}
