# Splits all runs into shards, then merges them. The results are the same bytes as from one `plexrank run`.
#
#     snakemake --cores 2 --config shards=4
#
# Other settings: experiments=FILE_OR_FOLDER, out=FOLDER, plexrank=PROGRAM, threads=N; and for each job of a cluster,
# mem_mb=MEGABYTES and runtime=MINUTES.

import shutil

SHARDS = int(config.get("shards", 4))
EXPERIMENTS = str(config.get("experiments", "experiments"))
OUT = str(config.get("out", "results"))
PLEXRANK = str(config.get("plexrank", "plexrank"))
THREADS = int(config.get("threads", 1))
MEM_MB = int(config.get("mem_mb", 4000))
RUNTIME = int(config.get("runtime", 60))
MARKERS = OUT + "/.plexrank/shards"

# Only plexrank knows what is up to date, so a marker counts for one call alone. A cluster's jobs read this file too.
if workflow.is_main_process:
    shutil.rmtree(MARKERS, ignore_errors=True)


rule merge:
    input:
        expand(MARKERS + "/{part}-of-{parts}", part=range(1, SHARDS + 1), parts=SHARDS),
    threads: THREADS
    resources:
        mem_mb=MEM_MB,
        runtime=RUNTIME,
    shell:
        "{PLEXRANK:q} run {EXPERIMENTS:q} --out {OUT:q} --threads {threads}"


rule shard:
    output:
        touch(MARKERS + "/{part}-of-{parts}"),
    threads: THREADS
    resources:
        mem_mb=MEM_MB,
        runtime=RUNTIME,
    shell:
        "{PLEXRANK:q} run {EXPERIMENTS:q} --out {OUT:q} --threads {threads} --shard {wildcards.part}/{wildcards.parts}"
