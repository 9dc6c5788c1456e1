//! The shapes that a name can take: whole or cut, on one line or wrapped.

const MOST_LINES: usize = 3;
/// The number of places, from the start of a name, at which a line break is tried.
const MOST_BREAKS: usize = 12;
const LINE_COST: f64 = 0.7;

/// One way to write a name, and what is lost by it.
pub(crate) struct Spelling {
    pub text: String,
    pub cost: f64,
}

/// A spelling broken into lines, each with its width.
pub(super) struct Form {
    pub lines: Vec<(String, f64)>,
    pub width: f64,
    pub cost: f64,
}

impl Spelling {
    /// Returns, for each number of lines, the narrowest form, if that is narrower than with fewer.
    pub(super) fn forms(&self, measure: &dyn Fn(&str) -> f64) -> Vec<Form> {
        let text = self.text.trim();
        let breaks = text
            .match_indices([' ', '/', '_'])
            .map(|(at, _)| at + 1)
            .filter(|&at| at > 2 && at + 1 < text.len());
        // The last line of a name that is cut would be a letter or two and no help.
        let breaks: Vec<_> = breaks
            .take(if text.ends_with('…') {
                0
            } else {
                MOST_BREAKS
            })
            .collect();
        let form = |cuts: &[usize]| {
            let ends: Vec<_> = [0]
                .iter()
                .chain(cuts)
                .chain([&text.len()])
                .copied()
                .collect();
            let lines = ends.windows(2).map(|pair| text[pair[0]..pair[1]].trim());
            let lines: Vec<_> = lines.map(|line| (line.to_owned(), measure(line))).collect();
            let width = lines.iter().map(|(_, width)| *width).fold(0.0, f64::max);
            Form {
                lines,
                width,
                cost: self.cost + LINE_COST * cuts.len() as f64,
            }
        };
        let pairs = breaks.iter().flat_map(|&a| {
            breaks
                .iter()
                .filter(move |&&b| b > a)
                .map(move |&b| vec![a, b])
        });
        let cuttings: [Vec<Vec<usize>>; MOST_LINES] = [
            vec![Vec::new()],
            breaks.iter().map(|&at| vec![at]).collect(),
            pairs.collect(),
        ];
        let mut forms = Vec::<Form>::new();
        for cuts in cuttings {
            let whole = cuts
                .iter()
                .map(|cuts| form(cuts))
                .filter(|form| form.lines.iter().all(|line| line.1 > 0.0));
            let narrowest = whole.min_by(|a, b| a.width.total_cmp(&b.width));
            forms.extend(
                narrowest.filter(|form| forms.last().is_none_or(|last| form.width < last.width)),
            );
        }
        forms
    }
}
