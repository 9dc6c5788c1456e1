//! Asking what will happen before showing it.

use super::story::{Activity, Choice, Interaction, Part, Slide, Solving};
use crate::solve::control::Control;

/// Besides "none".
const MOST_CHOICES: usize = 3;

#[derive(Clone)]
pub(super) struct Prediction {
    pub question: Slide,
    pub choices: Vec<Choice>,
    /// The answer, which also says why.
    pub answer: Slide,
}

pub(super) fn choices<const N: usize>(all: [(&str, bool); N]) -> Vec<Choice> {
    all.map(|(words, is_right)| Choice {
        words: words.into(),
        is_right,
    })
    .into()
}

/// Returns a few of `count` items in their own order, the `right` one among them, and then `none`.
pub(super) fn among(
    count: usize,
    right: Option<usize>,
    is_right: impl Fn(usize) -> bool,
    name: impl Fn(usize) -> String,
    none: Option<&str>,
) -> Vec<Choice> {
    let mut items: Vec<_> = (0..count).collect();
    // By threes, so that the right one is not always in the middle.
    let block = right.unwrap_or(0) / MOST_CHOICES;
    items.sort_by_key(|&item| {
        (
            Some(item) != right,
            is_right(item),
            (item / MOST_CHOICES).abs_diff(block),
        )
    });
    items.truncate(MOST_CHOICES + usize::from(none.is_none()));
    items.sort_unstable();
    let last = none.map(|words| Choice {
        words: words.into(),
        is_right: right.is_none(),
    });
    items
        .into_iter()
        .map(|item| Choice {
            words: name(item),
            is_right: is_right(item),
        })
        .chain(last)
        .collect()
}

impl Prediction {
    /// Returns two steps: the question, and its answer.
    pub fn part(
        make: impl Fn(&Interaction, &Control) -> Solving<Self> + Send + Sync + 'static,
    ) -> Part {
        let slide = move |step: usize, interaction: &Interaction, control: &Control| {
            let Self {
                question,
                choices,
                answer,
            } = make(interaction, control)?;
            if step == 0 {
                return Ok(Slide {
                    choices,
                    ..question
                });
            }
            let right: Vec<_> = choices
                .iter()
                .filter(|choice| choice.is_right)
                .map(|choice| &*choice.words)
                .collect();
            let verdict = match interaction.guess.and_then(|guess| choices.get(guess)) {
                Some(guess) if guess.is_right => format!("Right: {}.", guess.words),
                Some(guess) => format!(
                    "You chose {}. The answer: {}.",
                    guess.words,
                    right.join(", or ")
                ),
                None => format!("The answer: {}.", right.join(", or ")),
            };
            Ok(Slide {
                text: format!("{verdict} {}", answer.text),
                ..answer
            })
        };
        Part {
            activity: Activity::Predict,
            ..Part::new("predict", 2, slide)
        }
    }

    /// Keeps the choices in sight, where they are rows around this one.
    pub fn near(mut self, row: usize) -> Self {
        let middle =
            (row / MOST_CHOICES * MOST_CHOICES + 1).min(self.question.layout.table().rows() - 1);
        self.question.focus = Some((middle, 1));
        self.answer.focus = self.answer.focus.or(self.question.focus);
        self
    }

    pub fn fixed(self) -> Part {
        Self::part(move |_, _| Ok(self.clone()))
    }
}
