use crate::{Folder, OFFICE};

const STUDY: &str = "# The office.
version: 1
dataset: office.csv
measures: [f, agg_deg]
expect:
    # Counted from the file.
    - { source: a count, table: nodes, row: Ada, column: agg_deg, value: 3 }
    - { source: a count, table: nodes, row: Bo, column: agg_deg, value: 5, known: { reason: a misprint, value: 4 } }
analyses: [top] # The last key.
";

fn verdicts(folder: &Folder) -> Vec<String> {
    csv::Reader::from_path(folder.path("results/check.csv"))
        .unwrap()
        .records()
        .map(|row| row.unwrap()[6].into())
        .collect()
}

#[test]
fn the_check_fails_when_a_value_or_an_edge_is_altered() {
    let folder = Folder::new();
    let check = |study: &str, data: &str, code, expected: [&str; 2]| {
        folder.write("study.yaml", study);
        folder.write("office.csv", data);
        folder.run("check study.yaml").exits(code);
        assert_eq!(verdicts(&folder), expected);
    };
    check(STUDY, OFFICE, 0, ["reproduced", "known difference"]);
    check(&STUDY.replace("value: 3", "value: 3.01, decimals: 2"), OFFICE, 1, ["failed", "known difference"]);
    check(&STUDY.replace("row: Ada", "row: Nobody"), OFFICE, 1, ["failed", "known difference"]);
    check(STUDY, &OFFICE.replace("Ada,Cy", "Di,Cy"), 1, ["failed", "known difference"]);
    check(STUDY, &OFFICE.replace("Bo,Ed", "Cy,Ed"), 1, ["reproduced", "failed"]);
    check(&STUDY.replace("office.csv", "euair"), OFFICE, 1, ["not run", "not run"]);
}

#[test]
fn missing_data_is_named_and_leaves_results_alone() {
    let folder = Folder::new();
    folder.write("study.yaml", STUDY);
    folder.run("run study.yaml").exits(0);
    let before = folder.snapshot("results/study");
    folder.write("study.yaml", STUDY.replace("office.csv", "euair"));
    folder.run("check study.yaml --allow-missing-data").exits(0).says("NOT RUN").says("plexrank data fetch euair");
    assert!(before == folder.snapshot("results/study"));
}

#[test]
fn recording_pins_results_and_keeps_the_file() {
    for study in [STUDY, "version: 1 # one\ndataset: office.csv\nmeasures: [{ kind: f, alpha: [3, 4] }]"] {
        let folder = Folder::new();
        folder.write("study.yaml", study);
        folder.run("check study.yaml --record").exits(0);
        let recorded = folder.read("study.yaml");
        assert!(study.lines().all(|line| recorded.lines().any(|own| own == line)));
        folder.run("check study.yaml --record").exits(0);
        assert_eq!(folder.read("study.yaml"), recorded);
        folder.run("check study.yaml").exits(0);
        folder.write("office.csv", OFFICE.replace("lunch,3", "lunch,3.01"));
        folder.run("check study.yaml").exits(1).says("(recorded)");
    }
}

#[test]
fn a_verdict_rests_only_on_tables_of_this_run() {
    let folder = Folder::new();
    let check = |alphas: &str, expect: &str| {
        folder.write(
            "study.yaml",
            format!(
                "version: 1\ndataset: office.csv\nmeasures: [{{ kind: f, alpha: {alphas} }}]\nexpect: [{expect}]\n"
            ),
        );
        folder.run("check study.yaml")
    };
    check("[3, 4, 2.00000001]", "").exits(1);
    let of_run = "{ source: x, run: f.alpha=3, table: network, row: nodes, column: value, value: 5 }";
    check("[4, 5]", of_run).exits(2).says("unknown run `f.alpha=3`");
    check("4", of_run).exits(2).says("no grid");
    check("4", "").exits(0).says("warning: nothing was checked");
    folder.write("results/study/nodes-mine.csv", "id,f\nAda,1\n");
    check("4", "{ source: x, table: nodes-mine, row: Ada, column: f, value: 1 }").exits(1).says("no table");
}

#[test]
fn what_did_not_run_keeps_its_earlier_value_and_verdict() {
    let folder = Folder::new();
    folder.write("study.yaml", STUDY);
    folder.run("check study.yaml").exits(0);
    folder.write("study.yaml", STUDY.replace("office.csv", "euair"));
    for _ in 0..2 {
        folder.run("check study.yaml --allow-missing-data").exits(0);
        assert!(folder.read("results/check.csv").ends_with(",,not run,its data is missing,4.0,known difference\n"));
        assert!(folder.read("results/report.html").contains("earlier: known difference"));
    }
}
