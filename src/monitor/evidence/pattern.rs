//! What is counted for each UE, and how often loss or a user could bring it about.

use crate::spec::{Counter, Timer};
use crate::wire::MessageType;

/// One way of going wrong that a correct UE seems to show only now and then.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// No bound is known, so no number of these proves anything.
    Unbounded,
    /// A delay that is wrong for sure, unless the capture's clock stepped.
    Delay,
    Gap(MessageType, Timer),
    Copies(MessageType, Counter),
    Wait,
    ProbingCutShort,
    NoProbe,
    StuckFlag,
    MissingFlag,
    LateAnswer,
    LateReport,
    VeryLateReport,
    SameDelay,
    NeverEarly,
    NearIdentifier,
    ForeignValues,
    MovedChange,
    LateUpgrade,
    Revived,
    WrongValue(MessageType),
    WrongName(MessageType),
    Unasked(MessageType),
    Absent(MessageType),
    Unrepeated(MessageType),
    BasicInAlert,
    Unheeded(MessageType),
    Overdue(MessageType, Timer),
}

impl Pattern {
    /// The most that any loss, with any user, can give a correct UE on one occasion. docs/loss.md has the reasons.
    pub fn chance(self) -> f64 {
        use {MessageType::*, Pattern::*};
        match self {
            Unbounded => 1.0,
            Delay => 0.005,
            MissingFlag => 0.025,
            NearIdentifier | WrongName(BroadcastEnd) => 0.05,
            LateReport => 0.15,
            WrongName(_) | Overdue(..) | WrongValue(Accept) | Unasked(Accept) => 0.25,
            Copies(EmergencyEnd | ImminentPerilEnd, _) | Unasked(AlertAck) => 0.3,
            Gap(..) | Copies(..) | Wait | ProbingCutShort | SameDelay | Unheeded(_) | StuckFlag => 0.5,
            NoProbe | LateAnswer | Revived | WrongValue(_) | Unasked(_) | BasicInAlert => 0.6,
            Absent(PrivateAcceptAck | PrivateRinging) => 0.6,
            VeryLateReport | ForeignValues | MovedChange | LateUpgrade | Absent(_) | Unrepeated(_) => 0.75,
            NeverEarly => 0.85,
        }
    }

    /// Whether it is wrong only for a certain configuration.
    pub fn is_configured(self) -> bool {
        use Pattern::*;
        matches!(self, Gap(..) | Copies(..) | Wait | ProbingCutShort | BasicInAlert | Unrepeated(_) | Overdue(..))
            || matches!(
                self,
                Unasked(MessageType::AlertAck) | Absent(MessageType::BroadcastEnd | MessageType::PrivateAcceptAck)
            )
    }

    /// What follows "68 of 68".
    pub fn phrase(self) -> String {
        use {MessageType::*, Pattern::*};
        let phrase = match self {
            Gap(Probe, _) => "probe gaps",
            Gap(kind, _) => return format!("gaps between copies of {kind}"),
            Copies(kind, _) => return format!("series of {kind}"),
            Wait => "waits from the first probe to the announcement",
            Unbounded | Delay => "occasions go wrong",
            ProbingCutShort => "calls follow a probing that stopped early",
            NoProbe => "calls begin with no probe",
            StuckFlag => "announcements after its own answer to a probe have probe_response again, with no new probe",
            MissingFlag => {
                "probes of a running call are followed within 1/12 s by its announcement without probe_response"
            }
            LateAnswer => "answers come more than 1/12 s after the last probe",
            LateReport => {
                "GROUP CALL PRIORITY ENDED messages come 1/12 to 1/3 s after their cause; TFG14 is at most 1/12 s"
            }
            VeryLateReport => "GROUP CALL PRIORITY ENDED messages come late, by up to 2.5 s; TFG14 is at most 1/12 s",
            SameDelay => "answers are its own, with its usual delay; the delay must be random",
            NeverEarly => "TFG2 gaps lie beyond the first quarter of its range; of uniform draws, three in four do",
            NearIdentifier => "new identifiers lie within 256 of its last; they must be random",
            ForeignValues => "calls are first announced by it with values that nobody had announced",
            MovedChange => {
                "calls are first announced by it with another last change, though the call type has not changed"
            }
            LateUpgrade => "of its own changes to a raised call type are announced seconds late",
            Revived => "priorities that it ended are announced by it again",
            WrongValue(kind) => return format!("{kind} messages do not fit the message that they follow"),
            WrongName(kind) => return format!("{kind} messages name the wrong user"),
            Unasked(AlertAck) => "acknowledgements are for an alert that it had acknowledged within TFE1",
            Unasked(FloorRequest) => "requests for the floor of a broadcast are made as its receiver",
            Unasked(kind) => return format!("{kind} messages follow a message that does not call for one"),
            Absent(kind) => return format!("calls lack its {kind}"),
            Unrepeated(kind) => return format!("times {kind} is not repeated up to its end"),
            BasicInAlert => {
                "calls that it starts after its own alert are not emergency calls, though the alert goes on"
            }
            Unheeded(kind) => {
                return format!("calls have it answer the peer at once, and then carry on as if {kind} had not come");
            }
            Overdue(kind, timer) => return format!("{kind} messages come after {timer} has run out"),
        };
        phrase.to_owned()
    }
}

/// A bound on the chance of `count` or more in `occasions`, if none has more than `chance` whatever came before
/// (Chernoff and Hoeffding).
pub fn risk(count: u64, occasions: u64, chance: f64) -> f64 {
    let share = count as f64 / occasions.max(count).max(1) as f64;
    if share <= chance {
        return 1.0;
    }
    let term = |seen: f64, expected: f64| if seen > 0.0 { seen * (seen / expected).ln() } else { 0.0 };
    (-(occasions.max(count) as f64) * (term(share, chance) + term(1.0 - share, 1.0 - chance))).exp()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_risk_of_an_unbroken_run_is_exact_and_others_are_bounded_from_above() {
        assert!((risk(20, 20, 0.5) * 1_048_576.0 - 1.0).abs() < 1e-9);
        // 9 or more heads in 10 tosses have a chance of 11 in 1024.
        assert!((11.0 / 1024.0..0.03).contains(&risk(9, 10, 0.5)));
        assert_eq!([risk(500, 1000, 0.5), risk(0, 0, 0.5), risk(7, 7, 1.0)], [1.0; 3]);
    }
}
