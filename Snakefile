# Splits all runs into shards, then merges them. The results are the same bytes as from one `plexrank run`.
#
#     snakemake --cores 2 --config shards=4
#
# Other settings: experiments=FILE_OR_FOLDER, out=FOLDER, plexrank=PROGRAM, threads=N.

SHARDS = int(config.get("shards", 4))
EXPERIMENTS = config.get("experiments", "experiments")
OUT = config.get("out", "results")
PLEXRANK = config.get("plexrank", "plexrank")
THREADS = int(config.get("threads", 1))


# The markers are temporary, so every call asks plexrank, which knows what is up to date.
rule merge:
    input:
        expand(OUT + "/.plexrank/shards/{part}-of-{parts}", part=range(1, SHARDS + 1), parts=SHARDS),
    threads: THREADS
    shell:
        "{PLEXRANK:q} run {EXPERIMENTS:q} --out {OUT:q} --threads {threads}"


rule shard:
    output:
        temp(touch(OUT + "/.plexrank/shards/{part}-of-{parts}")),
    threads: THREADS
    shell:
        "{PLEXRANK:q} run {EXPERIMENTS:q} --out {OUT:q} --threads {threads} --shard {wildcards.part}/{wildcards.parts}"
