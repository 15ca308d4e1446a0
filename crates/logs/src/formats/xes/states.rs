//! The states of the BPAF lifecycle model, as the transitions that lead to them.

use std::collections::HashSet;

/// An activity's case, name and instance.
pub(super) type Activity = [String; 3];

#[derive(Default)]
pub(super) struct States {
    /// Those that were running and will not start anew.
    suspended: HashSet<Activity>,
    running: HashSet<Activity>,
}

impl States {
    /// The transition to a state such as `Closed.Cancelled.Aborted`.
    pub fn enter(&mut self, state: &str, activity: Activity) -> String {
        let state = state.to_lowercase();
        let levels: Vec<_> = state.split('.').collect();
        if levels.contains(&"suspended") {
            self.suspended.extend(self.running.take(&activity));
            return "suspend".into();
        }
        if matches!(levels[0], "closed" | "completed") {
            self.running.remove(&activity);
            self.suspended.remove(&activity);
        }
        match levels[..] {
            [.., "running" | "inprogress"] => {
                let resumes = self.suspended.remove(&activity);
                self.running.insert(activity);
                if resumes { "resume" } else { "start" }
            }
            [.., "completed"] | [.., "completed", "success"] => "complete",
            [.., "ready"] => "schedule",
            [.., "assigned"] => "assign",
            [.., last] => last,
            [] => "",
        }
        .into()
    }
}
