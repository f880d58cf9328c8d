//! What a history is made of. A move says what to do in terms of the state that it meets, so it
//! stays meaningful when the moves before it are taken out.

use crate::random::Random;
use crate::spec::{ActionName, Area, CallKind, CommencementMode, Timer};

/// One of the peers of a history.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Peer(pub usize);

impl Peer {
    pub const ALL: [Peer; 3] = [Peer(0), Peer(1), Peer(2)];

    pub fn next(self) -> Peer {
        Peer((self.0 + 1) % Peer::ALL.len())
    }
}

/// A state machine of the device. A number is that of a group in the device file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Machine {
    Group(usize),
    Private(Peer),
    Broadcast(usize),
    Alert(usize),
    Floor,
}

impl Machine {
    pub fn area(self) -> Area {
        match self {
            Machine::Group(_) => Area::GroupCall,
            Machine::Private(_) => Area::PrivateCall,
            Machine::Broadcast(_) => Area::Broadcast,
            Machine::Alert(_) => Area::Alert,
            Machine::Floor => Area::Floor,
        }
    }
}

/// A timer that a machine runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Clock {
    Set(Timer),
    Tfg2,
    Tfg6,
    /// The implicit downgrade of the call type in force.
    Downgrade,
    Tfe1(Peer),
}

/// The moment that a wait aims at.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Aim {
    JustBefore,
    JustAfter,
    /// Past the moment at which it would have run out, had it not been stopped or restarted.
    PastStopped,
}

/// How another call of the group stands to the one that the device is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Seniority {
    Older,
    OlderWithSameId,
    Newer,
    LowerId,
    HigherId,
}

/// Whether a message is of the machine's call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Of {
    ThisCall,
    AnotherCall,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum GroupEvent {
    Start(CallKind),
    Probe,
    /// For a group whose ID is one character longer or shorter.
    ProbeOfNamesake,
    /// The user leaves before the answer is due.
    ProbeAndLeave,
    /// Another UE answers first.
    ProbeAndAnswer,
    Announce {
        kind: CallKind,
        confirm: bool,
    },
    Rival(CallKind, Seniority),
    Repeat,
    Change {
        kind: CallKind,
        same_user: bool,
        later: bool,
    },
    End(CallKind, Of),
    PeerAccepts,
    /// An announcement of a priority that has ended.
    Stale,
    PriorityEnded(CallKind),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PrivateEvent {
    Dial(CommencementMode, CallKind),
    Setup(CommencementMode, CallKind),
    SetupAgain,
    Unusable,
    Ringing,
    Accept(Of),
    Reject(Of),
    AcceptAck,
    Speech,
    Release,
    ReleaseAck,
    Upgrade,
    UnusableUpgrade,
    Cancel(Of),
    CancelAck(Of),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BroadcastEvent {
    Start,
    Hear(Of),
    End(Of),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AlertEvent {
    Raise,
    Cancel,
    Hear(Peer),
    HearCancel(Peer),
    HearAck,
    HearCancelAck,
}

/// Who sends a floor control message, as the device sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Party {
    Arbitrator,
    Candidate,
    Bystander,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Urgency {
    Plain,
    Queueing,
    /// With the Floor Indicator of a higher call type.
    Raised,
    /// With the highest floor priority.
    Foremost,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FloorEvent {
    Press,
    LetGo,
    Withdraw,
    AskPosition,
    Speech(Party),
    Taken,
    Release(Party),
    Request(Urgency),
    PositionRequest,
    Granted { from: Party, mine: bool },
    Deny { from: Party, mine: bool },
    Queued { from: Party, mine: bool },
}

/// The user actions that name no call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Deed {
    Accept,
    Reject,
    Release,
    Upgrade(CallKind),
    Downgrade,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Event {
    Group(GroupEvent),
    Private(PrivateEvent),
    Broadcast(BroadcastEvent),
    Alert(AlertEvent),
    Floor(FloorEvent),
    User(Deed),
    Wait(Aim, Clock),
    /// Long enough for the restart of a timer to show.
    Pause,
}

impl Event {
    /// The user action that it is, and the call type that it asks for.
    pub fn action(self) -> Option<(ActionName, CallKind)> {
        let name = match self {
            Event::Group(GroupEvent::Start(kind)) => return Some((ActionName::StartGroupCall, kind)),
            Event::Private(PrivateEvent::Dial(_, kind)) => return Some((ActionName::StartPrivateCall, kind)),
            Event::User(Deed::Upgrade(kind)) => return Some((ActionName::Upgrade, kind)),
            Event::User(Deed::Accept) => ActionName::Accept,
            Event::User(Deed::Reject) => ActionName::Reject,
            Event::User(Deed::Release) => ActionName::Release,
            Event::User(Deed::Downgrade) => ActionName::Downgrade,
            Event::Broadcast(BroadcastEvent::Start) => ActionName::StartBroadcast,
            Event::Alert(AlertEvent::Raise) => ActionName::RaiseAlert,
            Event::Alert(AlertEvent::Cancel) => ActionName::CancelAlert,
            Event::Floor(FloorEvent::Press) => ActionName::PttPress,
            Event::Floor(FloorEvent::LetGo) => ActionName::PttRelease,
            Event::Floor(FloorEvent::Withdraw) => ActionName::WithdrawRequest,
            Event::Floor(FloorEvent::AskPosition) => ActionName::AskQueuePosition,
            _ => return None,
        };
        Some((name, CallKind::Basic))
    }
}

/// How a new identifier follows from the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum IdChoice {
    #[default]
    Unrelated,
    LowOctet,
    HighOctet,
    TopBit,
    Least,
    Most,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum TimeChoice {
    #[default]
    Usual,
    Recent,
    /// In need of all five octets.
    Far,
}

/// The values that a move uses where it needs new ones. The default is the plainest.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Choices {
    pub peer: Peer,
    pub id: IdChoice,
    pub time: TimeChoice,
    pub large: bool,
    /// The other legal form of the message, such as one with an optional IE.
    pub variant: bool,
}

impl Choices {
    pub fn draw(random: &mut Random, with_edges: bool) -> Choices {
        use {IdChoice::*, TimeChoice::*};
        Choices {
            peer: random.pick(&Peer::ALL),
            id: random.pick(&[Unrelated, Unrelated, LowOctet, LowOctet, HighOctet, HighOctet, TopBit, Least, Most]),
            time: random.pick(&[Usual, Usual, Recent, if with_edges { Far } else { Recent }]),
            large: with_edges && random.below(4) == 0,
            variant: random.below(3) == 0,
        }
    }

    /// Whether these are the same as `needed` wherever that is not plain.
    pub fn include(self, needed: Choices) -> bool {
        let plain = Choices::default();
        (needed.id == plain.id || needed.id == self.id)
            && (needed.time == plain.time || needed.time == self.time)
            && self.large >= needed.large
            && self.variant >= needed.variant
    }

    /// These choices with one of them made plain, in each way that changes something.
    pub fn plainer(self) -> impl Iterator<Item = Choices> {
        let Choices { peer, id, time, large, variant } = Choices::default();
        let each = [
            Choices { peer, ..self },
            Choices { id, ..self },
            Choices { time, ..self },
            Choices { large, ..self },
            Choices { variant, ..self },
        ];
        each.into_iter().filter(move |plainer| *plainer != self)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Move {
    pub machine: Machine,
    pub event: Event,
    pub choices: Choices,
}
