//! Nothing is lost by writing, and nothing is claimed that is not proved.

use std::fs;
use std::path::Path;

use super::{run, run_with};

const TABLE: &str = "k,a,b,c\nx,1,2,3\ny,4,1,1\nz,1,1,7\n";

fn write_to(path: &Path) -> super::Run {
    run_with(
        &format!("render --format csv -o {}", path.display()),
        TABLE.as_bytes(),
    )
}

#[test]
fn the_input_is_not_replaced_with_less_than_it_held() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("own.csv");
    let over = |options: &str| run(&format!("render {0} -o {0} {options}", path.display()));
    for (text, options, lost) in [
        ("Sales\n\nk,a,b\nx,1,2\n", "", "\"Sales\" on line 1"),
        ("k,note,a\nx,late,1\n", "", "\"note\""),
        ("k,a\nx,1\ny,2\nTotal,3\n", "", "\"Total\""),
        ("k,a\nx,$1\n", "", "\"$1\""),
        (TABLE, "--where k=x", "\"y\""),
        (TABLE, "--format svg", "text"),
    ] {
        fs::write(&path, text).unwrap();
        over(options).fails(1, &["is the input", lost]);
        assert_eq!(fs::read_to_string(&path).unwrap(), text);
    }
    over("--order total").text();
    assert_eq!(
        fs::read_to_string(&path).unwrap(),
        "k,a,b,c\nz,1,1,7\nx,1,2,3\ny,4,1,1\n"
    );
}

#[cfg(unix)]
#[test]
fn a_file_stays_the_file_that_it_was() {
    use std::os::unix::fs::{MetadataExt, chown, symlink};
    let folder = tempfile::tempdir().unwrap();
    let [one, twin, link, target, owned, log] =
        ["one", "twin", "link", "target", "owned", "log"].map(|name| folder.path().join(name));
    for old in ["short".to_owned(), "long".repeat(100)] {
        let _ = fs::remove_file(&twin);
        fs::write(&one, old)
            .and_then(|()| fs::hard_link(&one, &twin))
            .unwrap();
        write_to(&one).text();
        assert_eq!(fs::read_to_string(&twin).unwrap(), TABLE);
    }
    symlink("target", &link).unwrap();
    write_to(&link).text();
    assert!(link.is_symlink() && fs::read_to_string(target).unwrap() == TABLE);

    // Only root can give a file away; for anyone else the owner is the same anyway.
    fs::write(&owned, "old").unwrap();
    let _ = chown(&owned, Some(1234), Some(1234));
    let owner = || {
        owned
            .metadata()
            .map(|file| (file.uid(), file.gid()))
            .unwrap()
    };
    let before = owner();
    write_to(&owned).text();
    assert_eq!(owner(), before);

    let script = format!(
        "echo kept >{0}; \"$0\" render {1} --format csv -o /dev/stdout >>{0}",
        log.display(),
        one.display()
    );
    assert!(
        std::process::Command::new("sh")
            .args(["-c", &script, env!("CARGO_BIN_EXE_streamtable")])
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(fs::read_to_string(log).unwrap(), format!("kept\n{TABLE}"));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 6);
}

#[test]
fn a_proof_says_what_it_is_of_and_cannot_be_edited_in() {
    let status = run_with("render --order min-splits --size 100x9", TABLE.as_bytes()).text();
    assert!(
        status.contains("order proven best for splits if packed"),
        "{status}"
    );
    let edited = |solver: &str| {
        run_with(&format!("layout --solver {solver}"), TABLE.as_bytes())
            .text()
            .replace(&format!("\"{solver}\""), "\"optimal\"")
    };
    run_with("render", edited("packed").as_bytes()).fails(1, &["optimal gives no such layout"]);
    assert_eq!(
        run_with("layout", edited("greedy").as_bytes()).json()["proven"],
        false
    );
}

#[test]
fn a_table_that_could_not_be_read_back_is_not_generated() {
    run("generate random --rows 10000000 --columns 1000").fails(1, &["limits", "--rows"]);
}
