//! The MCPTT client in on-demand group calls: TS 24.379 4.6.1, 4.6.4 and 10.1.

use crate::spec::{Action, ActionName, CallKind, CallKind::*, Right};
use crate::ue::machine::{Context, Event, Machine, Timers};
use crate::wire::on_network::{FEATURE_TAG, ICSI, ICSI_TAG};
use crate::wire::{Ie, Message, MessageType, MessageType::*, Text, Value};

const CLIENT_ID: &str = "urn:uuid:6d637874-6573-4400-8000-000000000001";
const LOCATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\r\n\
    <location-info xmlns=\"urn:3gpp:ns:mcpttLocationInfo:1.0\"><Report ReportType=\"Emergency\"/></location-info>\r\n";

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum State {
    #[default]
    Idle,
    /// The INVITE is out, and asks for this kind of call.
    Calling(CallKind),
    InCall,
    /// A re-INVITE is out, and asks for this kind of call.
    Changing(CallKind),
}

#[derive(Clone, Default)]
pub struct Client {
    pub state: State,
    pub group: String,
    /// What the client knows of the group: its MEG and MIG states in one.
    pub in_progress: CallKind,
    /// The user's own emergency state.
    pub is_in_emergency: bool,
    pub sdp: Text,
    timers: Timers<()>,
}

impl Machine for Client {
    type Timer = ();

    fn handle(&mut self, event: &Event<()>, cx: &mut Context) {
        match event {
            Event::Connected => self.register(cx),
            Event::User(action) => self.act(action, cx),
            Event::Message(received) if received.message.kind == SipResponse => {
                self.take_response(&received.message, cx)
            }
            Event::Message(received) => self.take_request(&received.message, cx),
            _ => {}
        }
    }

    fn timers(&mut self) -> &mut Timers<()> {
        &mut self.timers
    }
}

fn with_tags(kind: MessageType) -> Message {
    Message::new(kind).with(Ie::ContactTags, format!("{FEATURE_TAG}, {ICSI_TAG}={ICSI}").as_str())
}

pub fn priority(kind: CallKind, cx: &Context) -> Option<Value> {
    cx.device.on_network.priorities.get(&kind).map(|priority| priority.to_string().as_str().into())
}

impl Client {
    fn register(&self, cx: &mut Context) {
        let domain = cx.device.user_id.rsplit('@').next().unwrap_or_default();
        cx.say(with_tags(SipRegister).with(Ie::RequestUri, format!("sip:{domain}").as_str()));
    }

    fn act(&mut self, action: &Action, cx: &mut Context) {
        let with_alert =
            matches!(action, Action::StartWithAlert { .. } | Action::UpgradeWithAlert | Action::DowngradeWithAlert);
        match (self.state, action, action.call_kind().unwrap_or_default()) {
            (_, Action::Reset, _) => {
                *self = Client::default();
                self.register(cx);
            }
            (_, Action::CancelAlert { .. }, _) => self.is_in_emergency = false,
            (State::Idle, Action::StartGroupCall { group, .. } | Action::StartWithAlert { group }, kind) => {
                let kind = if self.is_in_emergency { Emergency } else { kind };
                if cx.may(ActionName::StartGroupCall, kind) {
                    self.call(group, kind, with_alert, cx);
                }
            }
            (State::InCall, Action::Upgrade { .. } | Action::UpgradeWithAlert, kind) => {
                let is_higher = kind.group_call_type().rank() > self.in_progress.group_call_type().rank();
                if is_higher && cx.may(ActionName::Upgrade, kind) {
                    let request = self.asking(SipReInvite, kind, with_alert, cx);
                    self.change(request, kind, cx);
                }
            }
            (State::InCall, Action::Downgrade | Action::DowngradeWithAlert, _) => {
                let indicator = match self.in_progress {
                    Emergency if self.is_in_emergency || cx.device.has_right(Right::EndOthersEmergency) => {
                        Ie::EmergencyInd
                    }
                    ImminentPeril => Ie::ImminentPerilInd,
                    Emergency | Basic => return,
                };
                let request = self
                    .offering(SipReInvite)
                    .with(indicator, false)
                    .with_some(Ie::ResourcePriority, priority(Basic, cx));
                self.change(
                    request.with_some(Ie::AlertInd, (with_alert && indicator == Ie::EmergencyInd).then_some(false)),
                    Basic,
                    cx,
                );
            }
            (State::InCall | State::Changing(_), Action::Release, _) => self.leave(cx),
            _ => {}
        }
    }

