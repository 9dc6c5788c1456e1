//! Records aggregated by their keys as they are read, so that memory follows the result and not the
//! file.

use crate::input::Position;
use foldhash::HashMap;

use super::aggregate::{Aggregate, Aggregation, When};
use super::cut::Cut;
use super::draft::Draft;
use super::keys::Keys;
use crate::input::ReadError;
use crate::input::limits::check_size;
use crate::time::Period;

/// With more distinct times than this, auto will choose a longer period anyway, so they are merged
/// early.
const MOST_OPEN_TIMES: usize = 8000;
/// The first rows and streams, up to these counts, are looked up in a grid. That is quicker than
/// hashing.
const GRID: [u32; 2] = [256, 32];

/// A row, a stream and, under `--last`, the second that the records are of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Group {
    pub keys: [u32; 2],
    pub second: i64,
    /// The mark of records that may be totals, or else 0.
    pub mark: u16,
}

impl Group {
    #[inline(always)]
    fn in_grid(self) -> Option<usize> {
        let [row, stream] = self.keys;
        (row < GRID[0] && stream < GRID[1] && self.second == 0 && self.mark == 0)
            .then(|| (row * GRID[1] + stream) as usize)
    }
}

impl std::hash::Hash for Group {
    #[inline]
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        state.write_u64(
            (u64::from(self.keys[0]) << 32 | u64::from(self.keys[1]))
                ^ (self.second as u64).rotate_left(13)
                ^ u64::from(self.mark) << 48,
        );
    }
}

#[derive(Clone)]
pub(super) struct Groups {
    /// The keys of the rows and of the streams.
    pub keys: [Keys; 2],
    /// Where each group's aggregates begin: in the grid, or else by hash.
    grid: Vec<Option<u32>>,
    places: HashMap<Group, u32>,
    groups: Vec<Group>,
    /// How many aggregates a group has: one for each value column.
    width: usize,
    /// The aggregates as read with a decimal point. `with_comma` has them with a decimal comma,
    /// once some value has differed.
    aggregates: Vec<Aggregate>,
    with_comma: Option<Vec<Aggregate>>,
    records: u64,
    newest: i64,
    /// How many groups were left the last time that old ones were dropped.
    last_kept: usize,
}

impl Groups {
    pub fn new(keys: [Keys; 2], width: usize) -> Self {
        Self {
            keys,
            grid: Vec::new(),
            places: HashMap::default(),
            groups: Vec::new(),
            width,
            aggregates: Vec::new(),
            with_comma: None,
            records: 0,
            newest: i64::MIN,
            last_kept: 0,
        }
    }

    /// Returns where the group's aggregates begin.
    #[inline(always)]
    fn place(&mut self, group: Group, position: Position) -> Result<usize, ReadError> {
        let place = match group.in_grid() {
            Some(slot) => self.grid.get(slot).copied().flatten(),
            None => self.places.get(&group).copied(),
        };
        match place {
            Some(place) => Ok(place as usize),
            None => self.open(group, position),
        }
    }

    fn open(&mut self, group: Group, position: Position) -> Result<usize, ReadError> {
        self.keys.iter().try_for_each(Keys::check_bands)?;
        let [rows, streams] = self.keys.each_ref().map(|keys| &keys.labels);
        let place = self.aggregates.len();
        check_size(
            rows.len(),
            streams.len().max(self.width),
            2 * (rows.bytes() + streams.bytes()),
            position,
        )?;
        check_size(
            self.groups.len().div_ceil(10),
            10 * self.width.min(1000),
            0,
            position,
        )?;
        if let Some(slot) = group.in_grid() {
            self.grid.resize(self.grid.len().max(slot + 1), None);
            self.grid[slot] = Some(place as u32);
        } else {
            self.places.insert(group, place as u32);
        }
        self.groups.push(group);
        self.newest = self.newest.max(group.second);
        for aggregates in std::iter::once(&mut self.aggregates).chain(&mut self.with_comma) {
            aggregates.resize(place + self.width, Aggregate::Empty);
        }
        Ok(place)
    }

