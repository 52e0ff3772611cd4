//! Steps that change who may do what, and that take the whole site back.

use catchword_store::Role;
use catchword_store::account::Grant;
use catchword_store::testing::TestSite;
use rand::RngExt;
use tempfile::NamedTempFile;

use super::world::{COLLECTIONS, World};

impl World {
    /// The first account stays an administrator, so that there always is one.
    pub async fn change_grant(&mut self) {
        let by = self.likely(Role::Admin);
        let number = self.random.random_range(1..self.accounts.len());
        let account = self.accounts[number].clone();
        let roles = [
            Role::Cataloger,
            Role::Cataloger,
            Role::Supervisor,
            Role::Supervisor,
            Role::Admin,
        ];
        let mut grant = Grant::unlimited(self.pick(&roles).unwrap());
        if grant.role != Role::Admin && self.chance(40) {
            grant
                .collections
                .push(self.pick(&COLLECTIONS).unwrap().to_owned());
        }
        let outcome = self.site.store.set_grant(&by, &account, &grant).await;
        if self
            .note(&by, format!("gives {} {grant:?}", account.name), outcome)
            .is_some()
        {
            assert_eq!(by.role, Role::Admin);
            self.stale_accounts[number] = account;
        }
    }

    pub async fn back_up_or_restore(&mut self) {
        let Some((backup, memory)) = self.backup.take() else {
            let backup = NamedTempFile::new().unwrap();
            self.site
                .store
                .backup(backup.reopen().unwrap())
                .await
                .unwrap();
            self.backup = Some((backup, self.memory.clone()));
            return self.diary.push("The site is backed up.".to_owned());
        };
        self.site = TestSite::restored(backup.path()).await;
        self.memory = memory;
        // Exports of revisions that the restored site has never had are another site's files.
        self.files.clear();
        self.diary.push("The site is restored.".to_owned());
        assert_eq!(self.site.all_revisions().await, self.memory.revisions);
        self.begin_step().await;
        self.create().await;
    }
}
