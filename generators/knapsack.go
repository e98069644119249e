package generators

var knapsackFamilies []Family
