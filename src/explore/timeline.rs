//! The moments of a history. None is known exactly: each lies within bounds of an earlier one.

use crate::time::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Point(usize);

impl Point {
    /// The start of the case.
    pub const ORIGIN: Point = Point(0);
}

/// A position in the steps of a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Line(pub usize);

struct Node {
    parent: Point,
    /// The bounds from the origin.
    least: Span,
    most: Span,
    /// The step that takes place here. A timer that runs out in silence has none.
    line: Option<Line>,
}

pub struct Timeline(Vec<Node>);

impl Timeline {
    pub fn new() -> Timeline {
        Timeline(vec![Node { parent: Point::ORIGIN, least: Span::ZERO, most: Span::ZERO, line: Some(Line(0)) }])
    }

    pub fn after(&mut self, parent: Point, least: Span, most: Span) -> Point {
        let base = &self.0[parent.0];
        self.0.push(Node { parent, least: base.least + least, most: base.most + most, line: None });
        self.latest()
    }

    pub fn latest(&self) -> Point {
        Point(self.0.len() - 1)
    }

    pub fn forget_after(&mut self, point: Point) {
        self.0.truncate(point.0 + 1);
    }

    pub fn set_line(&mut self, point: Point, line: Line) {
        self.0[point.0].line = Some(line);
    }

    pub fn parent(&self, point: Point) -> Point {
        self.0[point.0].parent
    }

    /// The nearest step that this point counts from.
    pub fn anchor(&self, mut point: Point) -> (Point, Line) {
        loop {
            match self.0[point.0].line {
                Some(line) => return (point, line),
                None => point = self.parent(point),
            }
        }
    }

    /// The least time from one point to another. The doubt about what both count from cancels out.
    pub fn least(&self, from: Point, to: Point) -> Span {
        let (mut left, mut right) = (from, to);
        while left != right {
            if left > right { left = self.parent(left) } else { right = self.parent(right) }
        }
        let (common, from, to) = (&self.0[left.0], &self.0[from.0], &self.0[to.0]);
        (to.least - common.least) - (from.most - common.most)
    }

    pub fn most(&self, from: Point, to: Point) -> Span {
        self.least(to, from) * -1
    }

    pub fn most_from_origin(&self, point: Point) -> Span {
        self.0[point.0].most
    }

    pub fn is_before(&self, first: Point, second: Point) -> bool {
        self.least(first, second) > Span::ZERO
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn timers_of_one_vague_moment_keep_their_order() {
        let (mut timeline, ms) = (Timeline::new(), Span::millis);
        let action = timeline.after(Point::ORIGIN, ms(0), ms(500));
        let (short, long) = (timeline.after(action, ms(35), ms(45)), timeline.after(action, ms(145), ms(155)));
        let unrelated = timeline.after(Point::ORIGIN, ms(300), ms(300));
        assert_eq!((timeline.least(short, long), timeline.most(short, long)), (ms(100), ms(120)));
        assert!(!timeline.is_before(short, unrelated) && !timeline.is_before(unrelated, short));
    }
}
