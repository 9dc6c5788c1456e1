//! The output of known tools.

use super::*;

#[test]
fn each_tool_has_its_charts() {
    let ps = "USER  PID %CPU %MEM  VSZ  RSS TTY STAT START TIME COMMAND\nann   141  0.5  0.0 6100 3100 ?   S    09:10 0:00 poller 2 9\n\
              ann   177  1.2  0.3 4520 2290 ?   S    09:11 0:02 top\n";
    let free = "        total    used    free  shared  buff/cache  available\nMem:     8000    2100    3400     120        2500       5900\n\
                Swap:    2000     300    1700\n";
    let vmstat = "procs -----------memory---------- ---swap-- -----io---- -system-- ------cpu-----\n \
                  r  b   swpd   free   buff  cache   si   so    bi    bo   in   cs us sy id wa st\n \
                  1  0      0 812340  20480 512000    0    0     5     9  110  220 12  3 85  0  0\n \
                  2  0      0 812100  20480 512100    0    0     0     4  130  260 40  9 50  1  0\n";
    let docker = "CONTAINER ID   NAME   CPU %   MEM USAGE / LIMIT   MEM %   NET I/O       PIDS\n\
                  b95a83497c91   web    0.28%   5.6MiB / 1.9GiB     0.29%   916B / 0B     9\n\
                  67b2525d8ad1   db     7.00%   170MiB / 1.9GiB     8.70%   2.4kB / 0B    2\n";
    let kubectl = "NAME    CPU(cores)   MEMORY(bytes)\nweb-1   250m         128Mi\ndb-0    12m          900Mi\n";
    for (text, wanted) in [
        (ps, &["RSS", "%CPU"][..]),
        (free, &["used free buff/cache"]),
        (vmstat, &["us sy id wa st", "free buff cache"]),
        (docker, &["MEM %", "CPU %"]),
        (kubectl, &["MEMORY(bytes)", "CPU(cores)"]),
    ] {
        let streams = |reading: &Reading| {
            reading
                .table
                .column_labels()
                .iter()
                .collect::<Vec<_>>()
                .join(" ")
        };
        assert_eq!(
            Vec::from_iter(suggestions(text).iter().map(streams)),
            wanted
        );
    }
    assert_eq!(read(kubectl, "--chart 2").table.total(), 262.0);
}

#[test]
fn a_disk_is_shown_in_bytes_under_its_mount_point() {
    for (size, used) in [("1K-blocks", "360710144"), ("     Size", "     344G")] {
        let text = format!(
            "Filesystem {size}      Used Avail Use% Mounted on\n/dev/vda   {used} {used}     0 100% /\ntmpfs             64         0    64   0% /run\n"
        );
        let table = read(&text, "--auto").table;
        let used = [
            table.unit().short(table.value(0, 0)),
            table.unit().full(table.value(0, 0)),
        ];
        assert_eq!(
            (table.row_label(1), used),
            ("/run", ["344G".into(), "344 GiB".into()])
        );
    }
}
