//! Each test reads as state, keys, state.

mod arranging;
mod files;
mod looking;
mod random;
mod solving;

use ratatui::layout::Rect;

use super::{App, Start};
use crate::draw::Depth;
use crate::source::{Contents, Origin, Source};
use crate::testing::{Driver, sample, theme};
use crate::{Order, Table};

type Viewer = Driver<App>;

fn start(table: Table) -> Start {
    Start::of_table(table, theme(Depth::Indexed))
}

fn start_file(path: &std::path::Path) -> Start {
    let source = Source { origin: Origin::File(path.into()), options: Default::default() };
    match source.open(|bytes, _| bytes).unwrap() {
        (file, Contents::Table(table)) => Start { file, ..start(table) },
        (file, Contents::Saved(scene)) => {
            Start { file, view: scene.view.clone(), saved: Some(*scene.clone()), ..start(scene.view.source) }
        }
    }
}

fn launch(start: Start) -> Viewer {
    let (theme, area) = (start.theme.clone(), Rect::new(0, 0, 80, 24));
    Driver::new(App::new(start, area).unwrap(), theme, area)
}

fn open(table: Table) -> Viewer {
    launch(start(table))
}

fn cafes() -> Viewer {
    open(sample("cafes"))
}

impl Viewer {
    fn layout(&self) -> &crate::Layout {
        self.screen.engine.scene.layout()
    }

    fn rows(&self) -> String {
        Vec::from_iter(self.layout().table().row_labels().iter()).join(" ")
    }

    fn streams(&self) -> String {
        Vec::from_iter(self.layout().table().column_labels().iter()).join(" ")
    }

    fn solved(&mut self) -> &mut Self {
        self.until(|viewer| !viewer.screen.engine.is_busy())
    }
}
