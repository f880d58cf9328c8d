//! Sharing cases out among as few settings as can be found, and then so that the run is short.
//!
//! This is graph colouring, near enough, so the answer is not proved least. The search is Culberson's
//! iterated greedy: filling the settings again, with the cases of each kept together, never takes more.

use super::{Space, demand::Demand};
use crate::random::{Random, Seed};
use crate::spec::{Device, Settings};
use std::collections::BTreeMap;

const ROUNDS: usize = 40;

/// Cases that need the same.
struct Class<'a> {
    demand: Demand<'a>,
    members: Vec<usize>,
}

struct Bin<'a> {
    demand: Demand<'a>,
    settings: Settings,
    classes: Vec<usize>,
}

struct Packer<'a> {
    space: &'a Space,
    classes: Vec<Class<'a>>,
}

/// Each setting, and the positions of the demands that it serves. Each demand must be met by itself.
pub fn pack<'a>(space: &'a Space, demands: &[&Demand<'a>]) -> Vec<(Device, Vec<usize>)> {
    let mut classes = BTreeMap::<String, Class>::new();
    for (position, demand) in demands.iter().enumerate() {
        let class = classes.entry(demand.signature());
        let class =
            class.and_modify(|class| class.demand = class.demand.with(demand).unwrap_or_else(|| (*demand).clone()));
        class.or_insert_with(|| Class { demand: (*demand).clone(), members: Vec::new() }).members.push(position);
    }
    let packer = Packer { space, classes: classes.into_values().collect() };
    let mut random = Random::new(Seed(0));
    let mut bins = packer.first_fit(0..packer.classes.len());
    for _ in 0..ROUNDS {
        // The small settings hold the awkward cases, which are best placed first.
        bins.sort_by_cached_key(|bin| random.below(bin.classes.len() as u64 + 8));
        let next = packer.first_fit(bins.iter().flat_map(|bin| bin.classes.iter().rev().copied()));
        if next.len() <= bins.len() {
            bins = next;
        }
    }
    packer.shorten(&mut bins);
    let members = |bin: &Bin| bin.classes.iter().flat_map(|class| &packer.classes[*class].members).copied().collect();
    let device = |bin: &Bin| {
        let settings = space.solve_apart(&bin.demand).unwrap_or_else(|_| bin.settings.clone());
        space.device(&bin.demand, settings, bin.demand.variants[0])
    };
    bins.iter().map(|bin| (device(bin), members(bin))).collect()
}

impl<'a> Packer<'a> {
    fn extended(&self, bin: Option<&Bin<'a>>, class: usize) -> Option<Bin<'a>> {
        let own = &self.classes[class].demand;
        let demand = bin.map_or_else(|| Some(own.clone()), |bin| bin.demand.with(own))?;
        let classes = bin.iter().flat_map(|bin| &bin.classes).copied().chain([class]).collect();
        Some(Bin { settings: self.space.solve(&demand).ok()?, demand, classes })
    }

    fn first_fit(&self, order: impl Iterator<Item = usize>) -> Vec<Bin<'a>> {
        let mut bins: Vec<Bin> = Vec::new();
        for class in order {
            match bins.iter().enumerate().find_map(|(at, bin)| Some((at, self.extended(Some(bin), class)?))) {
                Some((at, bin)) => bins[at] = bin,
                None => bins.extend(self.extended(None, class)),
            }
        }
        bins
    }

    fn without(&self, bin: &Bin<'a>, class: usize) -> Option<Bin<'a>> {
        let classes: Vec<usize> = bin.classes.iter().copied().filter(|own| *own != class).collect();
        let mut demands = classes.iter().map(|class| &self.classes[*class].demand);
        let first = demands.next()?.clone();
        let demand = demands.try_fold(first, |all, next| all.with(next))?;
        Some(Bin { settings: self.space.solve(&demand).ok()?, demand, classes })
    }

    /// Moves each class to the setting where it, and those around it, wait least.
    fn shorten(&self, bins: &mut [Bin<'a>]) {
        let waiting = |bin: &Bin| bin.demand.waiting(&bin.settings);
        for class in (0..3).flat_map(|_| 0..self.classes.len()) {
            let Some(from) = bins.iter().position(|bin| bin.classes.contains(&class)) else { continue };
            let others = bins.iter().enumerate().filter(|(at, _)| *at != from);
            let offers = others.filter_map(|(at, bin)| {
                self.extended(Some(bin), class).map(|new| (waiting(&new) - waiting(bin), at, new))
            });
            if let Some((cost, to, filled)) = offers.min_by_key(|(cost, ..)| *cost)
                && let Some(emptied) = self.without(&bins[from], class)
                && cost < waiting(&bins[from]) - waiting(&emptied)
            {
                (bins[from], bins[to]) = (emptied, filled);
            }
        }
    }
}