    pub fn leave(&mut self, cx: &mut Context) {
        self.state = State::Idle;
        cx.say(Message::new(SipBye));
    }

    pub fn offering(&self, kind: MessageType) -> Message {
        with_tags(kind).with(Ie::Sdp, self.sdp.clone())
    }

    /// A request with the indicators and the priority of this kind of call.
    pub fn asking(&mut self, request: MessageType, kind: CallKind, with_alert: bool, cx: &Context) -> Message {
        self.is_in_emergency |= kind == Emergency;
        let request = self.offering(request);
        let location = with_alert.then(|| Value::Octets(LOCATION.into()));
        match kind {
            Basic => request
                .with_some(Ie::ResourcePriority, priority(Emergency, cx).filter(|_| self.in_progress == Emergency)),
            Emergency => {
                (request.with(Ie::EmergencyInd, true).with(Ie::AlertInd, with_alert).with_some(Ie::Location, location))
                    .with_some(Ie::ResourcePriority, priority(kind, cx))
            }
            ImminentPeril => {
                request.with(Ie::ImminentPerilInd, true).with_some(Ie::ResourcePriority, priority(kind, cx))
            }
        }
    }

    fn call(&mut self, group: &str, kind: CallKind, with_alert: bool, cx: &mut Context) {
        if self.group != group {
            (self.group, self.in_progress) = (group.to_owned(), Basic);
        }
        (self.state, self.sdp) = (State::Calling(kind), cx.new_sdp(cx.device.address, None));
        let on_network = &cx.device.on_network;
        let accepted = format!("{FEATURE_TAG};require;explicit, {ICSI_TAG}={ICSI};require;explicit");
        let invite = (self.asking(SipInvite, kind, with_alert, cx))
            .with(Ie::RequestUri, on_network.psi.as_deref().unwrap_or("sip:mcptt@mcxtest.invalid"))
            .with(Ie::AcceptContact, accepted.as_str())
            .with(Ie::PreferredService, ICSI)
            .with(Ie::SessionType, if on_network.chat_group.as_deref() == Some(group) { "chat" } else { "prearranged" })
            .with(Ie::McpttRequestUri, group)
            .with(Ie::ClientId, CLIENT_ID);
        cx.say(invite);
    }

    pub fn change(&mut self, request: Message, to: CallKind, cx: &mut Context) {
        self.state = State::Changing(to);
        cx.say(request);
    }

    fn take_response(&mut self, response: &Message, cx: &mut Context) {
        if response.get(Ie::Method) != Some(&SipInvite.method().into()) {
            return;
        }
        cx.say(Message::new(SipAck));
        let is_granted = response.ies.number(Ie::Status) < Some(300);
        match (self.state, is_granted) {
            (State::Calling(Basic), true) | (State::Changing(_), false) => self.state = State::InCall,
            (State::Calling(kind) | State::Changing(kind), true) => {
                (self.state, self.in_progress) = (State::InCall, kind);
                self.is_in_emergency &= kind == Emergency;
            }
            (State::Calling(_), false) => self.state = State::Idle,
            (State::Idle | State::InCall, _) => {}
        }
    }

    fn take_request(&mut self, request: &Message, cx: &mut Context) {
        let status = match (request.kind, self.state) {
            (SipReInvite | SipInfo | SipBye, State::Idle) => 481,
            (SipReInvite | SipInfo, _) => {
                self.in_progress = request.raises().and_then(CallKind::of).unwrap_or(self.in_progress);
                200
            }
            (SipBye, _) => {
                self.state = State::Idle;
                200
            }
            _ => 200,
        };
        let response =
            with_tags(SipResponse).with(Ie::Status, status).with_some(Ie::Method, request.get(Ie::Method).cloned());
        // The terminal turns the offer into its answer.
        cx.say(response.with_some(Ie::Sdp, request.get(Ie::Sdp).cloned().filter(|_| status == 200)));
    }
}
