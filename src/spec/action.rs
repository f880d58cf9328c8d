//! What a user can ask of a device, in the form the control channel carries.

use super::Settings;
use crate::text::{Named, named_enum};
use crate::wire::CallType;
use serde::{Deserialize, Serialize};
use std::{fmt, net::IpAddr};

named_enum! {
    /// The type of call that a user asks for.
    #[derive(Default)]
    pub enum CallKind: "call type" {
        #[default]
        Basic = "basic",
        Emergency = "emergency",
        ImminentPeril = "imminent_peril",
    }
}

impl CallKind {
    pub(crate) fn group_call_type(self) -> CallType {
        match self {
            CallKind::Basic => CallType::Basic,
            CallKind::Emergency => CallType::Emergency,
            CallKind::ImminentPeril => CallType::ImminentPeril,
        }
    }

    pub(crate) fn of(call_type: CallType) -> Option<CallKind> {
        match call_type {
            CallType::Basic | CallType::Private => Some(CallKind::Basic),
            CallType::Emergency | CallType::EmergencyPrivate => Some(CallKind::Emergency),
            CallType::ImminentPeril => Some(CallKind::ImminentPeril),
            _ => None,
        }
    }
}

named_enum! {
    /// Whether a private call is set up with or without its callee's doing.
    #[derive(Default)]
    pub enum CommencementMode: "commencement mode" {
        #[default]
        Automatic = "automatic",
        Manual = "manual",
    }
}

impl CommencementMode {
    pub(crate) fn right(self) -> Right {
        match self {
            CommencementMode::Automatic => Right::AutomaticCommencement,
            CommencementMode::Manual => Right::ManualCommencement,
        }
    }
}

named_enum! {
    /// Something that a user profile may withhold.
    pub enum Right: "right" {
        EmergencyCall = "emergency-call",
        ImminentPerilCall = "imminent-peril-call",
        EmergencyUpgrade = "emergency-upgrade",
        ImminentPerilUpgrade = "imminent-peril-upgrade",
        DowngradeOthers = "downgrade-others",
        PrivateCall = "private-call",
        EmergencyPrivateCall = "emergency-private-call",
        RaiseAlert = "raise-alert",
        CancelAlert = "cancel-alert",
        EndOthersEmergency = "end-others-emergency",
        EndOthersImminentPeril = "end-others-imminent-peril",
        EndOthersPrivateEmergency = "end-others-private-emergency",
        AutomaticCommencement = "automatic-commencement",
        ManualCommencement = "manual-commencement",
    }
}

impl Right {
    /// The rights that a user profile holds one by one. `downgrade-others` stands for three of them.
    pub fn parts(self) -> impl Iterator<Item = Right> {
        use Right::*;
        let is_part = move |part: &Right| match self {
            DowngradeOthers => matches!(part, EndOthersEmergency | EndOthersImminentPeril | EndOthersPrivateEmergency),
            whole => whole == *part,
        };
        Right::ALL.iter().copied().filter(is_part)
    }
}

named_enum! {
    /// The actions that a case can ask for.
    pub enum ActionName: "action" {
        Reset = "reset",
        StartGroupCall = "start_group_call",
        Upgrade = "upgrade",
        Downgrade = "downgrade",
        Accept = "accept",
        Reject = "reject",
        Release = "release",
        StartPrivateCall = "start_private_call",
        StartBroadcast = "start_broadcast",
        RaiseAlert = "raise_alert",
        CancelAlert = "cancel_alert",
        PttPress = "ptt_press",
        PttRelease = "ptt_release",
        AskQueuePosition = "ask_queue_position",
        WithdrawRequest = "withdraw_request",
        StartWithAlert = "start_with_alert",
        UpgradeWithAlert = "upgrade_with_alert",
        DowngradeWithAlert = "downgrade_with_alert",
    }
}

/// What the tester asks of a device's user or its controls.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "action", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Action {
    /// Go back to idle and to the device file's settings.
    Reset,
    /// Change these settings until the next reset.
    Configure(Settings),
    /// Start or join a group call.
    StartGroupCall {
        /// The group's ID.
        group: String,
        /// The type of call.
        #[serde(default)]
        call_type: CallKind,
    },
    /// Raise the type of the running call.
    Upgrade {
        /// The type of call.
        call_type: CallKind,
    },
    /// End the call's emergency or imminent peril.
    Downgrade,
    /// Accept the incoming call.
    Accept,
    /// Reject the incoming call.
    Reject,
    /// Leave the call.
    Release,
    /// Call one user.
    StartPrivateCall {
        /// The user's ID.
        callee: String,
        /// Where that user is.
        address: IpAddr,
        /// Whether the callee has to accept the call.
        #[serde(default)]
        commencement: CommencementMode,
        /// The type of call.
        #[serde(default)]
        call_type: CallKind,
    },
    /// Start a broadcast call.
    StartBroadcast {
        /// The group's ID.
        group: String,
    },
    /// Raise an emergency alert.
    RaiseAlert {
        /// The group's ID.
        group: String,
    },
    /// Cancel the emergency alert.
    CancelAlert {
        /// The group's ID.
        group: String,
    },
    /// Press the talk button.
    PttPress,
    /// Let go of the talk button.
    PttRelease,
    /// Ask for the place in the queue for the floor.
    AskQueuePosition,
    /// Withdraw the queued request for the floor.
    WithdrawRequest,
    // On-network, an emergency can carry an alert. These are actions and not flags, because an adapter
    // would ignore a flag that it does not know, and the device would be blamed.
    /// On-network: start an emergency call with an alert.
    StartWithAlert {
        /// The group's ID.
        group: String,
    },
    /// On-network: upgrade to an emergency, with an alert.
    UpgradeWithAlert,
    /// On-network: end the emergency and the alert.
    DowngradeWithAlert,
}

