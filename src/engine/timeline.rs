//! When each step took place, and which stimulus the device last got.

use crate::script::expr::Variable;
use crate::spec::{Action, ActionName};
use crate::time::{Instant, Span};
use crate::wire::MessageType;
use std::collections::BTreeMap;
use std::fmt;

/// When a step took place. A user action takes effect at some moment of an interval.
#[derive(Clone, Debug)]
pub struct Mark {
    pub earliest: Instant,
    /// Unknown until the device replies to the action, or shows its effect.
    pub latest: Option<Instant>,
    pub uncertainty: Span,
    pub what: Occasion,
}

/// What a mark is of. It displays as words that follow "after".
#[derive(Clone, Debug, PartialEq)]
pub enum Occasion {
    Start,
    Wait,
    Silence,
    /// `None` for raw octets.
    Sent(Option<MessageType>),
    Asked(ActionName, Action),
    Heard(MessageType),
}

impl fmt::Display for Occasion {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Occasion::Start => f.write_str("the start"),
            Occasion::Wait => f.write_str("the wait"),
            Occasion::Silence => f.write_str("the silence"),
            Occasion::Sent(None) => f.write_str("the tester's datagram"),
            Occasion::Sent(Some(kind)) => write!(f, "the tester's {kind}"),
            Occasion::Asked(_, action) => write!(f, "the user's {action}"),
            Occasion::Heard(kind) => write!(f, "the device's {kind}"),
        }
    }
}

impl Mark {
    pub fn point(time: Instant, uncertainty: Span, what: Occasion) -> Mark {
        Mark { earliest: time, latest: Some(time), uncertainty, what }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct MarkId(usize);

pub struct Timeline {
    marks: Vec<Mark>,
    labels: BTreeMap<Variable, MarkId>,
    /// The latest message or action, and whether the device has been seen to react to it.
    stimulus: MarkId,
    has_reacted: bool,
    reply_due: Option<(MarkId, Action)>,
    /// When the body began; `None` during the preamble.
    body: Option<Instant>,
}

impl std::ops::Index<MarkId> for Timeline {
    type Output = Mark;

    fn index(&self, id: MarkId) -> &Mark {
        &self.marks[id.0]
    }
}

impl Timeline {
    pub fn new(start: Instant) -> Timeline {
        Timeline {
            marks: vec![Mark::point(start, Span::ZERO, Occasion::Start)],
            labels: BTreeMap::new(),
            stimulus: MarkId(0),
            has_reacted: true,
            reply_due: None,
            body: None,
        }
    }

    pub fn add(&mut self, mark: Mark, label: Option<Variable>) -> MarkId {
        let id = MarkId(self.marks.len());
        if matches!(mark.what, Occasion::Sent(_) | Occasion::Asked(..)) {
            (self.stimulus, self.has_reacted) = (id, false);
        }
        self.labels.extend(label.map(|label| (label, id)));
        self.marks.push(mark);
        id
    }

    pub fn previous(&self) -> MarkId {
        MarkId(self.marks.len() - 1)
    }

    pub fn labelled(&self, label: Variable) -> Option<MarkId> {
        self.labels.get(&label).copied()
    }

    pub fn stimulus(&self) -> MarkId {
        self.stimulus
    }

    pub fn stimulus_after(&self, id: MarkId) -> Option<&Mark> {
        self.marks[id.0 + 1..].iter().find(|mark| matches!(mark.what, Occasion::Sent(_) | Occasion::Asked(..)))
    }

    /// The stimuli since the device's last message, the latest first.
    pub fn unanswered(&self) -> impl Iterator<Item = &Occasion> {
        let recent =
            self.marks.iter().rev().map(|mark| &mark.what).take_while(|what| !matches!(what, Occasion::Heard(_)));
        recent.filter(|what| matches!(what, Occasion::Sent(_) | Occasion::Asked(..)))
    }

    /// Whether the last thing that happened shows that the device was alive.
    pub fn ends_with_answer(&self) -> bool {
        self.has_reacted && matches!(self[self.previous()].what, Occasion::Heard(_))
    }

    pub fn has_reacted(&self) -> bool {
        self.has_reacted
    }

    /// Whether the latest stimulus is a user action.
    pub fn acted_last(&self) -> bool {
        matches!(self[self.stimulus].what, Occasion::Asked(..))
    }

    /// Notes that the device reacted to the latest stimulus at `time`. Gives how long that took to take effect.
    pub fn note_reaction(&mut self, time: Instant) -> Span {
        self.has_reacted = true;
        self.narrow(self.stimulus, time)
    }

    /// Notes that a step had taken effect by `time`. Gives how long that took.
    pub fn narrow(&mut self, id: MarkId, time: Instant) -> Span {
        let Mark { earliest, latest, .. } = &mut self.marks[id.0];
        *latest.insert(latest.map_or(time, |latest| latest.min(time)).max(*earliest)) - *earliest
    }

    pub fn expect_reply(&mut self, id: MarkId, action: Action) {
        self.reply_due = Some((id, action));
    }

    pub fn is_reply_due(&self) -> bool {
        self.reply_due.is_some()
    }

    pub fn take_reply_due(&mut self) -> Option<(MarkId, Action)> {
        self.reply_due.take()
    }

    pub fn begin_body(&mut self, now: Instant) {
        self.body = Some(now);
    }

    pub fn is_before_body(&self, time: Instant) -> bool {
        self.body.is_none_or(|body| time < body)
    }
}
