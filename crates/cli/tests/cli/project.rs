use crate::Folder;

#[test]
fn a_new_project_runs_its_bundled_experiments_without_a_network() {
    let folder = Folder::new();
    folder.write("README.md", "mine");
    folder.run("init .").exits(0);
    assert_eq!(folder.read("README.md"), "mine");
    folder.run("new mine --dataset office.csv").exits(0);
    folder.run("new mine").exits(2).says("exists");
    folder.run("check --allow-missing-data").exits(0).says("NOT RUN");
    let checks = folder.read("results/check.csv");
    assert!(
        checks
            .lines()
            .filter(|line| line.starts_with("paper-disjoint-edges"))
            .all(|line| line.contains(",reproduced,"))
    );
    assert!(checks.contains("paper-disjoint-edges") && folder.read("results/mine/top.csv").contains("Ada"));
}

#[test]
fn the_committed_schema_is_current() {
    assert!(
        Folder::new().run("schema").out == include_str!("../../../../experiments/schema.json"),
        "run `make schema`"
    );
}

#[test]
fn compare_writes_a_file_that_runs_again_and_keeps_edits() {
    let folder = Folder::new();
    folder.run("compare office.csv --out study --unweighted").exits(0);
    let written = folder.read("study/office.yaml");
    assert!(written.contains("dataset: { path: \"../office.csv\", unweighted: true }"));
    assert!(
        folder.read("study/office/top.md").contains("| Bo |") && folder.path("study/office/sweep-ranks.png").exists()
    );
    folder.run("run study/office.yaml --out study").says("up to date");
    folder.run("compare office.csv --out study --directed").exits(0);
    folder.write("study/office.yaml", written.replace("k: 10", "k: 3"));
    folder.run("compare office.csv --out study").exits(2).says("edits");
}
