//! What the user may do, by the rules of its profile and its group (RFC 4745).

use super::Reader;
use crate::documents::elements::*;
use crate::documents::tree::Element;
use crate::script::LoadError;
use crate::spec::Right;

impl Reader<'_> {
    pub(super) fn rights(&mut self, group: Option<&Element>) -> Result<(), LoadError> {
        match self.root(Kind::UserProfile) {
            Some(profile) => self.profile_rights(profile)?,
            None => self.missing("lacks", "the rights that the user profile withholds; all are assumed"),
        }
        if let Some(group) = group {
            let actions = self.actions(group);
            for (right, name) in self.service.group_rights() {
                self.withhold(right, refusal(group, &actions, GROUP_INFO, name)?);
            }
        }
        Ok(())
    }

    fn profile_rights(&mut self, profile: &Element) -> Result<(), LoadError> {
        let (actions, own) = (self.actions(profile), &profile.namespace);
        for (right, name) in PROFILE_RIGHTS {
            self.withhold(*right, refusal(profile, &actions, own, name)?);
        }
        if let Some(status) = profile.one(own, "Status")?
            && !status.boolean()?
        {
            self.note(format!("{}: the user profile is disabled", status.place));
        }
        if let Some(origin) = refusal(profile, &actions, own, OFF_NETWORK_RIGHT)? {
            self.note(format!("the user may not work off-network at all ({origin})"));
        }
        let callees = profile.all(own, "Common/PrivateCall/PrivateCallList/PrivateCallURI/uri-entry");
        let (device, is_restricted) = (&self.import.device, refusal(profile, &actions, own, ANY_USER_RIGHT)?.is_some());
        let peer = device.peer_id(0, "peer");
        if is_restricted && device.has_right(Right::PrivateCall) && callees.iter().all(|callee| callee.text != peer) {
            self.note(format!(
                "the device may refuse a private call to {peer}, who is not in the profile's PrivateCallList"
            ));
        }
        Ok(())
    }

    fn withhold(&mut self, right: Right, refusal: Option<String>) {
        if let Some(origin) = refusal.filter(|_| self.import.device.has_right(right)) {
            self.import.device.lacks.insert(right);
            self.found_by(format!("lacks.{right}"), "withheld", origin);
        }
    }

    /// The `actions` of the rules that apply to the user.
    fn actions<'e>(&mut self, parent: &'e Element) -> Vec<&'e Element> {
        let mut actions = Vec::new();
        // Some servers leave the ruleset in the document's own namespace.
        for namespace in [POLICY, &parent.namespace] {
            for rule in parent.all(namespace, "ruleset/rule") {
                let conditions = rule.all(namespace, "conditions");
                if conditions.iter().flat_map(|all| &all.children).all(|condition| self.meets(condition)) {
                    actions.extend(rule.all(namespace, "actions"));
                }
            }
        }
        actions
    }

    fn meets(&mut self, condition: &Element) -> bool {
        let user = self.import.device.user_id.as_str();
        let is_user_known = self.import.found.iter().any(|found| found.key == "user_id");
        let names = |element: &Element| {
            element.attribute("id") == Some(user)
                || element.attribute("domain").is_some_and(|domain| {
                    user.rsplit_once('@').is_some_and(|(_, own)| own.eq_ignore_ascii_case(domain))
                })
        };
        match condition.name.as_str() {
            "is-list-member" => true,
            "identity" if is_user_known => condition.children.iter().any(|who| match who.name.as_str() {
                "many" => (who.attribute("domain").is_none() || names(who)) && !who.children.iter().any(names),
                _ => names(who),
            }),
            name => {
                // Finding the line takes a pass over the file, and a few notes make the point.
                if self.import.notes.len() < 20 {
                    self.note(format!("{}: the condition <{name}> was taken to hold; check `lacks`", condition.place));
                }
                true
            }
        }
    }
}

/// Why the right is not granted. One rule that grants it is enough, and one that is absent is withheld.
fn refusal(parent: &Element, actions: &[&Element], namespace: &str, name: &str) -> Result<Option<String>, LoadError> {
    let elements: Vec<_> = actions.iter().flat_map(|actions| actions.all(namespace, name)).collect();
    let is_granted = elements.iter().map(|element| element.boolean()).collect::<Result<Vec<_>, _>>()?.contains(&true);
    Ok((!is_granted).then(|| match elements.first() {
        Some(element) => format!("{} <{name}>", element.place),
        None => format!("{} has no <{name}> for this user", parent.place.source.name),
    }))
}
