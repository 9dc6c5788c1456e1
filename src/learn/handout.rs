//! The lessons to take home: their steps in one list, and that list as text.

use std::io::{self, Write};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::course::{Course, LESSONS, SHORT};
use super::edits::Edits;
use super::picture::{self, SlideColours};
use super::show;
use super::story::{Activity, Interaction, Part, Slide, Solving};
use crate::draw::{Depth, ansi, ascii, put, put_line};
use crate::solve::control::Control;

/// A large table would fill a book, so only the first of this many steps or parts are kept, and the
/// last.
const MOST_STEPS: usize = 12;
const MOST_PARTS: usize = 9;
const TEXT_SIZE: (u16, u16) = (80, 17);

pub(crate) struct Handout {
    pub(super) lessons: Vec<Chapter>,
    pub(super) colours: SlideColours,
}

pub(super) struct Chapter {
    pub title: String,
    pub steps: Vec<Section>,
    pub left_out: usize,
}

pub(super) struct Section {
    pub title: String,
    pub slide: Slide,
    /// The answer, if the step is an exercise.
    pub answer: Option<Slide>,
}

fn is_kept(index: usize, count: usize, most: usize) -> bool {
    index + 2 < most || index + 2 >= count
}

fn steps(part: &Part, edits: &Edits, control: &Control) -> Solving<Vec<Section>> {
    let interaction = Interaction::at(part, edits);
    let slide = |step: usize| (part.slide)(step, &interaction, control);
    let step = |slide: Slide, answer: Option<Slide>| Section {
        title: part.heading(),
        slide,
        answer,
    };
    Ok(match &part.activity {
        Activity::Predict => vec![step(slide(0)?, Some(slide(1)?))],
        Activity::Solve { answer } => {
            let solved = (part.slide)(
                0,
                &Interaction {
                    edits: answer.clone(),
                    ..interaction.clone()
                },
                control,
            )?;
            vec![step(slide(0)?, Some(solved))]
        }
        _ => {
            let kept = (0..part.steps).filter(|&step| is_kept(step, part.steps, MOST_STEPS));
            kept.map(|index| Ok(step(slide(index)?, None)))
                .collect::<Solving<_>>()?
        }
    })
}

impl Course {
    /// Writes the handout of one lesson, or of all but the short course.
    pub fn handout(&self, only: Option<usize>, control: &Control) -> Solving<Handout> {
        let lesson = |lesson: usize| {
            let parts = (LESSONS[lesson].make_story)(&self.edits.problem, control)?;
            let mut all = Vec::new();
            let mut left_out = 0;
            for (index, part) in parts.iter().enumerate() {
                let is_told = matches!(part.activity, Activity::Watch) && part.table.is_none();
                let kept = if is_told && lesson != SHORT && !is_kept(index, parts.len(), MOST_PARTS)
                {
                    Vec::new()
                } else {
                    steps(part, &self.edits, control)?
                };
                left_out += if is_told { part.steps - kept.len() } else { 0 };
                all.extend(kept);
            }
            Ok(Chapter {
                title: self.title(lesson),
                steps: all,
                left_out,
            })
        };
        let wanted = (0..LESSONS.len())
            .filter(|&lesson| only.map_or(lesson != SHORT, |only| only == lesson));
        Ok(Handout {
            lessons: wanted.map(lesson).collect::<Solving<_>>()?,
            colours: self.colours.clone(),
        })
    }
}

impl Chapter {
    pub fn remark(&self) -> Option<String> {
        (self.left_out > 0).then(|| {
            format!(
                "Steps that only repeat these with other numbers are left out: {}.",
                self.left_out
            )
        })
    }
}

impl Handout {
    fn printed(&self, heading: &str, slide: &Slide) -> String {
        let words = show::words(slide, TEXT_SIZE.0, None);
        let area = Rect::new(0, 1, TEXT_SIZE.0, TEXT_SIZE.1);
        let mut buffer = Buffer::empty(Rect::new(
            0,
            0,
            area.width,
            area.bottom() + words.len() as u16,
        ));
        put(&mut buffer, 0, 0, area.width, heading, Style::new().bold());
        picture::draw(
            &mut buffer,
            area,
            slide,
            picture::window(slide, area),
            &self.colours,
        );
        for (y, line) in (area.bottom()..).zip(&words) {
            put_line(&mut buffer, Rect::new(1, y, area.width, 1), line);
        }
        ascii::restrict(&mut buffer, &self.colours.theme);
        let lines = ansi::lines(&buffer, self.colours.theme.depth != Depth::Plain);
        lines
            .lines()
            .map(|line| line.trim_end().to_owned() + "\n")
            .collect()
    }

    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        for lesson in &self.lessons {
            for Section {
                title,
                slide,
                answer,
            } in &lesson.steps
            {
                writeln!(
                    out,
                    "{}",
                    self.printed(&format!("{} · {title}", lesson.title), slide)
                )?;
                if let Some(answer) = answer {
                    writeln!(
                        out,
                        "{}",
                        self.printed(&format!("{} · the answer", lesson.title), answer)
                    )?;
                }
            }
            lesson
                .remark()
                .map_or(Ok(()), |remark| writeln!(out, "{remark}\n"))?;
        }
        Ok(())
    }
}