impl Action {
    /// The action of this name, with those of the other arguments that it takes.
    pub(crate) fn new(
        name: ActionName,
        call_type: CallKind,
        commencement: CommencementMode,
        group: String,
        (callee, address): (String, IpAddr),
    ) -> Action {
        match name {
            ActionName::Reset => Action::Reset,
            ActionName::StartGroupCall => Action::StartGroupCall { group, call_type },
            ActionName::Upgrade => Action::Upgrade { call_type },
            ActionName::Downgrade => Action::Downgrade,
            ActionName::Accept => Action::Accept,
            ActionName::Reject => Action::Reject,
            ActionName::Release => Action::Release,
            ActionName::StartPrivateCall => Action::StartPrivateCall { callee, address, commencement, call_type },
            ActionName::StartBroadcast => Action::StartBroadcast { group },
            ActionName::RaiseAlert => Action::RaiseAlert { group },
            ActionName::CancelAlert => Action::CancelAlert { group },
            ActionName::PttPress => Action::PttPress,
            ActionName::PttRelease => Action::PttRelease,
            ActionName::AskQueuePosition => Action::AskQueuePosition,
            ActionName::WithdrawRequest => Action::WithdrawRequest,
            ActionName::StartWithAlert => Action::StartWithAlert { group },
            ActionName::UpgradeWithAlert => Action::UpgradeWithAlert,
            ActionName::DowngradeWithAlert => Action::DowngradeWithAlert,
        }
    }

    /// The kind of group call that it starts or upgrades to.
    pub(crate) fn call_kind(&self) -> Option<CallKind> {
        match self {
            Action::StartGroupCall { call_type, .. } | Action::Upgrade { call_type } => Some(*call_type),
            Action::StartWithAlert { .. } | Action::UpgradeWithAlert => Some(CallKind::Emergency),
            _ => None,
        }
    }

    /// The right without which a device need not carry the action out.
    pub(crate) fn right(name: ActionName, kind: CallKind) -> Option<Right> {
        match (name, kind) {
            (ActionName::StartGroupCall, CallKind::Emergency) => Some(Right::EmergencyCall),
            (ActionName::StartGroupCall, CallKind::ImminentPeril) => Some(Right::ImminentPerilCall),
            (ActionName::Upgrade, CallKind::Emergency) => Some(Right::EmergencyUpgrade),
            (ActionName::Upgrade, CallKind::ImminentPeril) => Some(Right::ImminentPerilUpgrade),
            (ActionName::StartPrivateCall, CallKind::Emergency) => Some(Right::EmergencyPrivateCall),
            (ActionName::StartPrivateCall, _) => Some(Right::PrivateCall),
            (ActionName::RaiseAlert | ActionName::StartWithAlert | ActionName::UpgradeWithAlert, _) => {
                Some(Right::RaiseAlert)
            }
            (ActionName::CancelAlert | ActionName::DowngradeWithAlert, _) => Some(Right::CancelAlert),
            _ => None,
        }
    }
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let json = serde_json::to_value(self).map_err(|_| fmt::Error)?;
        f.write_str(json["action"].as_str().unwrap_or_default())?;
        match json["call_type"].as_str() {
            Some(call_type) => write!(f, " ({call_type})"),
            None => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::spec::{Counter, Reply, Switch, Timer};
    use crate::time::Span;

    #[track_caller]
    fn both_ways<T: Serialize + for<'a> Deserialize<'a> + PartialEq + fmt::Debug>(value: T, line: &str) {
        assert_eq!(serde_json::to_string(&value).unwrap(), line);
        assert_eq!(serde_json::from_str::<T>(line).unwrap(), value);
    }

    #[test]
    fn requests_have_the_documented_form() {
        both_ways(Action::Reset, r#"{"action":"reset"}"#);
        both_ways(
            Action::StartGroupCall { group: "sip:g@x".into(), call_type: CallKind::ImminentPeril },
            r#"{"action":"start_group_call","group":"sip:g@x","call_type":"imminent_peril"}"#,
        );
        let settings = Settings {
            timers: [(Timer::Tfg1, Span::millis(150)), (Timer::Tfg3, Span::micros(2500))].into(),
            counters: [(Counter::Cfg11, 3)].into(),
            switches: [(Switch::ConfirmMode, false)].into(),
        };
        both_ways(
            Action::Configure(settings),
            r#"{"action":"configure","timers_ms":{"TFG1":150,"TFG3":2.5},"counters":{"CFG11":3},"confirm_mode":false}"#,
        );
    }

    #[test]
    fn replies_have_the_documented_form() {
        both_ways(Reply::Done, r#"{"ok":true}"#);
        both_ways(Reply::Unsupported, r#"{"ok":false,"unsupported":true}"#);
        both_ways(Reply::Failed("busy".into()), r#"{"ok":false,"error":"busy"}"#);
        let rounded = Settings { timers: [(Timer::Tfg5, Span::SECOND)].into(), ..Settings::default() };
        both_ways(Reply::Set(rounded), r#"{"ok":true,"timers_ms":{"TFG5":1000}}"#);
    }

    #[test]
    fn a_reply_may_say_more_than_is_known_but_not_something_unreadable() {
        let read = |line| serde_json::from_str::<Reply>(line).unwrap();
        assert_eq!(read(r#"{"ok":true,"id":7,"timers_ms":{"TFG2":5},"counters":null}"#), Reply::Done);
        assert!(
            matches!(read(r#"{"ok":true,"timers_ms":{"TFG5":"1 s"}}"#), Reply::Failed(why) if why.contains("TFG5"))
        );
    }
}
