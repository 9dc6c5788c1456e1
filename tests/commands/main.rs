//! The built binary, without a terminal.

mod files;
mod messy;
mod reference;
mod safety;
mod shapes;
mod source;
mod usage;

use assert_cmd::Command;
use serde_json::Value;

struct Run {
    code: i32,
    out: String,
    err: String,
}

/// Arguments are separated by spaces, and paths are from the crate's root.
fn run_with(arguments: &str, input: &[u8]) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_streamtable"));
    command
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .env("LC_ALL", "C.UTF-8");
    let output = command
        .args(arguments.split_whitespace())
        .write_stdin(input)
        .output()
        .unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run {
        code: output.status.code().unwrap(),
        out,
        err,
    }
}

fn run(arguments: &str) -> Run {
    run_with(arguments, b"")
}

impl Run {
    #[track_caller]
    fn text(self) -> String {
        assert_eq!(self.code, 0, "{}", self.err);
        self.out
    }

    #[track_caller]
    fn json(self) -> Value {
        serde_json::from_str(&self.text()).unwrap()
    }

    #[track_caller]
    fn fails(self, code: i32, words: &[&str]) {
        assert_eq!((self.code, self.out.as_str()), (code, ""), "{}", self.err);
        assert!(
            words.iter().all(|word| self.err.contains(word)),
            "no {words:?} in {}",
            self.err
        );
    }
}
