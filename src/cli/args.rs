//! The command line's definition. Doc comments here are the help and the manual page.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

use super::input_args::InputArgs;
use super::values;
use crate::draw::palette::Swatch;
use crate::generate::{EXAMPLE_GRAPH, EXAMPLE_TRIPLES};
use crate::solve::options::{Heights, Order, Solver};
use crate::view::ViewOptions;

const EXAMPLES: &str = "\
Examples:
  streamtable sales.csv                    open the viewer; ? lists the keys
  sort sales.tsv | streamtable --top 8     read a pipe, keep 8 streams
  streamtable log.csv --rows day --columns status
                                           count records by day and status
  streamtable describe log.csv             its columns, and the options that draw it
  streamtable render sales.csv --solver optimal --smooth -o sales.svg
  streamtable layout sales.csv --order min-area > view.json
  streamtable learn                        the lessons; --short is one class";

/// Draw a table as a StreamTable: rows are stripes, columns are streams, area is value
#[derive(Parser)]
#[command(name = "streamtable", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true, max_term_width = 100)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub chart: ChartArgs,
    /// Reload the file whenever it changes, and keep up while it grows
    #[arg(long, help_heading = "Viewer")]
    pub watch: bool,
    /// Leave the mouse to the terminal, for selecting text
    #[arg(long, help_heading = "Viewer")]
    pub no_mouse: bool,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Print the chart once, as text, SVG or CSV
    Render(Render),
    /// Print the layout as JSON, which the viewer opens as a saved view
    Layout(Layout),
    /// Print each column's kind and a few values, what would be drawn, and the options that say so
    Describe(Describe),
    /// Open the lessons or lesson N, on a small table or on FILE; or write them out
    #[command(override_usage = "streamtable learn [OPTIONS] [N] [FILE]")]
    Learn(Learn),
    /// Print a random table, or one that proves a problem NP-hard
    #[command(subcommand)]
    Generate(Kind),
    /// Print shell completions
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man,
}

#[derive(Args)]
pub(super) struct Layout {
    /// With --auto, the screen to choose heights for [default: 80x24]
    #[arg(long, value_name = "COLSxLINES", value_parser = values::size)]
    pub size: Option<(u16, u16)>,
    #[command(flatten)]
    pub chart: ChartArgs,
}

#[derive(Args)]
pub(super) struct Learn {
    /// The twenty-minute course, picked from the lessons
    #[arg(long)]
    pub short: bool,
    /// Write them to FILE.html as one page with exercises, or to FILE.txt
    #[arg(short, long, value_name = "PATH", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub chart: ChartArgs,
}

#[derive(Args)]
pub(super) struct Describe {
    /// A table, or several with the same columns; - reads standard input [default: a pipe, else a sample]
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub input: InputArgs,
}

#[derive(Args)]
pub(super) struct Render {
    /// The size of the text, such as 80x24 [default: the terminal's, or up to 200 lines if the rows
    /// need them]; or of an SVG in pixels, from
    /// 300x200 up [default: 1280x720, or as tall as its labels need]
    #[arg(long, value_name = "COLSxLINES", value_parser = values::size)]
    pub size: Option<(u16, u16)>,
    /// The plot alone, filling exactly that size
    #[arg(long)]
    pub bare: bool,
    /// What to print [default: by the output's extension, else text]
    #[arg(long)]
    pub format: Option<Printed>,
    /// Write to this file, whole or not at all
    #[arg(short, long, value_name = "PATH", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub chart: ChartArgs,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Printed {
    Text,
    Svg,
    Csv,
    Json,
    /// The input file itself, with its records in the arranged order
    Source,
}

#[derive(Args)]
pub(super) struct ChartArgs {
    /// A table, several with the same columns, or a saved view; - reads standard input [default: a pipe, else a sample]
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub input: InputArgs,
    #[command(flatten)]
    pub look: LookArgs,
    #[command(flatten)]
    pub layout: LayoutArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Solvers, heights and order")]
pub(super) struct LayoutArgs {
    /// Arrange this input as that saved view, by label; other options override it
    #[arg(long, value_name = "VIEW.json", value_hint = ValueHint::FilePath)]
    pub like: Option<PathBuf>,
    /// How to place the cells [default: greedy; under auto, calm]
    #[arg(long, value_parser = values::solver())]
    pub solver: Option<Solver>,
    /// Row heights: uniform, proportional, or H1,H2,... in file order [default: uniform, or by auto]
    #[arg(long, value_parser = values::heights)]
    pub heights: Option<Heights>,
    /// What the heights sum to [default: the number of rows; for integer, the plot's lines]
    #[arg(long, value_name = "H", value_parser = values::positive)]
    pub total_height: Option<f64>,
    /// The least height of a row
    #[arg(long, value_name = "H", value_parser = values::non_negative)]
    pub min_height: Option<f64>,
    /// The excess area that packed may spend on mending splits [default: 0]
    #[arg(long, value_name = "PERCENT", value_parser = values::percent)]
    pub max_excess: Option<f64>,
    /// The order of the rows [default: file]
    #[arg(long, value_parser = values::order())]
    pub order: Option<Order>,
    /// The order of the streams; the same search as --order is made jointly [default: file]
    #[arg(long, value_name = "ORDER", value_parser = values::order())]
    pub stream_order: Option<Order>,
    /// A search of row orders may not add breaks, where a stream resumes after zeros
    #[arg(long)]
    pub unbroken: bool,
    /// Stop each search after this long with the best found [default: 10 for integer, else none]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    pub time_limit: Option<std::time::Duration>,
    /// The seed of the order searches [default: 0]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
}

impl ChartArgs {
    /// Returns the options with the view that `--like` names, which is read here.
    pub fn loaded_view_options(&self) -> Result<ViewOptions, String> {
        let mut options = self.view_options();
        if let Some(path) = &self.layout.like {
            let file = std::fs::File::open(path)
                .map_err(|error| format!("{error}; give a view that w or layout has written"));
            let scene = file
                .and_then(crate::export::saved::read)
                .map_err(|why| format!("--like {}: {why}", path.display()))?;
            options.like = Some(scene.view.arrangement().into());
        }
        Ok(options)
    }

