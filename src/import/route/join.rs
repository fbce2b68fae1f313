//! Joins the lines of a map file where their ends touch.

use rustc_hash::FxHashMap;

use super::Points;
use crate::number::Number;
use crate::schedule::Surface;

/// Ends touch if they lie in the same or in neighbouring cubes of this side: in metres on the Earth,
/// where lines are drawn by hand, and in a plane as a share of all the lines' extent.
const SIDE_ON_THE_EARTH: f64 = 0.5;
const SIDE_IN_EXTENTS: f64 = 1e-6;

type Cube = [i64; 3];

/// The ends of the lines that are not yet joined.
struct LooseEnds {
    lines: Vec<Option<Points>>,
    /// For each cube, the lines with an end in it, the first line last. Each says whether it ends there.
    by_cube: FxHashMap<Cube, Vec<(usize, bool)>>,
}

/// The first line, continued both ways by those that touch it, in any order and direction.
/// There is at least one line, and none is empty.
pub(super) fn joined(surface: Surface, lines: Vec<Points>, remarks: &mut Vec<String>) -> Points {
    let total = lines.len();
    let floats = |point: &[Number; 2]| point.each_ref().map(Number::to_f64);
    let side = match surface {
        Surface::Earth => SIDE_ON_THE_EARTH,
        Surface::Plane => {
            let [x, y] = floats(&lines[0][0]);
            let away = lines.iter().flatten().map(floats).map(|at| (at[0] - x).hypot(at[1] - y));
            away.fold(0.0, f64::max) * SIDE_IN_EXTENTS
        }
    };
    let cube =
        |point: &[Number; 2]| surface.locate(floats(point)).map(|it| (it / side).floor() as i64);
    let mut ends = LooseEnds { lines: Vec::new(), by_cube: FxHashMap::default() };
    for (index, line) in lines.iter().enumerate().rev() {
        for (point, is_last) in [(&line[line.len() - 1], true), (&line[0], false)] {
            ends.by_cube.entry(cube(point)).or_default().push((index, is_last));
        }
    }
    ends.lines = lines.into_iter().map(Some).collect();
    let mut route = ends.lines[0].take().unwrap_or_default();
    let mut taken = 1;
    // The second pass continues the other end, and the second reversal restores the direction.
    for _ in 0..2 {
        while route.first() != route.last()
            && let Some(next) = route.last().and_then(|end| ends.take_from(cube(end)))
        {
            route.pop_if(|end| Some(&*end) == next.first());
            route.extend(next);
            taken += 1;
        }
        route.reverse();
    }
    if let [first, _, _, .., last] = &mut route[..]
        && taken > 1
        && neighbours(cube(first)).any(|near| near == cube(last))
    {
        last.clone_from(first);
    }
    remarks.extend(match (taken, total) {
        (_, 1) => None,
        (1, _) => Some(format!("it has {total} lines, and the first was taken")),
        _ if taken == total => Some(format!("its {total} lines were joined where they touch")),
        _ => Some(format!(
            "it has {total} lines; the first and those that continue it were joined, {taken} in all"
        )),
    });
    route
}

/// A cube, and then those round it.
fn neighbours(cube: Cube) -> impl Iterator<Item = Cube> {
    let steps = [0, -1, 1];
    (0..27).map(move |index| {
        let step = [index % 3, index / 3 % 3, index / 9].map(|digit| steps[digit]);
        std::array::from_fn(|axis| cube[axis].saturating_add(step[axis]))
    })
}

impl LooseEnds {
    /// Takes a line that has an end near a cube, running away from there.
    fn take_from(&mut self, cube: Cube) -> Option<Points> {
        neighbours(cube).find_map(|near| {
            let ends = self.by_cube.get_mut(&near)?;
            std::iter::from_fn(|| ends.pop()).find_map(|(index, is_last)| {
                let mut line = self.lines[index].take()?;
                if is_last {
                    line.reverse();
                }
                Some(line)
            })
        })
    }
}
