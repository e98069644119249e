package generators

var flowCoverFamilies []Family
