//! What one side of a SIP dialog puts into its requests.

use crate::wire::on_network::SIP_PORT;
use crate::wire::on_network::sip::{Sip, parameter, uri_in};
use crate::wire::{Route, Transport};
use ezk_sip_types::{host::Host, uri::SipUri};
use std::net::IpAddr;

#[derive(Clone, Debug)]
pub struct Dialog {
    pub call_id: String,
    /// The values of From and To in our requests.
    pub local: String,
    pub remote: String,
    /// The Request-URI.
    pub target: String,
    pub route_set: Vec<String>,
    pub route: Route,
    pub cseq: u32,
}

impl Dialog {
    /// The dialog that a request sets up once it is accepted with `tag`. It came by way of `route`.
    pub fn answering(request: &Sip, tag: &str, route: Route) -> Dialog {
        let field = |name| request.headers.first(name).unwrap_or_default().to_owned();
        let mut dialog = Dialog {
            call_id: field("Call-ID"),
            local: if request.tag("To").is_some() { field("To") } else { format!("{};tag={tag}", field("To")) },
            remote: field("From"),
            target: uri_in(&field("From")).to_owned(),
            route_set: request.headers.list("Record-Route").map(str::to_owned).collect(),
            route,
            cseq: 0,
        };
        dialog.refresh(request, route);
        dialog
    }

    /// Takes the peer's Contact from a message of the dialog.
    ///
    /// Only its port is followed: nothing is ever sent to another host than the one that is talking.
    pub fn refresh(&mut self, message: &Sip, route: Route) {
        self.route = route;
        let Some(contact) = message.headers.list("Contact").next().map(uri_in) else { return };
        self.target = contact.split_whitespace().collect();
        let is_direct = route.transport == Transport::Udp && self.route_set.is_empty();
        let Some(SipUri { host_port, .. }) = contact.parse().ok().filter(|_| is_direct) else { return };
        let address = match host_port.host {
            Host::IP4(address) => IpAddr::from(address),
            Host::IP6(address) => address.into(),
            Host::Name(_) => return,
        };
        if address == route.remote.ip() {
            self.route.remote.set_port(host_port.port.unwrap_or(SIP_PORT));
        }
    }

    /// Whether a request from the peer belongs to this dialog.
    pub fn holds(&self, request: &Sip) -> bool {
        request.call_id() == self.call_id
            && request.tag("To") == parameter(&self.local, "tag")
            && request.tag("From") == parameter(&self.remote, "tag")
    }
}
