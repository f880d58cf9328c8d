//! Actions in words, for a person at the device.

use crate::spec::{Action, CallKind, CommencementMode};
use crate::text::{inert, joined};

/// What to ask an operator for; `None` for what is not asked of a person.
pub fn instruction(action: &Action, is_in_case: bool) -> Option<String> {
    let kind = |kind: &CallKind| match kind {
        CallKind::Basic => "an ordinary",
        CallKind::Emergency => "an emergency",
        CallKind::ImminentPeril => "an imminent peril",
    };
    let words = match action {
        // Between cases the tester does without a reset, which takes a person long.
        Action::Reset if is_in_case => "Switch the device off and on again, and wait until it is ready".to_owned(),
        Action::Reset | Action::Configure(_) => return None,
        Action::StartGroupCall { group, call_type } => {
            format!("Start {} group call to {group}", kind(call_type))
        }
        Action::Upgrade { call_type } => format!("Upgrade the call to {} call", kind(call_type)),
        Action::Downgrade => "Cancel the call's emergency or imminent peril, if it has one".to_owned(),
        Action::Accept => "Accept the incoming call, if one is shown".to_owned(),
        Action::Reject => "Reject the incoming call, if one is shown".to_owned(),
        Action::Release => "Leave the call, if the device is in one".to_owned(),
        Action::StartPrivateCall { callee, address, commencement, call_type } => {
            let mode = if *commencement == CommencementMode::Manual { "manual" } else { "automatic" };
            joined(
                [format!("Start {} private call to {callee} at {address}", kind(call_type)), format!("{mode} answer")],
                ", with ",
            )
        }
        Action::StartBroadcast { group } => format!("Start a broadcast call to {group}"),
        Action::RaiseAlert { group } => format!("Raise an emergency alert to {group}"),
        Action::CancelAlert { group } => format!("Cancel the emergency alert to {group}, if there is one"),
        Action::StartWithAlert { group } => {
            format!("Start an emergency group call to {group}, with an emergency alert")
        }
        Action::UpgradeWithAlert => "Upgrade the call to an emergency call, with an emergency alert".to_owned(),
        Action::DowngradeWithAlert => "Cancel the call's emergency and the emergency alert in one step".to_owned(),
        Action::PttPress => "Press the talk button and keep it down".to_owned(),
        Action::PttRelease => "Let go of the talk button".to_owned(),
        Action::AskQueuePosition => "Ask for your place in the queue for the floor".to_owned(),
        Action::WithdrawRequest => "Withdraw your queued request for the floor".to_owned(),
    };
    Some(inert(&words).into_owned())
}
