//! What the releases promised, used as an outside program would. Nothing here may be changed to
//! make it pass.

mod commands;
#[cfg(unix)]
mod keys;
mod library;
mod saved_views;

fn run(arguments: &str) -> String {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_streamtable"));
    let done = command
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .args(arguments.split(' '))
        .assert()
        .success();
    String::from_utf8(done.get_output().stdout.clone()).unwrap()
}
