//! Chooses the moves of a history: first what has not been tried, and else what leads where few have been.

use super::cause::Pattern;
use super::coverage::Coverage;
use super::menu::menu;
use super::model::{AREAS, Model, Played, Situation, rank};
use super::moves::{Aim, Choices, Clock, Event, GroupEvent, Machine, Move};
use crate::random::Random;
use crate::spec::Area;
use crate::time::Span;
use foldhash::HashMap;

/// A history ends where this many moves in a row are refused.
const PATIENCE: usize = 40;
/// No situation is more moves than this from another.
const FARTHEST: u8 = 8;

/// Some of the events of an area, by their positions in its menu.
#[derive(Clone, Copy, Default)]
struct Events(u128);

impl Events {
    fn has(self, position: usize) -> bool {
        self.0 >> position & 1 == 1
    }

    fn add(&mut self, position: usize) {
        self.0 |= 1 << position;
    }
}

/// What is known of one event in one situation.
#[derive(Clone, Copy, Default)]
struct Record {
    tries: u32,
    plays: u32,
    has_effect: bool,
    leads_to: Option<PlaceId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct PlaceId(u32);

/// What is known of one situation.
struct Place {
    area: Area,
    visits: u32,
    /// The fewest moves from here to the situation that the history in hand keeps coming back to.
    distance: u8,
    /// Over 1 if it is visited less than the others.
    rarity: f32,
    answered: Events,
    /// In the order of the area's menu.
    records: Vec<Record>,
}

#[derive(Default)]
pub struct Steering {
    index: HashMap<Situation, PlaceId>,
    places: Vec<Place>,
    visits: u64,
    /// For a transition and the situation after it, the events that have followed.
    followers: HashMap<(PlaceId, u8, PlaceId), Events>,
    weights: Vec<f32>,
}

/// What one history is to be like.
pub struct Brief<'a> {
    pub machines: Vec<Machine>,
    pub moves: usize,
    pub longest: Span,
    pub with_edges: bool,
    /// The ways to known failures, which it is not to go to the end.
    pub avoided: Vec<Pattern>,
    pub is_banned: &'a dyn Fn(Event) -> bool,
    pub reached: &'a Coverage,
}

/// Where a machine stands when its next event is picked.
struct Crossing {
    machine: Machine,
    place: PlaceId,
    /// What would have been answered before the silent move that led here, if one did.
    telling: Option<Events>,
    /// A wait that has just brought a message, and may bring the next copy.
    repeating: Option<Event>,
    followed: Events,
    excluded: Events,
}

impl Steering {
    fn at(&self, id: PlaceId) -> &Place {
        &self.places[id.0 as usize]
    }

    fn place(&mut self, situation: Situation) -> PlaceId {
        *self.index.entry(situation).or_insert_with(|| {
            let records = vec![Record::default(); menu(situation.0).len()];
            let (area, answered) = (situation.0, Events::default());
            self.places.push(Place { area, visits: 0, distance: u8::MAX, rarity: 3.0, answered, records });
            PlaceId(self.places.len() as u32 - 1)
        })
    }

    /// From here on a pair of transitions is new again.
    pub fn forget_pairs(&mut self) {
        self.followers.clear();
    }

    /// Makes a seldom visited situation the one to come back to. A second visit shows what the first left behind.
    fn aim_within(&mut self, area: Area, random: &mut Random) {
        let own: Vec<usize> = (0..self.places.len()).filter(|index| self.places[*index].area == area).collect();
        let drawn = (0..own.len().min(3)).map(|_| random.pick(&own));
        let Some(home) = drawn.min_by_key(|index| self.places[*index].visits) else { return };
        let ways = |from: &usize| {
            let from = *from;
            self.places[from].records.iter().filter_map(move |record| Some((from, record.leads_to?.0 as usize)))
        };
        let ways: Vec<(usize, usize)> = own.iter().flat_map(ways).collect();
        self.places[home].distance = 0;
        for distance in 1..=FARTHEST {
            for &(from, to) in &ways {
                if self.places[to].distance == distance - 1 {
                    self.places[from].distance = self.places[from].distance.min(distance);
                }
            }
        }
    }

    fn prepare(&mut self, machines: &[Machine], random: &mut Random) {
        let usual = self.visits as f32 / self.places.len().max(1) as f32 + 1.0;
        for place in &mut self.places {
            (place.rarity, place.distance) = ((usual / (place.visits + 1) as f32).sqrt().clamp(0.7, 3.0), u8::MAX);
        }
        for area in AREAS.into_iter().filter(|area| machines.iter().any(|machine| machine.area() == *area)) {
            if random.below(3) != 0 {
                self.aim_within(area, random);
            }
        }
    }

