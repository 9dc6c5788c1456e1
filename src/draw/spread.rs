//! Placing things in a line, in order and with no overlap, as near as can be to where they belong.

/// Something to place: where it would like to start, how long it is, and how much its place
/// matters.
pub(crate) struct Item {
    pub start: f64,
    pub size: f64,
    pub weight: f64,
}

/// Returns the starts between 0 and `end` with the least squared error: neighbours that collide
/// move as one block.
pub(crate) fn spread(items: &[Item], end: f64) -> Vec<f64> {
    struct Block {
        count: usize,
        weight: f64,
        place: f64,
    }
    let mut blocks = Vec::<Block>::new();
    let mut before = 0.0;
    for item in items {
        let mut block = Block {
            count: 1,
            weight: item.weight,
            place: item.start - before,
        };
        while let Some(last) = blocks.pop_if(|last| last.place > block.place) {
            let weight = last.weight + block.weight;
            let place = (last.weight * last.place + block.weight * block.place) / weight;
            block = Block {
                count: last.count + block.count,
                weight,
                place,
            };
        }
        blocks.push(block);
        before += item.size;
    }
    let slack = (end - before).max(0.0);
    let places = blocks
        .iter()
        .flat_map(|block| std::iter::repeat_n(block.place.clamp(0.0, slack), block.count));
    places
        .zip(items)
        .scan(0.0, |before, (place, item)| {
            Some(place + std::mem::replace(before, *before + item.size))
        })
        .collect()
}