    /// Counts a record, and returns the place to add its values from.
    #[inline(always)]
    pub fn record(&mut self, group: Group, position: Position) -> Result<usize, ReadError> {
        self.records += 1;
        self.place(group, position)
    }

    /// Sums records by the dictionary codes of their keys, up to the first whose group is not in
    /// the grid yet. Returns how many it took.
    pub fn sum_known(&mut self, records: impl Iterator<Item = ([i32; 2], f64)>) -> usize {
        let add = |(codes, value): ([i32; 2], f64)| {
            let keys = [
                self.keys[0].index_of_code(codes[0] as usize)?,
                self.keys[1].index_of_code(codes[1] as usize)?,
            ];
            let place = (*self.grid.get(
                Group {
                    keys,
                    second: 0,
                    mark: 0,
                }
                .in_grid()?,
            )?)?;
            self.aggregates[place as usize].add(Aggregation::Sum, value, (0, Position::default()));
            Some(())
        };
        let count = if self.with_comma.is_none() {
            records.map_while(add).count()
        } else {
            0
        };
        self.records += count as u64;
        count
    }

    /// Adds a value, given as read with a decimal point and with a decimal comma.
    #[inline(always)]
    pub fn add(
        &mut self,
        place: usize,
        aggregation: Aggregation,
        [point, comma]: [f64; 2],
        when: When,
    ) {
        if point == comma && self.with_comma.is_none() {
            return self.aggregates[place].add(aggregation, point, when);
        }
        let [point, comma] = [point, comma].map(|value| Aggregate::of(aggregation, value, when));
        self.merge_at(place, point, Some(comma));
    }

    fn merge_at(&mut self, place: usize, aggregate: Aggregate, with_comma: Option<Aggregate>) {
        if with_comma.is_some() || self.with_comma.is_some() {
            self.with_comma
                .get_or_insert_with(|| self.aggregates.clone())[place]
                .merge(with_comma.unwrap_or(aggregate));
        }
        self.aggregates[place].merge(aggregate);
    }

    /// Takes in those of the other groups that are of this second or a later one.
    pub fn merge(&mut self, other: &Self, from: i64, position: Position) -> Result<(), ReadError> {
        // A key gets its index when its first group comes up, as it would record by record.
        let mut indices = other
            .keys
            .each_ref()
            .map(|keys| vec![None; keys.labels.len()]);
        for (group, start) in other
            .groups
            .iter()
            .zip((0..).step_by(self.width))
            .filter(|(group, _)| group.second >= from)
        {
            let keys = [0, 1].map(|axis| {
                let index = group.keys[axis] as usize;
                let keys = &mut self.keys[axis];
                indices[axis].get_mut(index).map_or(0, |own| {
                    *own.get_or_insert_with(|| keys.adopt(&other.keys[axis], index))
                })
            });
            let place = self.place(Group { keys, ..*group }, position)?;
            for value in 0..self.width {
                let with_comma = other
                    .with_comma
                    .as_ref()
                    .map(|aggregates| aggregates[start + value]);
                self.merge_at(place + value, other.aggregates[start + value], with_comma);
            }
        }
        for (keys, other) in self.keys.iter_mut().zip(&other.keys) {
            keys.blanks += other.blanks;
            keys.timeless += other.timeless;
            keys.has_fractions |= other.has_fractions;
        }
        self.records += other.records;
        Ok(())
    }

    /// Merges these groups into empty ones.
    fn rebuild(&mut self, empty: Self, from: i64, position: Position) -> Result<(), ReadError> {
        let old = std::mem::replace(self, empty);
        self.merge(&old, from, position)
            .inspect(|()| self.last_kept = self.groups.len())
    }

