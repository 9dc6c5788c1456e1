//! Reads a table, solves it, and draws it three ways: `cargo run --example chart`

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::widgets::{Block, Widget};
use streamtable::{Chart, Options, Order, ReadOptions, Solver};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let loaded = streamtable::read(
        &include_bytes!("../sample-data/atlantic-storms.csv")[..],
        &ReadOptions::default(),
    )?;
    let mut options = Options::default();
    (options.solver, options.stream_order) = (Solver::Optimal, Order::MinArea);
    let layout = streamtable::solve(&loaded.table, &options)?.layout;
    let chart = Chart::new(&layout).title("Atlantic storms by latitude");

    print!("{}", chart.to_text(80, 22));
    println!(
        "As SVG it takes {} bytes.",
        chart.smooth(true).to_svg(1280, 720).len()
    );

    // In a program of your own, this is `frame.render_widget(&chart, inner)`.
    let (mut buffer, block) = (Buffer::empty(Rect::new(0, 0, 80, 24)), Block::bordered());
    chart.render(block.inner(buffer.area), &mut buffer);
    block.render(buffer.area, &mut buffer);
    let coloured = buffer
        .content
        .iter()
        .filter(|cell| cell.bg != ratatui::style::Color::Reset)
        .count();
    println!(
        "As a widget in a box it colours {coloured} of {} characters.",
        buffer.content.len()
    );
    Ok(())
}
