//! What the users of a trial do.

use crate::random::Random;
use crate::spec::{Action, CallKind, CommencementMode, Device, Timer};
use crate::time::Span;

/// Actions, each with its time from now.
pub type Errand = Vec<(Span, Action)>;

fn between(random: &mut Random, least: i64, most: i64) -> Span {
    random.span(Span::millis(least), Span::millis(most))
}

/// `reset` stands for switching the device off, and it stays off for this long.
pub fn time_off(device: &Device) -> Span {
    device.settings.timer(Timer::Tfg5).unwrap_or_default() + Span::secs(2)
}

/// One thing that a user sets out to do. Nobody waits for a turn, so errands overlap and some come to nothing.
/// In a `long_call` they keep to one group call, which they join late and raise now and then.
pub fn errand(own: &Device, peer: &Device, long_call: bool, random: &mut Random) -> Errand {
    let group = if !long_call && random.below(4) == 0 { &own.other_groups[0] } else { &own.group }.id.clone();
    let raised = random.pick(&[CallKind::Emergency, CallKind::Emergency, CallKind::ImminentPeril]);
    let call_type = if random.below(6) == 0 { raised } else { CallKind::Basic };
    let (now, call) = (Span::ZERO, Action::StartGroupCall { group: group.clone(), call_type });
    let (soon, later) = (between(random, 300, 6000), between(random, 6000, 45_000));
    match if long_call { random.pick(&[0, 0, 0, 18, 18, 42]) } else { random.below(43) } {
        0..=9 => vec![(now, call)],
        10 => {
            let released = between(random, 60, 140);
            vec![(now, call.clone()), (released, Action::Release), (released + between(random, 60, 900), call)]
        }
        11..=16 => vec![(now, Action::Release)],
        17 => vec![(now, Action::Release), (soon, call)],
        18..=23 => vec![(now, Action::Upgrade { call_type: raised }), (later, Action::Downgrade)],
        24 => vec![(now, Action::Upgrade { call_type: raised }), (soon, Action::Downgrade)],
        25 => vec![(now, Action::Upgrade { call_type: raised })],
        26 => vec![(now, Action::Downgrade), (soon, Action::Upgrade { call_type: raised })],
        27..=30 => {
            let commencement = random.pick(&[CommencementMode::Automatic, CommencementMode::Manual]);
            let (callee, address) = (peer.user_id.clone(), peer.address);
            vec![(now, Action::StartPrivateCall { callee, address, commencement, call_type }), (later, Action::Release)]
        }
        31 | 32 => vec![(now, Action::StartBroadcast { group }), (later, Action::Release)],
        33 | 34 => {
            let length = random.pick(&[soon, later, later]);
            vec![(now, Action::RaiseAlert { group: group.clone() }), (length, Action::CancelAlert { group })]
        }
        35..=37 => vec![(now, Action::PttPress), (between(random, 60, 1500), Action::PttRelease)],
        38 | 39 => vec![(now, Action::Accept)],
        _ => vec![(now, Action::Reset), (time_off(own) + between(random, 0, 3000), call)],
    }
}

/// What a user does when the device rings.
pub fn answer(random: &mut Random) -> Errand {
    let action = random.pick(&[Some(&Action::Accept), Some(&Action::Accept), Some(&Action::Reject), None]);
    action.map(|action| (between(random, 400, 8000), action.clone())).into_iter().collect()
}

/// Talking is kept short, because speech is most of a simulation's work.
pub fn finish_talking(random: &mut Random) -> Errand {
    vec![(between(random, 200, 900), Action::PttRelease)]
}
