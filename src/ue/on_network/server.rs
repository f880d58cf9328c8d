//! The MCPTT server as the GCS AS of TS 29.468: one group, on one MBMS bearer for as long as its call lasts.

use crate::spec::{Action, CallKind, CallKind::*};
use crate::ue::machine::{Context, Event, Machine, Timers};
use crate::wire::on_network::{Arp, BearerId, mb2};
use crate::wire::{Ie, Message, MessageType, MessageType::*, Text, Value};

const HOST: &str = "gcs-as.example.org";
/// The QCI of mission-critical voice, and a bit rate that AMR-WB fits in.
const QCI: u32 = 65;
const BITRATE: u32 = 64_000;
/// One area, with the code 1.
const SERVICE_AREA: [u8; 3] = [0, 0, 1];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Bearer {
    #[default]
    None,
    /// The activation is out, with this ARP.
    Asked(Arp),
    Active(BearerId, Arp),
}

#[derive(Clone, Default)]
pub struct Server {
    /// The BM-SC's realm, once the capabilities are exchanged.
    realm: Option<Text>,
    pub call: Option<CallKind>,
    pub bearer: Bearer,
    pub sessions: u32,
    pub timers: Timers<()>,
}

impl Machine for Server {
    type Timer = ();

    fn handle(&mut self, event: &Event<()>, cx: &mut Context) {
        match event {
            Event::Connected => {
                *self = Server::default();
                cx.say(Server::message(Cer, cx));
            }
            Event::User(action) => self.act(action),
            Event::Message(received) => self.receive(&received.message, cx),
            _ => {}
        }
        self.align(cx);
    }

    fn timers(&mut self) -> &mut Timers<()> {
        &mut self.timers
    }
}

impl Server {
    pub fn arp_for(kind: CallKind, cx: &Context) -> Arp {
        cx.device.on_network.arps.get(&kind).copied().unwrap_or(match kind {
            Basic => Arp::new(9, 1, 0),
            ImminentPeril => Arp::new(5, 0, 0),
            Emergency => Arp::new(2, 0, 1),
        })
    }

    pub fn message(kind: MessageType, cx: &Context) -> Message {
        mb2::opening(kind, HOST, cx.device.address)
    }

    fn act(&mut self, action: &Action) {
        self.call = match (self.call, action) {
            (_, Action::Reset | Action::Release) => None,
            (None, Action::StartGroupCall { call_type, .. }) => Some(*call_type),
            // An emergency is never stepped down to an imminent peril.
            (Some(Basic | ImminentPeril), Action::Upgrade { call_type: kind @ (Emergency | ImminentPeril) }) => {
                Some(*kind)
            }
            (Some(_), Action::Downgrade) => Some(Basic),
            (call, _) => call,
        };
    }

    fn receive(&mut self, message: &Message, cx: &mut Context) {
        match (message.kind, self.bearer, BearerId::of(&message.ies)) {
            (Cea, ..) => self.realm = message.ies.text(Ie::OriginRealm).cloned(),
            (Dwr, ..) => {
                let ids = [Ie::HopByHop, Ie::EndToEnd].into_iter();
                cx.say(ids.fold(Server::message(Dwa, cx), |answer, ie| answer.with_some(ie, message.get(ie).cloned())));
            }
            (Gaa, Bearer::Asked(arp), Some(id)) if message.get(Ie::SessionId) == Some(&self.session()) => {
                self.bearer = Bearer::Active(id, arp)
            }
            _ => {}
        }
    }

    /// Brings the bearer into line with the call.
    fn align(&mut self, cx: &mut Context) {
        match (self.call.map(|kind| Server::arp_for(kind, cx)), self.bearer) {
            (Some(arp), Bearer::None) if self.realm.is_some() => {
                let activation = self.activation(arp, cx);
                cx.say(activation);
                self.bearer = Bearer::Asked(arp);
            }
            (Some(arp), Bearer::Active(_, old)) if arp != old => self.modify(arp, cx),
            (None, Bearer::Active(..)) => {
                let deactivation = self.request(GarDeactivate, cx);
                cx.say(deactivation);
                self.bearer = Bearer::None;
            }
            _ => {}
        }
    }

    pub fn activation(&mut self, arp: Arp, cx: &Context) -> Message {
        let request = with_qos(self.request(GarActivate, cx), arp).with_some(Ie::Tmgi, cx.device.on_network.tmgi);
        request.with(Ie::ServiceArea, Value::Octets(Text(SERVICE_AREA[..].into())))
    }

    pub fn modify(&mut self, arp: Arp, cx: &mut Context) {
        if let Bearer::Active(id, _) = self.bearer {
            let request = self.request(GarModify, cx);
            cx.say(with_qos(request, arp));
            self.bearer = Bearer::Active(id, arp);
        }
    }

    fn session(&self) -> Value {
        format!("{HOST};1;{}", self.sessions).as_str().into()
    }

    /// A GAR. A modify or a deactivation names the active bearer.
    pub fn request(&mut self, kind: MessageType, cx: &Context) -> Message {
        self.sessions += 1;
        let mut request = Server::message(kind, cx)
            .with(Ie::SessionId, self.session())
            .with_some(Ie::DestinationRealm, self.realm.clone());
        if let (Bearer::Active(id, _), GarModify | GarDeactivate) = (self.bearer, kind) {
            id.ies().into_iter().for_each(|(ie, value)| request.ies.set(ie, value));
        }
        request
    }
}

fn with_qos(request: Message, arp: Arp) -> Message {
    request.with(Ie::Qci, QCI).with(Ie::MaxBitrate, BITRATE).with(Ie::GuaranteedBitrate, BITRATE).with(Ie::Arp, arp)
}
