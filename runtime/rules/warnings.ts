export const WARNING_RULES = {
  not_binds_tightly: {
    meaning: "`NOT` applies to the comparison's left side, not to the comparison.",
    help: "Write `NOT (a = b)`, or `(NOT a) = b` if that is meant.",
  },
  ambiguous_rule_end: {
    meaning: "An indented clause starts the query instead of continuing the last rule.",
    help: "Join the rule's patterns with commas, or move the clause to the left margin.",
  },
  bare_name: {
    meaning: "A bare name is a string, not a property or a variable.",
    help: "Write `?name` for a variable, `?x.name` for a property, or quote the text.",
  },
  suspicious_concatenation: {
    meaning: "`||` stands between conditions, but it joins strings.",
    help: "Write `OR`.",
  },
  constant_exists: {
    meaning: "`EXISTS` on a variable is the same for every binding.",
    help: "Test a property instead: `EXISTS(?x.name)`.",
  },
  relation_columns_ignored: {
    meaning: "One argument reads only the first column of a relation, inside its own recursion.",
    help: "Give one argument for each column.",
  },
  unknown_property: {
    meaning: "No resource has or declares the property.",
    help: "Check the spelling, or quote the full key.",
  },
  always_false: {
    meaning: "The types of a comparison's sides, as the schema declares them, never let it be true.",
    help: 'Compare values of one type: nothing is converted, so `3` is not `"3"`.',
  },
};
