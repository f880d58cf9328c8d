//! The proof of life. Silence shows nothing of a dead device, so a case that ends in silence goes on until
//! the device has reacted to something.

use super::blame::IN_PREAMBLE;
use super::input::Arrived;
use super::log::{Happening, Role};
use super::outcome::{Deviation, Rules, Sign, Symptom};
use super::run::Run;
use super::signalling::{Life, conduct};
use super::stop::{Flow, Stop, explained};
use super::timeline::Occasion;
use crate::spec::{Action, Reply, Requirement, Severity};
use crate::text::joined;
use crate::time::{Instant, Span};
use crate::wire::Message;

/// So many earlier stimuli are named with a crash.
const MOST_SUSPECTS: usize = 4;

impl Run<'_> {
    /// The ending of the case, once it is known whether the device is still there.
    pub fn check_life(&mut self, ending: Flow) -> Flow {
        let is_silent = match &ending {
            Err(Stop::Crashed(detail)) => {
                let delay = self.now - self.timeline[self.timeline.stimulus()].earliest;
                let mut crash = self.crash(&format!("crashed{}", explained(detail)), None);
                crash.notes.insert(0, format!("the tester learned of it {delay} after that stimulus"));
                return Err(crash.into());
            }
            _ if self.conditions.rules == Rules::First => false,
            // One history of a search. The next shows whether the device is still there.
            _ if self.case.sources.is_empty() => false,
            Ok(()) => !self.timeline.ends_with_answer(),
            Err(Stop::Deviation(deviation)) => {
                deviation.symptom.as_ref().is_some_and(|seen| seen.sign == Sign::Missing)
            }
            Err(Stop::Inconclusive(_)) => !self.timeline.has_reacted(),
            Err(Stop::Skipped(_) | Stop::Error(_)) => false,
        };
        if !is_silent {
            return ending;
        }
        let (life, stimulus) = (self.seek_life(ending.is_ok()), self.stimulus().clone());
        match (life, ending) {
            (Err(Stop::Crashed(detail)), ending) => {
                Err(self.crash(&format!("crashed{}", explained(&detail)), ending.err()).into())
            }
            (Ok(Life::AfterReset), ending) if self.doubts.disturbance().is_none() => {
                Err(self.crash("crashed or hung: it reacted again only after `reset`", ending.err()).into())
            }
            (Ok(Life::Silent | Life::AfterReset), Ok(())) => Err(Stop::Inconclusive(format!(
                "the device did not react after {stimulus}, so its silence shows nothing"
            ))),
            (Ok(Life::Unaskable), Ok(())) => {
                self.score
                    .add_note("the case ends in silence, and this bench has no way to show that the device was alive");
                Ok(())
            }
            (Err(stop), Ok(())) => Err(stop),
            (_, ending) => ending,
        }
    }

    fn seek_life(&mut self, would_pass: bool) -> Flow<Life> {
        if self.timeline.take_reply_due().is_some() {
            self.reply_aside()?;
        }
        conduct(self.device).seek_life(self, would_pass)
    }

    /// A crash is the device's own failure wherever it comes. What the steps missed is only its symptom.
    fn crash(&mut self, what: &str, symptom: Option<Stop>) -> Deviation {
        let (message, after) = match self.stimulus() {
            Occasion::Start => (None, "before any stimulus".to_owned()),
            stimulus @ Occasion::Sent(kind) => (*kind, format!("after {stimulus}")),
            stimulus => (None, format!("after {stimulus}")),
        };
        let text = format!("{after}, the device {what}");
        let mut crash = Deviation::new(Requirement::KeepsRunning, self.case.profile, Severity::Fail, text);
        (crash.symptom, crash.frame) = (Some(Symptom::of(Sign::Crash, message)), self.journal.last_stimulus_frame());
        let earlier = joined(self.timeline.unanswered().skip(1).take(MOST_SUSPECTS), ", ");
        if !earlier.is_empty() {
            crash.notes.push(format!("these came before it and drew no message either, the latest first: {earlier}"));
        }
        match symptom {
            Some(Stop::Deviation(missed)) => crash.notes.push(format!("it showed as: {}", missed.text)),
            Some(Stop::Inconclusive(reason)) => crash.notes.push(format!("it showed as: {reason}")),
            _ => {}
        }
        crash.notes.extend(self.in_preamble(self.now).then(|| IN_PREAMBLE.to_owned()));
        crash
    }

    /// An operator is given no extra work.
    pub fn can_ask_aside(&self) -> bool {
        !self.conditions.is_by_hand
    }

    pub fn ask_aside(&mut self, action: Action) -> Flow<Reply> {
        let time = self.link.request(&action)?;
        self.journal.record(time, Happening::Asked(action), Role::ProofOfLife)?;
        self.now = self.now.max(time);
        self.reply_aside()
    }

    fn reply_aside(&mut self) -> Flow<Reply> {
        loop {
            match self.receive(Instant::NEVER, Role::ProofOfLife)? {
                Some(Arrived::Reply(_, reply)) => return Ok(reply),
                Some(_) => {}
                None => return Err(Stop::Error("the device's reply did not come".to_owned())),
            }
        }
    }

    /// Waits for a message that `is_sign` of life, among all that have come from `since` on.
    /// It is `None` for a datagram that is no message.
    pub fn await_sign(
        &mut self,
        since: Instant,
        length: Span,
        is_sign: impl Fn(Option<&Message>, Instant) -> bool,
    ) -> Flow<bool> {
        let (deadline, device) = (self.now + length, self.device);
        let shows = |what: &Happening| match what {
            Happening::Received(stamped) if stamped.datagram.time >= since => {
                device.decode(&stamped.datagram).iter().any(|decoded| is_sign(decoded.message(), stamped.datagram.time))
            }
            _ => false,
        };
        let mut recent = self.journal.entries().iter().rev().take_while(|entry| !matches!(entry.role, Role::Step(_)));
        let mut is_shown = recent.any(|entry| matches!(entry.role, Role::ProofOfLife) && shows(&entry.what));
        while !is_shown && let Some(arrived) = self.receive(deadline, Role::ProofOfLife)? {
            is_shown = matches!(arrived, Arrived::Datagram(_, stamped) if shows(&Happening::Received(stamped.clone())));
        }
        Ok(is_shown)
    }
}
