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
