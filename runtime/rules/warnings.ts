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
  ambiguous_property: {
    meaning: "An unquoted property fits several keys of one resource, and only the first is read.",
    help: "Quote the full key that you mean.",
  },
  shadowed_name: {
    meaning: "A built-in class or function hides one of the same name in the layer.",
    help: "Quote the IRI of the one that you mean.",
  },
  always_false: {
    meaning: "The types of a condition's parts never let it be true.",
    help: 'Compare values of one type: nothing is converted, so `3` is not `"3"`.',
  },
  always_fails: {
    meaning: "An operand's type, or a literal, makes an expression fail. `WHERE` and rules then drop the binding.",
    help: "Give it a value that it takes. `STRING` and `NUMBER` convert.",
  },
  always_absent: {
    meaning: "A step reads a value that cannot have the property.",
    help: "Take the step from a resource, a reference or an object with that key.",
  },
  always_empty: {
    meaning: "`OFFSET` comes after `TOP`, and skips every row that it has kept.",
    help: "Make `TOP` the offset plus the page's size.",
  },
  type_not_in_data: {
    meaning: "A property never has, in the data, the type that a constant, a parameter or an operator needs of it.",
    help: 'Give it the type that the data has: nothing is converted, so `3` is not `"3"`.',
  },
  constant_key: {
    meaning: "A key of `ORDER BY` or `GROUP BY` is the same for every row.",
    help: "Write an expression with a variable in it, or in `ORDER BY` a column's name.",
  },
  suspicious_pattern: {
    meaning: "A pattern or a date is written in a notation that its operator takes as plain text.",
    help: "`LIKE` has `%` and `_`, `MATCHES` takes a regular expression, and dates are `YYYY-MM-DD`.",
  },
  suspicious_aggregate: {
    meaning: "An aggregate takes a condition or an array as one value like any other.",
    help: "Write `COUNT(IF(condition, 1))`, or put the aggregate inside the subquery.",
  },
  timestamps_as_text: {
    meaning: "Timestamps are ordered as text, and not as instants.",
    help: "Order by `EPOCH(s)`.",
  },
  condition_as_pattern: {
    meaning: "`?v = a OR …` in `MATCH` is one definition, and not a choice between conditions.",
    help: "Write `?v IN [a, b]`, or move the condition to `WHERE`.",
  },
  repeated_placeholder: {
    meaning: "`?_` is an ordinary variable, so its uses in one body must be equal.",
    help: "Give each its own name, such as `?_1` and `?_2`.",
  },
  no_base_case: {
    meaning: "Every rule of a recursive relation needs a tuple of the recursion, so it stays empty.",
    help: "Add a rule that starts it without reading it.",
  },
  lost_repeats: {
    meaning: "`SUM`, `AVG` or `MEDIAN` reads a relation in which equal values of different resources are one tuple.",
    help: "Keep the resource as a column of the relation, or aggregate in its head. If repeats should not count, write `DISTINCT`.",
  },
  not_portable: {
    meaning: "The query uses a feature that the Eigenius kernel lacks. Only the option `portable` asks for this.",
    help: "Do without it, or do that part in the caller.",
  },
};
