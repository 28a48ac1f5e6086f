use std::process::Stdio;

use serde_json::{Value, json};

use crate::{Folder, OFFICE};

fn score(list: &Value, id: &str) -> f64 {
    list.as_array().unwrap().iter().find(|entry| entry["id"] == id).unwrap()["score"].as_f64().unwrap()
}

#[test]
fn json_and_csv_have_their_fixed_shape() {
    let folder = Folder::new();
    let ranked = folder.json("rank disjoint-edges --timings --verify");
    assert_eq!(ranked["nodes"][3], json!({ "rank": 4, "id": "4", "label": "4", "score": 0.25 }));
    assert_eq!(
        [&ranked["measure"], &ranked["converged"], &ranked["unique"], &ranked["layers"][1]["score"]],
        [&json!("f"), &json!(true), &json!(true), &json!(0.5)]
    );
    assert!(
        ["iterations", "error_bound", "verified_error_bound", "load_seconds", "solve_seconds"]
            .iter()
            .all(|key| ranked[key].is_number())
    );
    assert_eq!(folder.run("rank disjoint-edges --format csv --layers --top 1").out, "rank,id,label,score\n1,1,1,0.5\n");
    assert_eq!(
        folder.run("rank office.csv --measure agg_deg --format csv --top 2").out,
        "rank,id,label,score\n1,Bo,Bo,4.0\n2,Di,Di,4.0\n"
    );
}

#[test]
fn standard_input_is_read_as_a_file_is() {
    let folder = Folder::new();
    let piped =
        assert_cmd::Command::from_std(folder.command("rank - --format csv")).write_stdin(OFFICE).assert().success();
    assert_eq!(piped.get_output().stdout, folder.run("rank office.csv --format csv").out.as_bytes());
}

#[test]
fn the_table_marks_ranks_that_the_bound_cannot_separate() {
    let folder = Folder::new();
    assert_eq!(folder.run("rank disjoint-edges").out.matches('≈').count(), 4 + 2 + 1);
    assert!(!folder.run("rank office.csv").out.contains('≈'));
    folder.run("rank office.csv --tol 0.9").says("≈");
}

#[test]
fn labels_stay_text_and_columns_stay_aligned() {
    let folder = Folder::new();
    folder.write("odd.csv", "from,to\n=1+1,東京\n東京,\u{1b}[2Jx\n東京,-5\n");
    let table = folder.run("rank odd.csv --measure agg_deg").exits(0).out;
    assert!(table.contains("   1  東京            3\n") && table.contains("   2  \\u{1b}[2Jx      1\n"), "{table}");
    folder.run("rank odd.csv --format csv").says(",'=1+1,'=1+1,").says(",-5,-5,");
}

#[test]
fn directed_input_gives_hubs_and_authorities() {
    let folder = Folder::new();
    let ranked = folder.json("rank office.csv --directed --verify");
    assert_eq!(
        (score(&ranked["hubs"], "Ed"), score(&ranked["authorities"], "Ada"), ranked.get("nodes")),
        (0.0, 0.0, None)
    );
    folder
        .run("rank office.csv --directed --measure agg_deg --format csv")
        .says("1,Ada,Ada,3.0,out")
        .says("1,Ed,Ed,4.0,in");
    folder.run("rank office.csv --directed --measure eig_cen").exits(2).says("--symmetrize");
    folder.run("rank office.csv --directed --measure eig_ver").exits(2).says("no cycle");
    assert_eq!(folder.json("rank office.csv --directed --measure multirank --s -1")["error_bound"], Value::Null);
}

#[test]
fn layer_weights_go_by_name_or_come_from_a_file() {
    let folder = Folder::new();
    folder.write("priors.csv", "layer,weight\nLunch,10\n");
    assert_eq!(
        folder.json("rank office.csv --layer-weights priors.csv"),
        folder.json("rank office.csv --layer-weights lunch=10,work=1")
    );
    assert_eq!(score(&folder.json("rank office.csv --measure agg_deg --layer-weights lunch=10")["nodes"], "Ada"), 12.0);
    folder.run("rank office.csv --layer-weights lunhc=2").exits(2).says("`lunhc`; did you mean `lunch`");
    for weight in ["0", "-1", "inf", "x"] {
        folder
            .run(&format!("rank office.csv --layer-weights work={weight}"))
            .exits(2)
            .says("layer `work` must be positive");
    }
}

