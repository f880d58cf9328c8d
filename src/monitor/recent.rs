//! A map of bounded size that keeps what was used most recently.

use std::hash::Hash;

/// Holds between `GENERATION` and twice that many of the entries used last.
pub struct Recent<K, V, const GENERATION: usize> {
    young: foldhash::HashMap<K, V>,
    old: foldhash::HashMap<K, V>,
}

impl<K, V, const GENERATION: usize> Default for Recent<K, V, GENERATION> {
    fn default() -> Self {
        Recent { young: Default::default(), old: Default::default() }
    }
}

impl<K: Hash + Eq, V, const GENERATION: usize> Recent<K, V, GENERATION> {
    pub fn get_or(&mut self, key: K, fresh: impl FnOnce() -> V) -> &mut V {
        if self.young.len() >= GENERATION && !self.young.contains_key(&key) {
            let revived = self.old.remove_entry(&key);
            std::mem::swap(&mut self.young, &mut self.old);
            self.young.clear();
            self.young.extend(revived);
        }
        self.young.entry(key).or_insert_with_key(|key| self.old.remove(key).unwrap_or_else(fresh))
    }

    pub fn iter(&self) -> impl Iterator<Item = (&K, &V)> {
        self.young.iter().chain(&self.old)
    }
}

/// Adds to a list that keeps its last `most` items.
pub fn push_bounded<T>(list: &mut Vec<T>, item: T, most: usize) -> Option<T> {
    let dropped = (list.len() >= most).then(|| list.remove(0));
    list.push(item);
    dropped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_in_use_outlives_what_is_not() {
        let mut map = Recent::<u32, u32, 4>::default();
        map.get_or(1000, || 7);
        for key in 0..100 {
            *map.get_or(1001, || 0) += 1;
            map.get_or(key, || 0);
        }
        assert!(map.young.len() + map.old.len() <= 8);
        assert_eq!((*map.get_or(1001, || 0), *map.get_or(1000, || 0)), (100, 0));
    }
}
