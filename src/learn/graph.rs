//! A small graph in characters, with some of its edges marked.

use super::story::Line;
use crate::generate::Graph;

/// A column and a line. Edges run straight, or one column for each line.
pub(super) type Place = (i32, i32);

/// Marked edges are solid and the rest dotted; marked vertices stand in brackets.
pub(super) fn drawn(
    graph: &Graph,
    places: &[Place],
    is_marked: impl Fn([usize; 2]) -> bool,
    is_raised: impl Fn(usize) -> bool,
) -> Vec<Line> {
    let mut grid = Vec::<Vec<char>>::new();
    let mut put = |(x, y): Place, symbol: char| {
        grid.resize(grid.len().max(y as usize + 1), Vec::new());
        let line = &mut grid[y as usize];
        line.resize(line.len().max(x as usize + 1), ' ');
        line[x as usize] = symbol;
    };
    for &edge in &graph.groups {
        let [from, to] = edge.map(|vertex| places[vertex]);
        let is_between = |other: &Place| other.1 == from.1 && (from.0 < other.0) != (to.0 <= other.0) && *other != to;
        // Around a vertex that is in the way, on the side where there is no other.
        let aside = if places.iter().any(|other| other.1 < from.1) { 2 } else { -2 };
        let route = match from.1 == to.1 && places.iter().filter(|&&other| other != from).any(is_between) {
            true => vec![from, (from.0, from.1 + aside), (to.0, to.1 + aside), to],
            false => vec![from, to],
        };
        for leg in route.windows(2) {
            let (across, down) = (leg[1].0 - leg[0].0, leg[1].1 - leg[0].1);
            let steps = if down == 0 { across.abs() } else { down.abs() };
            for step in 0..=steps {
                let symbol = match (is_marked(edge), across.signum(), down.signum()) {
                    (false, _, 0) if step % 2 == 1 => ' ',
                    (false, ..) => '·',
                    (true, ..) if step == 0 || step == steps => '+',
                    (true, _, 0) => '━',
                    (true, 0, _) => '┃',
                    (true, across, down) if across == down => '\\',
                    (true, ..) => '/',
                };
                put((leg[0].0 + across * step / steps, leg[0].1 + down * step / steps), symbol);
            }
        }
    }
    for (vertex, &(x, y)) in places.iter().enumerate() {
        let [open, close] = if is_raised(vertex) { ['[', ']'] } else { [' ', ' '] };
        let name = graph.names[vertex].chars().take(1);
        (x - 1..).zip([open].into_iter().chain(name).chain([close])).for_each(|(x, symbol)| put((x, y), symbol));
    }
    grid.into_iter().map(|line| Line::plain(String::from_iter(line))).collect()
}