#[test]
fn shares_are_those_of_the_node_equation() {
    let ranked = Folder::new().json("rank office.csv --explain ada");
    let (x, t) = (|id| score(&ranked["nodes"], id), |id| score(&ranked["layers"], id));
    let (work, lunch) = (t("work") * 2.0 * x("Bo"), t("lunch") * x("Cy"));
    let shares = ranked["explain"][0]["layers"].as_array().unwrap();
    let share = shares.iter().find(|share| share["id"] == "work").unwrap()["share"].as_f64().unwrap();
    assert!(shares.len() == 2 && (share - work / (work + lunch)).abs() < 1e-14);
}

#[test]
fn extreme_weights_rank_as_ordinary_ones() {
    let folder = Folder::new();
    let order = |file: &str, measure: &str| {
        folder.json(&format!("rank {file} --measure {measure}"))["nodes"]
            .as_array()
            .unwrap()
            .iter()
            .map(|entry| entry["id"].clone())
            .collect::<Vec<_>>()
    };
    for exponent in ["e300", "e-300"] {
        folder.write("far.csv", OFFICE.replace('\n', &format!("{exponent}\n")).replacen(exponent, "", 1));
        for measure in ["f", "eig_ver", "eig_cen", "agg_eig", "agg_deg", "local_het", "global_het", "multirank"] {
            assert_eq!(order("far.csv", measure), order("office.csv", measure), "{measure} at 1{exponent}");
        }
    }
}

#[test]
fn doubts_and_failures_have_their_exit_status() {
    let folder = Folder::new();
    folder.run("rank disjoint-edges --measure eig_ver").exits(0).says("not unique");
    folder.write("apart.csv", "from,to,weight\na,b,2\nc,d,1\ne,f,1\n");
    folder.run("rank apart.csv --measure agg_eig").exits(0).says("4 of 6 nodes score zero");
    folder.run("rank office.csv --alpha 2").exits(2).says("2/beta < alpha - 1").says("--allow-non-unique");
    assert_eq!(folder.json("rank office.csv --alpha 2 --allow-non-unique")["unique"], false);
    folder.run("rank office.csv --alpha 2.000000001").exits(1).says("was proven");
    folder.run("rank office.csv --measure multirank --max-iterations 2").exits(1).says("did not converge");
    folder.run("rank office.csv --measure eigver").exits(2).says("did you mean `eig_ver`");
    folder.run("rank florentin").exits(2).says("did you mean `florentine`");
    folder.run("rank gone.csv").exits(2).says("gone.csv: there is no such file");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    folder.run("generate --nodes 20000 --edges 40000 --out big.edges").exits(0);
    for arguments in ["rank big.edges --format json", "generate --nodes 20000", "completions bash"] {
        let mut child = folder.command(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && !String::from_utf8_lossy(&output.stderr).contains("error"), "{arguments}");
    }
}

#[test]
fn inspect_says_which_measures_are_well_defined() {
    let folder = Folder::new();
    let found = folder.json("inspect connected-aggregate");
    assert_eq!(
        [&found["nodes"], &found["layers"], &found["edges"], &found["by_layer"][0]["active_nodes"]],
        [4, 2, 3, 3]
    );
    let verdicts = |found: &Value, measure: &str| {
        [&found["measures"][measure]["well_defined"], &found["measures"][measure]["unique"]].map(|yes| *yes == true)
    };
    assert_eq!([verdicts(&found, "eig_ver"), verdicts(&found, "eig_cen")], [[true, true], [false, true]]);
    let apart = folder.json("inspect disjoint-edges");
    assert_eq!([verdicts(&apart, "f"), verdicts(&apart, "eig_ver")], [[true, true], [false, false]]);
    folder.run("inspect office.csv").says("source=\"from\"");
}

#[test]
fn the_bundled_generated_network_is_what_its_citation_says() {
    let generated = Folder::new().run("generate --nodes 200 --layers 4 --edges 800 --seed 1").out;
    assert!(generated == include_str!("../../../../data/bundled/synthetic.edges"));
}
