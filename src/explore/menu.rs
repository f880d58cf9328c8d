//! The events that each area has, and how often each is picked.

use super::moves::*;
use crate::spec::{Area, CallKind, CommencementMode, Timer};
use std::sync::LazyLock;

/// The events of an area, each with how often it is picked among the others.
pub fn menu(area: Area) -> &'static [(Event, f32)] {
    static MENUS: LazyLock<[Vec<(Event, f32)>; 5]> =
        LazyLock::new(|| [group(), private(), broadcast(), alert(), floor()]);
    &MENUS[match area {
        Area::PrivateCall => 1,
        Area::Broadcast => 2,
        Area::Alert => 3,
        Area::Floor => 4,
        _ => 0,
    }]
}

const KINDS: [CallKind; 3] = [CallKind::Basic, CallKind::ImminentPeril, CallKind::Emergency];
const CALLS: [Of; 2] = [Of::ThisCall, Of::AnotherCall];

fn waits(timers: &[Timer], others: &[Clock]) -> Vec<(Event, f32)> {
    let clocks = timers.iter().copied().map(Clock::Set).chain(others.iter().copied());
    let aims = [(Aim::JustBefore, 0.4), (Aim::JustAfter, 1.5), (Aim::PastStopped, 0.8)];
    let waits = clocks.flat_map(|clock| aims.map(|(aim, weight)| (Event::Wait(aim, clock), weight)));
    waits.chain([(Event::Pause, 0.7)]).collect()
}

fn deeds(upgrades: &[CallKind]) -> Vec<(Event, f32)> {
    let upgrades = upgrades.iter().flat_map(|kind| [(Deed::Upgrade(*kind), 1.5), (Deed::Downgrade, 1.5)]);
    let mut all: Vec<_> = [(Deed::Accept, 2.5), (Deed::Reject, 1.0), (Deed::Release, 1.5)].into();
    for upgrade in upgrades {
        if !all.contains(&upgrade) {
            all.push(upgrade);
        }
    }
    all.into_iter().map(|(deed, weight)| (Event::User(deed), weight)).collect()
}

fn group() -> Vec<(Event, f32)> {
    use {GroupEvent::*, Seniority::*, Timer::*};
    let mut own = vec![(Probe, 1.0), (ProbeOfNamesake, 0.3), (ProbeAndLeave, 0.05), (ProbeAndAnswer, 0.3)];
    own.extend([(Repeat, 1.0), (PeerAccepts, 0.5), (Stale, 1.5)]);
    for kind in KINDS {
        own.extend([(Start(kind), 0.8), (PriorityEnded(kind), 0.3)]);
        own.extend([Older, OlderWithSameId, Newer, LowerId, HigherId].map(|rank| (Rival(kind, rank), 0.25)));
        for flag in [false, true] {
            own.push((Announce { kind, confirm: flag }, 0.4));
            own.extend([false, true].map(|later| (Change { kind, same_user: flag, later }, 0.35)));
        }
    }
    own.extend(KINDS[1..].iter().flat_map(|kind| CALLS.map(|of| (End(*kind, of), 1.0))));
    let own = own.into_iter().map(|(event, weight)| (Event::Group(event), weight)).collect();
    let clocks = [Clock::Tfg2, Clock::Tfg6, Clock::Downgrade];
    [own, deeds(&KINDS[1..]), waits(&[Tfg1, Tfg3, Tfg4, Tfg5, Tfg11, Tfg12], &clocks)].concat()
}

fn private() -> Vec<(Event, f32)> {
    use {PrivateEvent::*, Timer::*};
    let mut own = vec![(SetupAgain, 1.0), (Unusable, 0.5), (Ringing, 1.0), (AcceptAck, 3.0), (Speech, 0.7)];
    own.extend([(Release, 1.0), (ReleaseAck, 2.0), (Upgrade, 1.5), (UnusableUpgrade, 0.6)]);
    for mode in [CommencementMode::Automatic, CommencementMode::Manual] {
        for kind in [CallKind::Basic, CallKind::Emergency] {
            own.extend([(Dial(mode, kind), 0.6), (Setup(mode, kind), 0.6)]);
        }
    }
    own.extend(
        CALLS
            .into_iter()
            .flat_map(|of| [(Accept(of), 3.0), (Reject(of), 1.0), (Cancel(of), 1.2), (CancelAck(of), 2.0)]),
    );
    let own = own.into_iter().map(|(event, weight)| (Event::Private(event), weight)).collect();
    [own, deeds(&[CallKind::Emergency]), waits(&[Tfp1, Tfp2, Tfp3, Tfp4, Tfp5, Tfp6, Tfp7, Tfp8, Tfp9], &[])].concat()
}

fn broadcast() -> Vec<(Event, f32)> {
    use {BroadcastEvent::*, Timer::*};
    let own = CALLS.into_iter().flat_map(|of| [Hear(of), End(of)]).chain([Start]);
    [own.map(|event| (Event::Broadcast(event), 1.2)).collect(), deeds(&[]), waits(&[Tfb1, Tfb2, Tfb3], &[])].concat()
}

fn alert() -> Vec<(Event, f32)> {
    use AlertEvent::*;
    let own = Peer::ALL.into_iter().flat_map(|peer| [Hear(peer), HearCancel(peer)]);
    let own = own.chain([Raise, Cancel, HearAck, HearCancelAck]).map(|event| (Event::Alert(event), 1.5));
    [own.collect(), waits(&[Timer::Tfe2], &Peer::ALL.map(Clock::Tfe1))].concat()
}

fn floor() -> Vec<(Event, f32)> {
    use {FloorEvent::*, Timer::*};
    let mut own =
        vec![(Press, 4.0), (LetGo, 1.5), (Withdraw, 0.7), (AskPosition, 1.0), (Taken, 0.6), (PositionRequest, 1.0)];
    own.extend(
        [Urgency::Plain, Urgency::Queueing, Urgency::Raised, Urgency::Foremost].map(|urgency| (Request(urgency), 1.0)),
    );
    for from in [Party::Arbitrator, Party::Candidate, Party::Bystander] {
        own.extend([(Speech(from), 0.6), (Release(from), 0.8)]);
        for mine in [false, true] {
            own.extend([Granted { from, mine }, Deny { from, mine }, Queued { from, mine }].map(|event| (event, 0.6)));
        }
    }
    let own = own.into_iter().map(|(event, weight)| (Event::Floor(event), weight)).collect();
    [own, waits(&[T201, T203, T204, T205, T206, T207, T230, T233], &[])].concat()
}
