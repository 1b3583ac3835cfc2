export const PEERS = ["duckdb", "sqlite", "kuzu", "datascript", "alasql"];
export const ENGINES = ["eigenql", "limit", ...PEERS];

/** Workloads on which a peer takes over ten times as long as the fastest peer. Only `--all` runs them. */
export const FAR_BEHIND = {
  kuzu: ["group_by", "top10", "point", "ancestors", "tc_wordnet", "tc_chain"],
  alasql: ["group_by", "top10", "anti_shop", "triangles"],
  datascript: [
    ...["scan_filter", "join3", "group_by", "top10", "anti_shop", "anti_wordnet", "ancestors", "descendants"],
    ...["tc_wordnet", "tc_wordnet_rows", "tc_random", "tc_chain", "same_gen", "triangles"],
  ],
};