    pub fn generate(&mut self, model: &mut Model, mut brief: Brief, random: &mut Random) {
        self.prepare(&brief.machines, random);
        let banned = AREAS.map(|area| {
            let each = menu(area).iter().enumerate().filter(|(_, (event, _))| (brief.is_banned)(*event));
            each.fold(0, |all, (position, _)| all | 1 << position)
        });
        // Half the histories do without a quarter of the events, so that the others meet more often.
        let mut bits = || u128::from(random.below(u64::MAX)) << 64 | u128::from(random.below(u64::MAX));
        let left_out = Some(bits() & bits()).filter(|_| random.coin()).unwrap_or(0);
        let (mut refused, mut last, mut latest) = (0, None::<(Machine, Played)>, [None::<(PlaceId, u8)>; AREAS.len()]);
        while model.played.len() < brief.moves && refused < PATIENCE {
            // A silent move is followed up, so that the device shows where it has got to.
            let unshown = last.filter(|(_, played)| !played.is_answered && refused < 4 && random.below(4) != 0);
            let repeating = last.filter(|(_, played)| {
                matches!(played.transition.1, Event::Wait(Aim::JustAfter, Clock::Set(_))) && played.is_answered
            });
            let machine = match unshown.or(repeating.filter(|_| refused == 0)) {
                Some((machine, _)) => machine,
                None => pick_machine(model, &brief.machines, random),
            };
            let (area, place) = (rank(machine.area()), self.place(model.situation(machine)));
            let pair = latest[area].map(|(from, position)| (from, position, place));
            let crossing = Crossing {
                machine,
                place,
                telling: unshown
                    .map(|(_, played)| self.place(played.transition.0))
                    .map(|before| self.at(before).answered),
                repeating: repeating.map(|(_, played)| played.transition.1),
                followed: pair.and_then(|pair| self.followers.get(&pair)).copied().unwrap_or_default(),
                excluded: Events(banned[area] | if refused < PATIENCE / 2 { left_out } else { 0 }),
            };
            refused += 1;
            let Some(position) = self.pick_event(model, &crossing, brief.reached, random) else { continue };
            let choices = Choices::draw(random, brief.with_edges);
            let is_wanted = |model: &Model| {
                model.length() <= brief.longest
                    && !brief.avoided.iter().any(|it| it.ends_with(model.transition(), choices))
            };
            self.places[place.0 as usize].records[position].tries += 1;
            pair.into_iter().for_each(|pair| self.followers.entry(pair).or_default().add(position));
            let Ok(played) = model.play(Move { machine, event: menu(machine.area())[position].0, choices }, is_wanted)
            else {
                continue;
            };
            brief.avoided.iter_mut().for_each(|pattern| pattern.advance(played.transition, choices));
            self.note(place, position, played);
            if played.has_effect {
                latest[area] = Some((place, position as u8));
            }
            (last, refused) = (Some((machine, played)), 0);
        }
    }

    fn note(&mut self, id: PlaceId, position: usize, played: Played) {
        let (is_as_planned, next) = (self.place(played.transition.0) == id, self.place(played.next));
        let Place { records, answered, .. } = &mut self.places[id.0 as usize];
        records[position].plays += 1;
        // A timer may have run out first, and then the move met another situation.
        if is_as_planned {
            records[position].has_effect |= played.has_effect;
            if next != id {
                records[position].leads_to = Some(next);
            }
            played.is_answered.then(|| answered.add(position));
        }
        self.places[next.0 as usize].visits += 1;
        self.visits += 1;
    }

    fn pick_event(
        &mut self,
        model: &Model,
        crossing: &Crossing,
        reached: &Coverage,
        random: &mut Random,
    ) -> Option<usize> {
        let (&Crossing { machine, telling, repeating, followed, excluded, .. }, mut weights) =
            (crossing, std::mem::take(&mut self.weights));
        let (Place { records, answered, distance, .. }, waits) = (self.at(crossing.place), model.waits(machine));
        weights.clear();
        weights.extend(menu(machine.area()).iter().zip(records).enumerate().map(
            |(position, (&(event, mut weight), record))| {
                match event {
                    _ if excluded.has(position) => return 0.0,
                    Event::Wait(aim, clock) if !waits.contains(&(aim, clock)) => return 0.0,
                    _ if record.plays == 0 => {
                        return weight * if record.tries < 4 { 10.0 } else { 1.0 / record.tries as f32 };
                    }
                    Event::Wait(Aim::PastStopped, clock)
                        if model.stop_in_reach(machine, clock).is_some_and(|it| !reached.has(&it)) =>
                    {
                        weight *= 5.0;
                    }
                    _ => {}
                }
                weight *= if record.has_effect { 1.0 } else { 0.15 } * if followed.has(position) { 1.0 } else { 3.0 };
                let lure = |next: &Place| if next.distance < *distance { 10.0 } else { next.rarity };
                weight *= record.leads_to.map_or(1.0, |next| lure(self.at(next)));
                weight *= if repeating == Some(event) { 8.0 } else { 1.0 };
                let Some(telling) = telling else { return weight };
                match event {
                    // It shows all that is stored, and changes none of it.
                    Event::Group(GroupEvent::Probe) if answered.has(position) || telling.has(position) => 60.0,
                    Event::Wait(..) => weight,
                    _ if answered.has(position) => weight * 3.0,
                    _ if telling.has(position) => weight * 8.0,
                    _ => weight,
                }
            },
        ));
        let mut ticket = weights.iter().sum::<f32>() * (random.below(1 << 20) as f32 / (1 << 20) as f32);
        let position = weights.iter().position(|weight| {
            ticket -= weight;
            ticket < 0.0
        });
        self.weights = weights;
        position
    }
}

fn pick_machine(model: &Model, machines: &[Machine], random: &mut Random) -> Machine {
    let has_floor = machines.contains(&Machine::Floor) && model.has_floor_control();
    match model.engaged().next() {
        _ if has_floor && random.below(5) != 0 => Machine::Floor,
        Some(engaged) if random.below(3) != 0 => engaged,
        _ => random.pick(machines),
    }
}
