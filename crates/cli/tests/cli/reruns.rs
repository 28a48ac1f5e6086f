//! A rerun harms nothing, and says truly what is current.

use crate::{Folder, OFFICE};

const STUDY: &str = "version: 1\ndataset: office.csv\nmeasures: [f]\nanalyses: [top]\n";

#[cfg(unix)]
#[test]
fn a_file_that_is_replaced_during_the_load_is_read_again() {
    use std::io::Write;

    let folder = Folder::new();
    folder.write("study.yaml", STUDY.replace("office.csv", "{ paths: [a.txt, b.txt] }"));
    folder.write("a.txt", "old x\n");
    folder.pipe("b.txt");
    let mut child = folder.command("run study.yaml").stdout(std::process::Stdio::null()).spawn().unwrap();
    // The pipe opens once the first file has been read.
    let mut pipe = std::fs::File::options().write(true).open(folder.path("b.txt")).unwrap();
    folder.write("a.txt", "new x\n");
    std::fs::remove_file(folder.path("b.txt")).unwrap();
    folder.write("b.txt", "x y\n");
    pipe.write_all(b"x y\n").unwrap();
    drop(pipe);
    assert!(child.wait().unwrap().success() && folder.read("results/study/nodes.csv").contains("old"));
    folder.run("run study.yaml").exits(0);
    assert!(folder.read("results/study/nodes.csv").contains("new"));
    folder.run("run study.yaml").says("up to date");
}

#[cfg(unix)]
#[test]
fn folders_stay_the_same_folders() {
    use std::fs::{Permissions, metadata, set_permissions};
    use std::os::unix::fs::{MetadataExt, PermissionsExt};

    let folder = Folder::new();
    folder.write("study.yaml", STUDY);
    folder.run("run study.yaml").exits(0);
    folder.write("results/study/notes/mine.txt", "mine");
    let modes = [("results/study", 0o700), ("results/study/notes", 0o555), ("results/study/top.csv", 0o600)];
    modes.iter().for_each(|(name, mode)| set_permissions(folder.path(name), Permissions::from_mode(*mode)).unwrap());
    let inode = metadata(folder.path("results/study")).unwrap().ino();
    for _ in 0..2 {
        folder.run("run study.yaml --force").exits(0);
        assert!(modes.iter().all(|(name, mode)| metadata(folder.path(name)).unwrap().mode() & 0o777 == *mode));
        assert_eq!(metadata(folder.path("results/study")).unwrap().ino(), inode);
    }
    set_permissions(folder.path("results/study/notes"), Permissions::from_mode(0o755)).unwrap();
}

#[test]
fn a_folder_that_could_not_be_finished_is_no_result() {
    let folder = Folder::new();
    folder.write("study.yaml", STUDY);
    folder.run("run study.yaml").exits(0);
    std::fs::remove_file(folder.path("results/study/top.csv")).unwrap();
    folder.write("results/study/top.csv/mine.txt", "mine");
    folder.write("study.yaml", STUDY.replace("[top]", "[top, correlation]"));
    folder.run("run study.yaml").exits(2).says("top.csv");
    assert!(folder.read("results/report.html").contains("stopped while it wrote them"));
    std::fs::rename(folder.path("results/study/top.csv"), folder.path("mine")).unwrap();
    folder.run("run study.yaml").exits(0);
    folder.run("run study.yaml --out whole").exits(0);
    assert!(folder.snapshot("results") == folder.snapshot("whole"));
}

#[test]
fn a_grid_that_fails_midway_tells_its_new_runs_from_the_old() {
    let folder = Folder::new();
    let grid = |datasets: &str| {
        folder.write("study.yaml", STUDY.replace("office.csv", datasets));
        folder.run("run study.yaml")
    };
    folder.write("b.csv", OFFICE);
    grid("[office.csv, b.csv]").exits(0);
    folder.write("office.csv", format!("{OFFICE}Ed,Flo,chess,1\n"));
    folder.write("b.csv", "");
    grid("[euair, office.csv, b.csv, florentine]").exits(2).says("current runs: 2");
    let report = folder.read("results/report.html");
    assert!(report.contains("office.csv (current, newer than the tables above)") && report.contains("b.csv (earlier)"));
    folder.run("new other").exits(0);
    folder.run("run experiments").exits(0);
    assert!(folder.read("results/report.html").contains("office.csv (earlier, newer than the tables above)"));
    grid("[office.csv]").exits(0);
    assert_eq!(folder.path("results/study/runs").read_dir().unwrap().count(), 1);
}

#[test]
fn a_study_of_other_data_is_not_replaced() {
    let folder = Folder::new();
    for (input, study) in
        [("trade.2019.csv", "trade"), ("trade.2020.csv", "trade-2020"), ("b/trade.2020.csv", "trade-2020-csv")]
    {
        folder.write(input, OFFICE.replace("Ada", study));
        folder.run(&format!("compare {input} --out study")).exits(0).says(&format!("{study}.yaml"));
    }
    folder.run("compare trade.2020.csv --out study").exits(0).says("trade-2020  up to date");
    assert!(folder.read("study/trade/nodes.csv").contains("\ntrade,"));
}

#[test]
fn a_folder_of_results_does_not_hide_a_data_set() {
    let folder = Folder::new();
    folder.write("florentine.yaml", STUDY.replace("office.csv", "florentine"));
    folder.run("run florentine.yaml --out .").exits(0);
    folder.run("rank florentine").exits(0).says("Medici");
    folder.run("new study --dataset florentine").exits(0);
    assert!(folder.read("experiments/study.yaml").contains("dataset: florentine"));
}

#[test]
fn a_doubt_is_said_again_when_its_result_is_up_to_date() {
    let folder = Folder::new();
    folder.write("study.yaml", "version: 1\ndataset: disjoint-edges\nmeasures: [eig_ver]\n");
    folder.run("run study.yaml").exits(0);
    folder.run("run study.yaml").says("up to date").says("warning: study: eig_ver: the scores are not unique");
}

#[test]
fn missing_data_is_explained_once() {
    let folder = Folder::new();
    for (name, dataset) in [("a", "euair"), ("b", "euair"), ("c", "[london, euair, fao]")] {
        folder.write(&format!("experiments/{name}.yaml"), STUDY.replace("office.csv", dataset));
    }
    let ran = folder.run("run").exits(1).says("plexrank data fetch euair london fao");
    assert_eq!((ran.out + &ran.err).matches("PLEXRANK_DATA_MIRROR").count(), 1);
}

#[cfg(target_os = "linux")]
#[test]
fn a_network_past_the_memory_is_refused() {
    let script = format!(
        "ulimit -v 4000000; exec {} generate --nodes 1000000 --edges 900000000",
        env!("CARGO_BIN_EXE_plexrank")
    );
    crate::Ran::of(std::process::Command::new("sh").args(["-c", &script])).exits(2).says("GB of memory");
}
