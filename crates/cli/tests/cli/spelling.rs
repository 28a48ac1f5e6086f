//! What YAML would make a number of stays a name where a name is meant.

use crate::Folder;

#[test]
fn a_layer_weight_goes_to_the_layer_that_was_written() {
    let folder = Folder::with_faults("results");
    folder.run("run versions.yaml").exits(0);
    assert!(folder.read("results/versions/layers.csv").lines().nth(1).unwrap().starts_with("1.10,"));
    folder.write("both.yaml", folder.read("versions.yaml").replace("1.10: 5", "1.10: 5, 1.1: 9"));
    folder.run("run both.yaml").exits(0);
}

#[test]
fn ids_keep_their_spelling_in_edges_settings_and_expectations() {
    let folder = Folder::new();
    let study = |row: &str, value: &str| {
        let text = format!(
            "version: 1\ndataset: {{ edges: [[x, 1E5, 1.10], [x, 1.10, 1.1], [x, 1.10, 007], [x, 1.1, null]] }}\n\
            measures: [f, agg_deg]\nanalyses: [{{ kind: shares, nodes: [1.10, 1E5] }}, top]\nexpect:\n\
            - {{ source: a count, table: nodes, row: {row}, column: agg_deg, value: 3 }}\n\
            - {{ source: a count, table: top, row: 1, column: agg_deg, value: {value} }}\n"
        );
        folder.write("study.yaml", text);
        folder.run("check study.yaml")
    };
    study("1.10", "1.10").exits(0);
    let nodes = folder.read("results/study/nodes.csv");
    assert!(["1E5", "1.10", "1.1", "007", "null"].iter().all(|id| nodes.contains(&format!("\n{id},"))), "{nodes}");
    assert!(folder.read("results/study/shares.csv").contains("\nf,1.10,"));
    study("1.1", "1.10").exits(1);
    study("1.10", "1.1").exits(1);
}

#[test]
fn merge_keys_resolve_at_any_depth() {
    let folder = Folder::with_faults("results");
    folder.run("run chained-merge.yaml").exits(0);
    let manifest: serde_json::Value = folder.read("results/chained-merge/manifest.json").parse().unwrap();
    let last = &manifest["settings"]["measures"][2];
    assert!(last["name"] == "h" && last["alpha"] == 3.0 && last["beta"] == 3.0 && last["tol"] == 1e-9);
}

#[test]
fn a_value_may_be_written_as_people_write_it() {
    let folder = Folder::new();
    folder.write("pairs.txt", "from to\nto b\n");
    let dataset = "{ path: pairs.txt, header: no, directed: [on, off] }";
    folder.write(
        "study.yaml",
        format!("version: 1\ndataset: {dataset}\nmeasures: [{{ kind: f, name: 2020, max_iterations: 1e4 }}]\n"),
    );
    folder.run("run study.yaml").exits(0);
    assert!(folder.read("results/study/runs/dataset.directed=false/nodes.csv").contains("\nfrom,"));
    folder.write("study.yaml", folder.read("study.yaml").replace("1e4", "1.5"));
    folder.run("run study.yaml").exits(2).says("must be a whole number");
}

#[test]
fn each_of_many_layers_gets_its_own_weight() {
    let folder = Folder::new();
    let lines = |line: fn(usize) -> String| (1..=30_000).map(line).collect::<String>();
    folder.write("many.csv", "from,to,layer\n".to_owned() + &lines(|layer| format!("hub,{layer},L{layer}\n")));
    folder.write("priors.txt", lines(|layer| format!("l{layer} {layer}\n")));
    let ranked = folder.json("rank many.csv --measure agg_deg --layer-weights priors.txt --top 2");
    assert!(ranked["nodes"][0]["score"] == 450_015_000.0 && ranked["nodes"][1]["id"] == "30000");
}