    pub fn view_options(&self) -> ViewOptions {
        let layout = &self.layout;
        let look = &self.look;
        ViewOptions {
            like: None,
            solver: layout.solver,
            heights: layout.heights.clone(),
            total_height: layout.total_height,
            min_height: layout.min_height,
            max_excess: layout.max_excess,
            order: layout.order,
            stream_order: layout.stream_order,
            unbroken: layout.unbroken,
            time_limit: layout.time_limit,
            seed: layout.seed,
            shares: self.input.shares,
            title: look.title.clone(),
            caption: look.caption.clone(),
            highlight: look.highlight.clone(),
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Look")]
pub(super) struct LookArgs {
    /// How many colours to use; without any, fill patterns tell streams apart
    #[arg(long, value_name = "DEPTH", default_value = "auto")]
    pub color: Colours,
    /// Your own colours for the streams, by position or by name
    #[arg(long, value_name = "[NAME=]#rrggbb,...", value_delimiter = ',')]
    pub palette: Vec<Swatch>,
    /// Use ASCII characters only [default: in a locale that is not UTF-8]
    #[arg(long)]
    pub ascii: bool,
    /// Draw the streams with curved sides
    #[arg(long)]
    pub smooth: bool,
    /// Write values in the cells that have room
    #[arg(long)]
    pub show_values: bool,
    /// Give the excess and mark the splits in an SVG
    #[arg(long)]
    pub show_measures: bool,
    /// These streams in colour, and the rest muted
    #[arg(long, value_name = "A,B")]
    pub highlight: Option<String>,
    /// A line under an SVG or printed text, for its source
    #[arg(long, value_name = "TEXT")]
    pub caption: Option<String>,
    /// A title in place of the heading
    #[arg(long, value_name = "TEXT")]
    pub title: Option<String>,
    /// Shade every other row
    #[arg(long)]
    pub stripes: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Colours {
    Auto,
    Truecolor,
    #[value(name = "256")]
    Indexed,
    #[value(name = "16")]
    Basic,
    Never,
}

#[derive(Subcommand)]
pub(super) enum Kind {
    /// Whole values from 1 to 100, the same for the same seed
    Random {
        /// How many rows
        #[arg(long, value_name = "N", default_value = "20", value_parser = values::count)]
        rows: usize,
        /// How many streams
        #[arg(long, value_name = "N", default_value = "6", value_parser = values::count)]
        columns: usize,
        /// The share of cells that are zero
        #[arg(long, value_name = "PERCENT", default_value = "0", value_parser = values::share)]
        zeros: f64,
        /// The seed
        #[arg(long, value_name = "N", default_value = "0")]
        seed: u64,
    },
    /// An order has no split and no excess exactly if it is a Hamiltonian path
    Path {
        /// Edges as a-b,b-c,... and lone vertices as d, or one of kite, prism, petersen
        #[arg(long, default_value = EXAMPLE_GRAPH)]
        graph: String,
    },
    /// Whole heights reach the threshold exactly if the graph has a clique
    Clique {
        /// Edges as a-b,b-c,... or one of kite, prism, petersen
        #[arg(long, default_value = "kite")]
        graph: String,
        /// The number of vertices in the clique
        #[arg(long, value_name = "K", default_value = "3")]
        size: usize,
    },
    /// An order that satisfies every triple stays within the threshold
    Betweenness {
        /// Triples as a-b-c,... where b must lie between a and c
        #[arg(long, default_value = EXAMPLE_TRIPLES)]
        triples: String,
    },
    /// An order reaches the threshold exactly if it is a Hamiltonian path
    Hamiltonian {
        /// A graph with three edges at each vertex, as a-b,b-c,... or one of prism, petersen
        #[arg(long, default_value = "prism")]
        graph: String,
    },
}
