//! A device's values, written into its documents.

use super::elements::*;
use super::tree::Element;
use super::{Documents, xml};
use crate::script::LoadError;
use crate::spec::{Counter, Device, Group, REFRESH_INTERVAL_MS, Timer};
use crate::text::Named;
use crate::time::Span;

impl Documents {
    /// The name and the content of each document that provisions this device. What these documents hold
    /// besides is kept, and one that is missing is made with only the off-network values.
    pub fn describing(&self, device: &Device, repeats: RepeatUnit) -> Result<Vec<(String, String)>, LoadError> {
        let writer = Writer { device, repeats, service: Service::of(device.profile) };
        let base = |kind| self.roots(kind, writer.service).next().cloned().map_or_else(|| writer.blank(kind), Ok);
        let mut files = vec![
            ("ue-initial-configuration.xml".to_owned(), writer.initial(base(Kind::Initial)?)),
            ("user-profile.xml".to_owned(), writer.user_profile(base(Kind::UserProfile)?)),
            ("service-configuration.xml".to_owned(), writer.service(base(Kind::Service)?)),
        ];
        for (number, group) in (1..).zip(device.groups()) {
            let is_it =
                |list: &Element| list.is(LIST_SERVICE, "list-service") && list.attribute("uri") == Some(&group.id);
            let own = self.roots(Kind::Group, writer.service).find(|root| root.children.iter().any(is_it));
            let mut root = own.cloned().map_or_else(|| writer.blank(Kind::Group), Ok)?;
            root.children.retain(is_it);
            writer.group(root.ensure(LIST_SERVICE, "list-service"), group);
            files.push((if number == 1 { "group.xml".to_owned() } else { format!("group-{number}.xml") }, root));
        }
        Ok(files.into_iter().map(|(name, root)| (name, root.document())).collect())
    }
}

struct Writer<'a> {
    device: &'a Device,
    service: Service,
    repeats: RepeatUnit,
}

fn duration(span: Span) -> String {
    format!("PT{}S", span.as_millis() / 1e3)
}

