//! A history as a case that the engine runs.

use super::model::{Model, Premise};
use super::script::{blank_source, span};
use super::stage::{Bench, Stage};
use crate::script::expr::{Expr, Term, Val};
use crate::script::{Case, Needs, Place, Setting, Wish};
use crate::spec::{Area, Requirement, Settings};

/// The id under which the device sees every history that is not written out.
pub const ID: &str = "explore/histories";

/// The settings that a stage has changed, or all that it has a value for.
pub fn settings_of(settings: &Settings) -> impl Iterator<Item = Setting> {
    let timers = settings.timers.keys().copied().map(Setting::Timer);
    let counters = settings.counters.keys().copied().map(Setting::Counter);
    timers.chain(counters).chain(settings.switches.keys().copied().map(Setting::Switch))
}

/// A wish for exactly the stage's value; `None` for a timer that has none.
pub fn wish(stage: &Stage, setting: Setting) -> Option<Wish> {
    let term = match setting {
        Setting::Timer(timer) => span(stage.settings.timer(timer)?),
        Setting::Counter(counter) => Term::Constant(Val::number(stage.settings.counter(counter))),
        Setting::Switch(switch) => Term::Constant(Val::Bool(stage.settings.switch(switch)?)),
    };
    let value = Some(Expr { term, place: Place { source: blank_source().clone(), range: 0..0 } });
    let bound = value.clone().filter(|_| !matches!(setting, Setting::Switch(_)));
    Some(Wish { setting, to: value, at_least: bound.clone(), at_most: bound })
}

/// The areas that a device must support.
pub fn tags(model: &Model, stage: &Stage) -> Vec<String> {
    let used = |area: &Area| model.premises.iter().any(|(_, premise)| *premise == Premise::Area(*area));
    let areas =
        [Area::GroupCall, Area::CallType, Area::PrivateCall, Area::Broadcast, Area::Alert].into_iter().filter(used);
    areas.chain(stage.has_floor.then_some(Area::Floor)).map(|area| area.to_string()).collect()
}

/// Takes the model's steps.
pub fn build(model: &mut Model, bench: &Bench, stage: &Stage) -> Case {
    let wishes = settings_of(&stage.settings)
        .filter(|_| stage.is_configured)
        .filter_map(|setting| wish(stage, setting))
        .collect();
    Case {
        id: ID.to_owned(),
        file_id: ID.to_owned(),
        title: "Long legal histories, steered by coverage".to_owned(),
        profile: bench.device.profile,
        tags: tags(model, stage),
        // It can only warn, so that each step's finding has the weight of the step's own requirement.
        requirements: vec![Requirement::MalformedDiscarded],
        official: Vec::new(),
        needs: Needs { wishes, media: stage.has_floor, is_explicit: true, ..Needs::default() },
        preamble: Vec::new(),
        variables: vec![String::new(); model.variables()],
        steps: std::mem::take(&mut model.script.steps),
        sources: Vec::new(),
    }
}