    /// Makes the periods as long as those of later groups, which may have merged their times
    /// further.
    pub fn lengthen_to(&mut self, later: &Self, position: Position) -> Result<(), ReadError> {
        let period = |groups: &Self| groups.keys[0].step().map(|step| step.period);
        if period(later) > period(self) {
            self.rebuild(later.sibling(), i64::MIN, position)
        } else {
            Ok(())
        }
    }

    /// Returns empty groups whose keys are cut in the same way.
    pub fn sibling(&self) -> Self {
        Self::new(self.keys.each_ref().map(Keys::sibling), self.width)
    }

    /// Drops the groups that are more than this many seconds older than the newest record.
    pub fn keep_last(&mut self, seconds: u64, position: Position) -> Result<(), ReadError> {
        self.rebuild(self.sibling(), self.start_of_last(seconds), position)
    }

    pub fn start_of_last(&self, seconds: u64) -> i64 {
        self.newest.saturating_sub_unsigned(seconds - 1)
    }

    /// Returns whether enough new groups have come to make dropping the old ones worth its cost.
    #[inline]
    pub fn has_doubled(&self) -> bool {
        self.groups.len() > 2 * self.last_kept + 4096
    }

    /// Coarsens the rows' times while their step is not chosen yet, to bound memory. It stops at
    /// days, which make up every longer step.
    #[inline]
    pub fn coarsen(&mut self, position: Position) -> Result<(), ReadError> {
        let longer = match self.keys[0].step().map(|step| step.period) {
            _ if self.keys[0].labels.len() <= MOST_OPEN_TIMES => return Ok(()),
            Some(Period::Second) => Period::Minute,
            Some(Period::Minute) => Period::Hour,
            Some(Period::Hour) => Period::Day,
            _ => return Ok(()),
        };
        let mut empty = self.sibling();
        empty.keys[0].cut = Cut::Period(longer.into());
        self.rebuild(empty, i64::MIN, position)
    }

    /// Returns a table of two rows: the sums of the groups that have the bit, and of the others in
    /// the same cells.
    pub fn parted_by(&self, bit: u16) -> Draft {
        let mut places = HashMap::default();
        for group in self.groups.iter().filter(|group| group.mark & bit != 0) {
            let next = places.len();
            places.entry(group.keys).or_insert(next);
        }
        let mut sums = vec![0.0; 2 * places.len()];
        for (group, aggregates) in self.groups.iter().zip(self.aggregates.chunks(self.width)) {
            if let Some(place) = places.get(&group.keys) {
                let sum: f64 = aggregates
                    .iter()
                    .map(|aggregate| aggregate.value().max(0.0))
                    .sum();
                sums[2 * place + usize::from(group.mark & bit == 0)] += sum;
            }
        }
        let rows = ["", ""].into_iter().collect();
        let cells = places.iter().map(|_| "").collect();
        Draft::of_values([rows, cells], sums)
    }

    /// Empties the groups that have the bit.
    pub fn clear(&mut self, bit: u16) {
        for aggregates in std::iter::once(&mut self.aggregates).chain(&mut self.with_comma) {
            let marked = self
                .groups
                .iter()
                .zip(aggregates.chunks_mut(self.width))
                .filter(|(group, _)| group.mark & bit != 0);
            for (_, aggregates) in marked {
                aggregates.fill(Aggregate::Empty);
            }
        }
    }

    /// Returns how many records shared a group with an earlier one.
    pub fn repeats(&self) -> usize {
        (self.records as usize).saturating_sub(self.groups.len())
    }

    /// Returns each group's keys and aggregates.
    pub fn iter(&self, has_comma: bool) -> impl Iterator<Item = ([u32; 2], &[Aggregate])> {
        let aggregates = self
            .with_comma
            .as_ref()
            .filter(|_| has_comma)
            .unwrap_or(&self.aggregates);
        self.groups
            .iter()
            .map(|group| group.keys)
            .zip(aggregates.chunks(self.width))
    }
}
