//! Things on the tester's side that can explain an apparent failure.

use crate::time::Span;

/// A stimulus this far behind its time can upset a case in ways that no `before` foresees.
const LATE: Span = Span::millis(25);
/// While an operator takes this long, a call or its type can run out.
const SLOW_ACTION: Span = Span::secs(20);

/// The most that a stimulus has left after its time.
#[derive(Clone, Copy, Default)]
pub struct Lateness(Span);

#[derive(Default)]
pub struct Doubts {
    lateness: Lateness,
    slowest_action: Span,
    disturbance: Option<String>,
    interference: Option<String>,
}

impl Doubts {
    pub fn note_lateness(&mut self, by: Span) {
        self.lateness.0 = self.lateness.0.max(by);
    }

    pub fn lateness(&self) -> Lateness {
        self.lateness
    }

    /// Forgets the lateness since `earlier`, which has proved harmless.
    pub fn forgive(&mut self, earlier: Lateness) {
        self.lateness = earlier;
    }

    pub fn note_action_time(&mut self, taken: Span) {
        self.slowest_action = self.slowest_action.max(taken);
    }

    pub fn note_disturbance(&mut self, what: &str) {
        self.disturbance.get_or_insert_with(|| what.to_owned());
    }

    /// Notes what someone else did to the device's call, and says whether that is the first such thing.
    pub fn note_interference(&mut self, what: Option<String>) -> bool {
        let is_first = what.is_some() && self.interference.is_none();
        if is_first {
            self.interference = what;
        }
        is_first
    }

    pub fn disturbance(&self) -> Option<&str> {
        self.disturbance.as_deref()
    }

    pub fn interference(&self) -> Option<&str> {
        self.interference.as_deref()
    }

    /// What can have put the device in any state, with any values.
    pub fn upset(&self) -> Option<String> {
        self.disturbance.clone().or(self.interference.clone())
    }

    /// What can have let one of the device's timers run out.
    pub fn delay(&self) -> Option<String> {
        let (late, slow) = (self.lateness.0, self.slowest_action);
        let late = (late > LATE).then(|| format!("the tester was {late} late with a stimulus"));
        late.or((slow > SLOW_ACTION).then(|| format!("a user action took {slow}")))
    }
}