impl Writer<'_> {
    fn blank(&self, kind: Kind) -> Result<Element, LoadError> {
        let fits = |root: &&Root| root.kind == kind && root.service.is_none_or(|own| own == self.service);
        let Root { name, namespace, .. } = ROOTS.iter().find(fits).unwrap_or(&ROOTS[0]);
        let prefixes = match kind {
            Kind::Group => format!(r#" xmlns:cp="{POLICY}" xmlns:mcpttgi="{GROUP_INFO}""#),
            Kind::UserProfile => format!(r#" xmlns:cp="{POLICY}" user-profile-index="0""#),
            _ => String::new(),
        };
        xml::parse(kind.name(), format!(r#"<{name} xmlns="{namespace}"{prefixes}/>"#).as_bytes())
    }

    /// The schemas demand a domain. The user's is the best guess.
    fn set_domain(&self, element: &mut Element) {
        if element.attribute("domain").is_none() {
            element.set_attribute(
                "domain",
                self.device.user_id.rsplit_once('@').map_or("mcxtest.invalid", |(_, domain)| domain),
            );
        }
    }

    fn timers(&self, document: Kind, namespace: &str, base: &mut Element) {
        let settings = &self.device.settings;
        for timer in Timer::ALL {
            let holder = holder(*timer, self.device.profile, self.repeats).filter(|holder| holder.document == document);
            let (Some(Holder { path, integer, .. }), Some(span)) = (holder, settings.timer(*timer)) else { continue };
            let text = match integer {
                Some(Integer { unit, .. }) => (span.as_nanos() / unit.as_nanos()).to_string(),
                None if path == TALK_LIMIT => duration(span + settings.timer(Timer::T207).unwrap_or_default()),
                None => duration(span),
            };
            base.set(namespace, &path, &text);
        }
    }

    fn initial(&self, mut root: Element) -> Element {
        let (own, settings) = (&root.namespace.clone(), &self.device.settings);
        self.set_domain(&mut root);
        let timers = root.ensure(own, "off-network/Timers");
        // The schema demands these two of every service, whether or not it has a use for them.
        for (name, millis) in [("TFG2", REFRESH_INTERVAL_MS), ("TFP6", 40)] {
            if timers.all(own, name).is_empty() {
                timers.set(own, name, &millis);
            }
        }
        // A device may follow these all the same, so they agree with the values in use as far as they can.
        for (name, most, timer) in SUPERSEDED {
            let seconds = settings.timer(timer).map_or(most.into(), |span| span.as_nanos() / Span::SECOND.as_nanos());
            timers.set(own, name, &seconds.min(most.into()));
        }
        self.timers(Kind::Initial, own, &mut root);
        root.ensure(own, "off-network/Timers").sort(INITIAL_TIMERS);
        let counters = root.ensure(own, "off-network/Counters");
        Counter::ALL.iter().for_each(|counter| counters.set(own, counter.name(), &settings.counter(*counter)));
        counters.sort(INITIAL_COUNTERS);
        root.ensure(own, "off-network").sort(&["Timers", "Counters"]);
        root
    }

    fn user_profile(&self, mut root: Element) -> Element {
        let (own, device) = (&root.namespace.clone(), self.device);
        if root.attribute("XUI-URI").is_none() {
            root.set_attribute("XUI-URI", &device.user_id);
        }
        root.set(own, "Status", &true);
        root.set(own, self.service.user_id(), &device.user_id);
        // An alert names the organization.
        if root.all(own, "Common/MissionCriticalOrganization").is_empty() {
            root.set(own, "Common/MissionCriticalOrganization", &"mcxtest");
        }
        let (list, entry) = self.service.group_list();
        for group in device.groups() {
            if root.all(own, &format!("{list}/{entry}/uri-entry")).iter().all(|listed| listed.text != group.id) {
                let list = match self.service {
                    Service::Mcvideo => root.ensure(own, "OffNetwork").add(own, "MCVideoGroupInfo"),
                    _ => root.ensure(own, list),
                };
                list.add(own, entry).set(own, "uri-entry", &group.id);
            }
        }
        // MCVideo lists its off-network callees by radio identity, which the tester does not know.
        for peer in device.peers.iter().filter(|_| self.service == Service::Mcptt) {
            let callees = root.ensure(own, "Common/PrivateCall/PrivateCallList");
            if callees.all(own, "PrivateCallURI/uri-entry").iter().all(|listed| listed.text != peer.id) {
                callees.add(own, "PrivateCallURI").set(own, "uri-entry", &peer.id);
            }
            root.ensure(own, "Common/PrivateCall").sort(&["PrivateCallList"]);
        }
        let rights = PROFILE_RIGHTS.iter().map(|(right, name)| (*name, device.has_right(*right)));
        set_rights(&mut root, own, rights.chain([(OFF_NETWORK_RIGHT, true), (ANY_USER_RIGHT, true)]).collect());
        root
    }

    fn service(&self, mut root: Element) -> Element {
        let own = &root.namespace.clone();
        let block = root.ensure(own, SERVICE_BLOCK);
        self.timers(Kind::Service, own, block);
        block.set(own, PRIORITY_LEVELS, &self.device.priority_levels.unwrap_or(4));
        if self.service == Service::Mcptt {
            block.set(own, PRIVATE_HANG_TIME, &duration(self.device.settings.timer(Timer::T230).unwrap_or_default()));
            block.ensure(own, "private-call").sort(&["hang-time", "max-duration-with-floor-control"]);
            block.ensure(own, "emergency-call").sort(&["private-cancel-timeout"]);
            block.ensure(own, "transmit-time").sort(&["time-limit", "time-warning"]);
            block.sort(&["emergency-call", "private-call", PRIORITY_LEVELS, "transmit-time"]);
        } else {
            block.sort(&["default-prose-per-packet-priority", "private-call", PRIORITY_LEVELS]);
        }
        let parameters = root.ensure(own, "service-configuration-params");
        parameters.sort(&["common", "on-network", "off-network"]);
        self.set_domain(parameters);
        root.sort(&["service-configuration-params"]);
        root
    }

    fn group(&self, list: &mut Element, group: &Group) {
        let device = self.device;
        list.set_attribute("uri", &group.id);
        let members = list.ensure(LIST_SERVICE, "list");
        let peers = device.peers.iter().map(|peer| (&peer.id, peer.priority));
        for (id, priority) in [(&device.user_id, device.floor_priority)].into_iter().chain(peers) {
            let entry = match members
                .children
                .iter()
                .position(|entry| member_id(entry, self.service).is_ok_and(|own| own == *id))
            {
                Some(position) => &mut members.children[position],
                None => members.add(LIST_SERVICE, "entry").set_attribute("uri", id),
            };
            entry.set(GROUP_INFO, "user-priority", &priority.unwrap_or(0));
            if self.service == Service::Mcvideo {
                entry.ensure(GROUP_INFO, VIDEO_ID).set_attribute("uri", id);
            }
        }
        members.children.sort_by_key(|member| member.name != "entry");
        set_rights(list, GROUP_INFO, self.service.group_rights().map(|(_, name)| (name, true)).to_vec());
        list.set(GROUP_INFO, GROUP_ADDRESS, &group.address);
        self.timers(Kind::Group, GROUP_INFO, list);
        if self.service == Service::Mcptt {
            list.set(GROUP_INFO, QUEUE_USAGE, &device.floor_queueing);
        }
        self.service.protection().into_iter().for_each(|name| list.set(GROUP_INFO, name, &device.protected));
        list.sort(&["display-name", "list"]);
    }
}

/// A right is granted if any rule grants it, so these are taken out of every rule and put into one of their own.
fn set_rights(parent: &mut Element, namespace: &str, rights: Vec<(&str, bool)>) {
    const RULE: &str = "mcxtest";
    fn remove(element: &mut Element, is_unwanted: &dyn Fn(&Element) -> bool) {
        element.children.retain(|child| !is_unwanted(child));
        element.children.iter_mut().for_each(|child| remove(child, is_unwanted));
    }
    let is_unwanted = |child: &Element| {
        rights.iter().any(|(name, _)| child.is(namespace, name))
            || child.name == "rule" && child.attribute("id") == Some(RULE)
    };
    parent.children.iter_mut().filter(|child| child.name == "ruleset").for_each(|rules| remove(rules, &is_unwanted));
    let rule = parent.ensure(POLICY, "ruleset").add(POLICY, "rule").set_attribute("id", RULE);
    if namespace == GROUP_INFO {
        rule.add(POLICY, "conditions").add(LIST_SERVICE, "is-list-member");
    }
    let actions = rule.add(POLICY, "actions");
    rights.iter().for_each(|(name, is_granted)| actions.set(namespace, name, is_granted));
}
